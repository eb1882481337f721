"""A gear as a solid, a drawing and a table."""
