"""The last fields of the table `gear_pair`: the backlash budget, the weights, and what only the files need."""

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.gear_pair.inputs.drawing import PairDrawing
from core.gear_pair.inputs.members import PARTS

_ERROR = {"unit": "µm", "ge": 0, "le": 5000}
_WEIGHT = {"ge": 0, "le": 100}


class BudgetFields(Inputs):
    """They follow those of `PairFields`."""

    least_backlash_um: float = declare(
        "Guaranteed backlash",
        default=0.0,
        symbol="j_min",
        group="Backlash budget",
        **_ERROR,
        help="Normal backlash that must remain after all errors.",
    )
    statistical_errors: bool = declare(
        "Add errors statistically", default=False, help="The root of the sum of squares, instead of the worst case."
    )
    centre_distance_error_um: float = declare(
        "Centre distance", default=0.0, symbol="f_a", **_ERROR, help="The limit deviation, from the drawing."
    )
    parallelism_error_um: float = declare(
        "Shaft parallelism",
        default=0.0,
        symbol="f_x",
        **_ERROR,
        help="In the plane of the axes, over the face width. It enters K_Hβ too.",
    )
    skew_error_um: float = declare(
        "Shaft skew",
        default=0.0,
        symbol="f_y",
        **_ERROR,
        help="Across the plane of the axes, over the face width. It enters K_Hβ too.",
    )
    runout_um: tuple[float, float] = declare(
        "Runout", default=(0.0, 0.0), symbol="F_r", parts=PARTS, **_ERROR, help="Radial runout of the teeth."
    )
    base_pitch_error_um: tuple[float, float] = declare(
        "Base pitch", default=(0.0, 0.0), symbol="f_pb", parts=PARTS, **_ERROR, help="The limit deviation."
    )
    helix_error_um: tuple[float, float] = declare(
        "Helix",
        default=(0.0, 0.0),
        symbol="F_β",
        parts=PARTS,
        **_ERROR,
        help="Total helix deviation. A rating takes it as f_Hβ, unless that is typed.",
    )

    weight_contact_strength: float = declare(
        "Contact strength",
        default=1.0,
        group="Weights for the optimum",
        **_WEIGHT,
        help="Favours a low Hertz stress in single-tooth contact.",
    )
    weight_bending_strength: float = declare(
        "Bending strength", default=1.0, **_WEIGHT, help="Favours a low root stress in the weaker gear."
    )
    weight_equal_bending: float = declare(
        "Equal bending", default=1.0, **_WEIGHT, help="Favours equal root stresses in the two gears."
    )
    weight_equal_sliding: float = declare(
        "Equal sliding", default=1.0, **_WEIGHT, help="Favours equal specific sliding at the two roots."
    )
    weight_contact_ratio: float = declare(
        "Contact ratio", default=1.0, **_WEIGHT, help="Favours a long path of contact."
    )

    mesh_tolerance_mm: float | None = declare(
        "Mesh tolerance",
        default=None,
        unit="mm",
        ge=0.0001,
        le=1,
        blank="m / 400",
        group="Solids",
        help="How far the solids' facets may lie from the exact surface. The default is at least 0.003 mm.",
    )
    drawing: PairDrawing | None = declare(
        "Shop drawings", default=None, help="Material, fits and roughness for the sheets of both gears."
    )
