"""The path of a tool from G-code (ISO 6983, as mills and printers use it). All lines are worked on at once."""

from core.base.formats.gcode.moves import GCODE_SUFFIXES, ToolPath, is_gcode, read_gcode

__all__ = ["GCODE_SUFFIXES", "ToolPath", "is_gcode", "read_gcode"]
