"""Declared fields, and the way from what people type to a validated input."""
