"""Inspection sizes at both allowances, and whether they can be measured."""

from collections.abc import Iterator

from core.base.results.result import Check, Figure
from core.gear_pair.assessment import Assessment
from core.gear_pair.findings.figures import length
from core.gear_pair.inputs import PARTS
from core.gear_pair.sizes import constant_chord, over_balls, reference_chord, span
from core.gear_pair.thickness import ball_sizes


def inspection_figures(found: Assessment, side: int) -> Iterator[Figure]:
    """A size that would not touch the involute is left empty. Lower limits are shown if there is a tolerance."""
    mesh, pair, gauge = found.mesh, found.mesh.pair, found.gauges[side]
    cut, tip, toleranced = mesh.cuts[side], mesh.tip_radii[side], any(pair.thickness_tolerances)
    states = {"": (", nominal", mesh.shifts[side]), "_at_allowance": (" at the allowance", cut.shift)}
    if toleranced:
        states["_at_allowance"] = (", upper allowance", cut.shift)
        states["_at_lower_allowance"] = (", lower allowance", mesh.thinnest.cuts[side].shift)
    cuts = [pair.cut(side, shift) for _, shift in states.values()]

    def sizes(key: str, label: str, symbol: str, values: list[float | None]) -> Iterator[Figure]:
        for (ending, (words, _)), value in zip(states.items(), values, strict=True):
            yield length(key + ending, label + words, None if None in values else value, "" if ending else symbol)

    def on_flank(height: float) -> bool:
        return bool(cut.form_radius <= tip - height <= mesh.tip_form_radii[side])

    yield length("upper_allowance", "Upper allowance" if toleranced else "Allowance", pair.allowances[side], "A_sne")
    if toleranced:
        yield length("lower_allowance", "Lower allowance", mesh.thinnest.pair.allowances[side], "A_sni")
    yield Figure("span_teeth", "Teeth spanned", gauge.span_teeth, symbol="k")
    yield from sizes("span", "Span", "W_k", [gauge.span_teeth and span(each, gauge.span_teeth).size for each in cuts])
    yield length("ball_diameter", "Ball or pin diameter", gauge.ball_diameter, "D_M")
    balls, pins = zip(*(ball_sizes(pair, side, each.shift, gauge.ball_diameter) for each in cuts), strict=True)
    way = "Over or between" if pair.internal else "Over"
    yield from sizes("over_balls", f"{way} balls", "M_dK", list(balls))
    yield from sizes("over_pins", f"{way} pins", "M_dR", list(pins))
    for key, label, symbol, chord_of in (
        ("chord", "Chord", "s_n", reference_chord),
        ("constant_chord", "Constant chord", "s_c", constant_chord),
    ):
        height = chord_of(cut, tip).height
        usable = on_flank(height)
        yield from sizes(key, label, symbol, [chord_of(each, tip).thickness if usable else None for each in cuts])
        yield length(f"{key}_height", f"{label}, below the tip", height if usable else None)


def inspection_checks(found: Assessment, side: int) -> Iterator[Check]:
    """Whether the anvils and the balls touch the true involute."""
    mesh, gauge, width = found.mesh, found.gauges[side], found.given.face_widths[side]
    cut, name, key = mesh.cuts[side], mesh.pair.names[side], PARTS[side]
    low, high = sorted(found.diameter(side, radius) for radius in (cut.form_radius, mesh.tip_form_radii[side]))

    def touching(what: str, label: str, radius: float, advice: str) -> Check:
        where = found.diameter(side, radius)
        return Check.between(f"{key}_{what}", f"{name}: {label} the involute", where, (low, high), "mm", advice, "warn")

    if gauge.span_teeth:
        anvils = span(cut, gauge.span_teeth)
        if width < anvils.least_face_width:
            label = f"{name}: face width for the span"
            advice = "The anvils would miss the teeth. Span fewer teeth, or measure over balls."
            yield Check.at_least(f"{key}_span", label, width, anvils.least_face_width, "mm", advice, "warn")
        else:
            yield touching("span", "span touches", anvils.contact_radius, "Span another number of teeth.")
    balls = over_balls(cut, gauge.ball_diameter)
    check = touching("balls", "balls touch", balls.contact_radius, "Take another ball diameter.")
    if check.status == "pass" and balls.centre_radius - balls.ball_diameter / 2 < cut.root_radius:
        check = Check(check.key, f"{name}: balls clear the root", "warn", advice="Take a larger ball.")
    elif check.status == "pass" and balls.centre_radius + balls.ball_diameter / 2 < mesh.tip_radii[side]:
        check = Check(check.key, f"{name}: balls stand proud of the tips", "warn", advice="Take a larger ball.")
    yield check
