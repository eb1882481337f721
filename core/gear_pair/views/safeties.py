"""The safeties over the torque."""

import numpy as np

from core.base.results.plots import Curve, Guide, Layer, Plot
from core.base.results.views import View
from core.gear_pair.meshing import SIDES
from core.gear_pair.strength.rating import Rating, rate, torque_capacity
from core.gear_pair.views.in_mesh import GEAR_COLOURS


def safety_view(rating: Rating) -> View:
    """With the load factors of each torque."""
    gearing, duty = rating.gearing, rating.gearing.duty

    def draw() -> list[Plot]:
        ends = (duty.torque, torque_capacity(gearing) or duty.torque)
        torques = np.geomspace(0.6 * min(ends), 1.3 * max(ends), 120)
        over, plots = rate(gearing, torques), []
        for label, safety, least, sides in (
            ("Safety against pitting", over.contact_safety, duty.least_contact_safety, SIDES),
            ("Safety against breakage", over.root_safety, duty.least_root_safety, filter(rating.rim_is_covered, SIDES)),
        ):
            layers: list[Layer] = [
                Curve(torques, safety(i), gearing.mesh.pair.names[i], GEAR_COLOURS[i]) for i in sides
            ]
            layers += [
                Guide(y=least, label="Least wanted", colour="red"),
                Guide(x=duty.torque, label="Torque", colour="ink"),
            ]
            plots.append(Plot(layers, "Pinion's torque, N·m", label))
        return plots

    return View("safeties", "Safeties", draw, caption=f"ISO 6336:{duty.edition}, method B.", csv=True)
