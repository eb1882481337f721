"""Teeth on any pitch curve: the involute cutter that rolls on it, the gaps that it leaves, and their clearance."""
