"""Figures, checks, plots and scenes, as plain data."""
