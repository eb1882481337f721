"""The calculation report of any tool, as PDF or self-contained HTML. It needs no display."""
