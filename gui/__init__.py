"""The window. It holds no formula: every tab is built from a tool's declarations and its result."""
