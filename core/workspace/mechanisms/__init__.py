"""One file for each mechanism: its inputs, its interval margins and its geometry."""
