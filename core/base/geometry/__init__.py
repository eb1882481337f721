"""Meshes, and the plain shapes that solids are built from."""
