"""The answers on the tool's tilt and direction, the part's best place, and the drives' loads."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.base.results.result import Check, Figure
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED
from core.workspace.findings.places import place_in_words
from core.workspace.findings.trials import STATES, STATUS, room_figures
from core.workspace.questions.aiming import BEARINGS, Aim
from core.workspace.questions.loads import EFFORT_UNITS, Loads
from core.workspace.study import Study

EFFORTS = {"mm": ("force", "force_n"), "°": ("torque", "torque_nm")}  # By the unit of a drive: the word and the key.
WHERE = {"point": "at the point", "part": "on the part", "path": "on the path", "workspace": "in the workspace"}


def _tilt(study: Study) -> Iterator[Figure]:
    if study.point is None or study.mechanism.tilting() is None:
        return
    group, tilts = "Tilt at the point", study.tilts
    if tilts is None:
        yield Figure("tilt.upright", "The tool can stand upright", False, group=group)
        return
    yield Figure("tilt.every_way_deg", "Tilt in every direction", tilts.min(), "°", decimals=1, group=group)
    yield Figure("tilt.tightest_bearing_deg", "Tightest towards", BEARINGS[tilts.argmin()], "°", decimals=0)
    yield Figure("tilt.greatest_deg", "Greatest tilt", tilts.max(), "°", decimals=1)


def _aim(study: Study, aim: Aim) -> Iterator[Figure | Check]:
    key, where = "point" if aim.subject == "point" else "part", WHERE[aim.subject]
    label, group = f"The tool keeps its direction {where}", f"Tool direction {where}"
    if aim.fit is None:
        advice = "No face is turned to the tool. Turn the part, or count steeper faces."
        yield Check(f"aim_{key}", label, "warn", advice=advice)
        return
    state = aim.fit.state
    yield Figure(f"aim.{key}.state", "With its direction held", STATES[state], group=group)
    for each in (INSIDE, UNDECIDED, OUTSIDE) if key == "part" else ():
        word = STATES[each]
        yield Figure(f"aim.part.{word}_percent", word.capitalize(), 100 * aim.fit.shares[each], "%", decimals=2)
    if aim.left_out:
        yield Figure(
            "aim.part.left_out_percent", "Too steep to count, of the surface", 100 * aim.left_out, "%", decimals=1
        )
    place = place_in_words(study, aim.fit.first_point, aim.fit.first_piece if aim.subject == "path" else None)
    fault = "No pose holds it" if state == OUTSIDE else "No pose that holds it was proved, nor ruled out,"
    yield Check(
        f"aim_{key}", label, STATUS[state], advice=f"{fault} {place}. Move the {aim.subject}, or widen the cone."
    )


def _place(study: Study) -> Iterator[Figure]:
    if place := study.place:
        yield Figure("place.shift_mm", "Shift", place.shift, "mm", decimals=2, group="Best place found")
        yield Figure("place.turn_deg", "Turn", place.turn, "°", decimals=1)
        yield Figure("place.fits", "Proved to fit there", place.room is not None)
        yield from room_figures("place", place.room)


def _loads(study: Study, name: str, loads: Loads) -> Iterator[Figure | Check]:
    """Over the workspace a rating is only advice, and only where no point, part or path says what is needed."""
    assert study.load is not None
    units, where = np.array(study.mechanism.drive_units()), WHERE[name]
    group = f"Drive loads {where}" + ", sampled" * (name != "point")
    for drive in dict.fromkeys(units.tolist()):
        (word, key), unit = EFFORTS[drive], EFFORT_UNITS[drive]
        efforts = loads.efforts[:, units == drive]
        sizes, rating = np.abs(efforts).max(axis=1), getattr(study.load, f"drive_{key}")
        most, weakest = float(sizes.max()), loads.points[sizes.argmax()]
        yield Figure(
            f"loads.{name}.greatest_{key}",
            f"Greatest {word}" + ", sampled" * (name != "point"),
            float(f"{most:.4g}"),
            unit,
            group=group,
        )
        if name == "point":
            yield Figure(f"loads.point.{key}", f"Each drive's {word}", efforts[sizes.argmax()], unit, decimals=2)
        else:
            yield Figure(f"loads.{name}.median_{key}", f"Median {word}", float(f"{np.median(sizes):.4g}"), unit)
            yield Figure(f"loads.{name}.weakest_by_{word}_mm", f"Greatest {word} at", weakest, "mm", decimals=0)
        if rating and name == "workspace":
            share = 100 * float((sizes <= rating).mean())
            yield Figure(
                f"loads.workspace.within_{word}_percent", f"Poses within the drive's {word}", share, "%", decimals=1
            )
        if rating and (name != "workspace" or len(study.loads) == 1):
            advice = f"It is greatest {place_in_words(study, weakest)}. Use stronger drives, or keep away from there."
            label, value = f"Drive {word} {where}" + ", sampled" * (name != "point"), float(f"{most:.6g}")
            check = Check.at_most(
                f"{word}_{name}", label, value, rating, unit, advice, "warn" if name == "workspace" else "fail"
            )
            yield replace(check, status="warn", advice=loads.doubt) if loads.doubt and value <= rating else check


def answers(study: Study) -> tuple[list[Figure], list[Check]]:
    """The figures and checks of all that was asked."""
    found: list[Figure | Check] = [*_tilt(study), *_place(study)]
    found += [each for aim in study.aims for each in _aim(study, aim)]
    found += [each for name, loads in study.loads.items() for each in _loads(study, name, loads)]
    return [f for f in found if isinstance(f, Figure)], [c for c in found if isinstance(c, Check)]
