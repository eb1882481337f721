"""The figures and checks of the pump as it is cut."""

from typing import TYPE_CHECKING

from core.base.results.result import Check, Figure
from core.machines.rotary_pump.inputs import RotaryPumpInput

if TYPE_CHECKING:
    from core.machines.rotary_pump.gearing import Teeth

LEAST_LAND, MOST_ERROR = 0.2, 0.005  # in modules
_CLOSED = "The outlines close on whole teeth"
PENDING = Check("closed", _CLOSED, "warn", advice="The teeth have not been generated yet.")


def figures(inputs: RotaryPumpInput, teeth: "Teeth") -> list[Figure]:
    """Tooth counts, volumes and the mesh."""
    count, delivery, m = teeth.rolling.lobe_teeth, teeth.delivery, inputs.module_mm
    lobes, displacement = (inputs.rotor_lobes, inputs.stator_lobes), inputs.unit_cm3 * delivery.displacement
    return [
        Figure("cut.teeth", "Rotor and stator teeth, as cut", [count * each for each in lobes], group="As cut"),
        Figure("cut.lobe_teeth", "Teeth on a lobe", count),
        Figure("cut.working_angles_deg", "Working pressure angles", teeth.working_angles, "°", decimals=1),
        Figure("cut.volume_ratio", "Volume ratio, as cut", delivery.volume_ratio, decimals=2),
        Figure("cut.displacement_cm3", "Displacement, as cut", displacement, "cm³"),
        Figure("cut.flow_l_min", "Ideal flow, as cut", displacement * inputs.speed_rpm / 1000, "l/min"),
        Figure("cut.ripple_percent", "Flow ripple, as cut", 100 * delivery.ripple, "%", decimals=1),
        Figure(
            "cut.satellite_tip_mm", "Satellite's tip diameter", 2 * m * teeth.satellite.tip_radius, "mm", decimals=3
        ),
        Figure(
            "mesh.least_gap_um", "Least gap", 1e3 * m * teeth.gaps.min(), "µm", decimals=1, group="Through a full turn"
        ),
        Figure("mesh.error_um", "Greatest flank error", 1e3 * m * teeth.flank_error, "µm", decimals=1),
    ]


def checks(inputs: RotaryPumpInput, teeth: "Teeth | None") -> list[Check]:
    """Whether the satellites run through a full turn."""
    if teeth is None:
        remedy = "Leave the teeth on a lobe empty, or use" if inputs.lobe_teeth else "Use"
        advice = f"No stator lets the satellite roll on this rotor. {remedy} shallower lobes or longer ramps."
        return [Check("closed", _CLOSED, "fail", advice=advice)]
    m, other = inputs.module_mm, "Try other teeth on a lobe, shallower lobes, or another satellite."
    land = min(teeth.tip_land, teeth.satellite.tip_land)
    return [
        Check("closed", _CLOSED, "pass"),
        Check.at_least(
            "overlap",
            "No overlap through a full turn",
            1e3 * m * teeth.gaps.min(),
            0,
            "µm",
            f"The teeth collide. {other}",
        ),
        Check.at_most(
            "contact",
            "Flanks keep contact: error",
            1e3 * m * teeth.flank_error,
            1e3 * m * MOST_ERROR,
            "µm",
            f"Somewhere no pair of flanks holds the satellite, and the chambers leak. {other}",
        ),
        Check.at_least(
            "tip_land",
            "Least tip land",
            m * land,
            m * LEAST_LAND,
            "mm",
            "Use more teeth on a lobe, less shift or a smaller pressure angle.",
            "warn" if land else "fail",
        ),
    ]
