"""Spur and helical gears, rings and racks: a pair's geometry and strength, and what its cutters generate."""

from core.gear_pair.actions import usual_stock
from core.gear_pair.exports.exact import exact_gear
from core.gear_pair.exports.sheet import Blank, gear_sheet
from core.gear_pair.exports.solid import default_mesh_tolerance, gear_solid, refuse_large_mesh, toothed_solid
from core.gear_pair.exports.tooth_files import tooth_documents
from core.gear_pair.findings.figures import length
from core.gear_pair.flank_classes import FlankTolerances, flank_tolerances, outside_flank_classes
from core.gear_pair.generation import Cut, Involute
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.inputs.drawing import GearDrawing
from core.gear_pair.involute import Real, boundary
from core.gear_pair.model import GearPairModel
from core.gear_pair.outline import Piece, ToothForm, tip_pieces, tooth_form
from core.gear_pair.rack import Rack, fitted_tip_radius, full_tip_radius, ramp_angle
from core.gear_pair.sizes import best_span_teeth, span
from core.gear_pair.strength.root_form import RootFactors, root_factors

__all__ = [
    "Blank",
    "Cut",
    "FlankTolerances",
    "GearDrawing",
    "GearPairInput",
    "GearPairModel",
    "Involute",
    "Piece",
    "Rack",
    "Real",
    "RootFactors",
    "ToothForm",
    "best_span_teeth",
    "boundary",
    "default_mesh_tolerance",
    "exact_gear",
    "fitted_tip_radius",
    "flank_tolerances",
    "full_tip_radius",
    "gear_sheet",
    "gear_solid",
    "length",
    "outside_flank_classes",
    "ramp_angle",
    "refuse_large_mesh",
    "root_factors",
    "span",
    "tip_pieces",
    "tooth_documents",
    "tooth_form",
    "toothed_solid",
    "usual_stock",
]
