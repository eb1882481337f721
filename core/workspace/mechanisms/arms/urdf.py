"""Reads the chain from the root of a URDF file to one of its links. The file is in metres and radians."""

import functools
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from core.base.formats.files import decode, read_bytes
from core.base.geometry import shapes
from core.base.running.errors import InputError
from core.workspace.covering import Floats
from core.workspace.mechanisms.arms.chain import ON_AXIS_MM, Body, Chain, ChainBuilder
from core.workspace.mechanisms.arms.urdf_shapes import MM, Element, numbers, origin_of, shape_of
from core.workspace.mechanisms.declarations import LARGEST_MM

MAX_BYTES = 10 * 2**20
NAMED_LINKS = 12
USUAL_TIP = "tool0"  # The flange, by the convention of ROS-Industrial.
_LOOP = "Cut the loop to get an open chain, or enter a parallel robot as one of the other mechanisms"


def _root_element(path: str) -> Element:
    from lxml import etree  # type: ignore[import-untyped]

    text = re.sub(r"^\s*<\?xml.*?\?>", "", decode(read_bytes(path, MAX_BYTES)), flags=re.DOTALL)
    bare = "".join(piece.partition("-->")[2] for piece in f"-->{text}".split("<!--"))
    if "<xacro:" in bare or "${" in bare:
        raise InputError(
            "", "is Xacro, whose macros are not expanded here. Convert it first: xacro arm.xacro > arm.urdf"
        )
    try:
        robot = etree.fromstring(text, etree.XMLParser(resolve_entities=False, no_network=True))
    except (etree.XMLSyntaxError, ValueError) as error:
        raise InputError("", f"is not a whole XML file: {str(error)[:120]}") from None
    if etree.QName(robot).localname != "robot":
        raise InputError("", "is not URDF, which begins with <robot>. Export the model as URDF")
    if robot.find("{*}gazebo/{*}joint") is not None or robot.find("{*}loop_joint") is not None:
        raise InputError("", f"closes a loop with a joint of its own. {_LOOP}")
    return robot


def _link(joint: Element, end: str) -> str:
    element = joint.find(f"{{*}}{end}")
    if element is None or not element.get("link"):
        raise InputError("", f"line {joint.sourceline}: the joint {joint.get('name')} has no {end} link")
    return str(element.get("link"))


def _ways(robot: Element) -> dict[str, list[Element]]:
    """The joints from the root to each link."""
    above: dict[str, Element] = {}
    for joint in robot.iterfind("{*}joint"):
        if above.setdefault(_link(joint, "child"), joint) is not joint:
            raise InputError("", f"has a closed loop: two joints lead to the link {_link(joint, 'child')}. {_LOOP}")
    below: dict[str, list[str]] = {}
    for child, joint in above.items():
        below.setdefault(_link(joint, "parent"), []).append(child)
    roots = [link for link in below if link not in above]
    if len(roots) > 1 or not above:
        raise InputError("", f"must have one tree of joints, not {len(roots)}")
    ways: dict[str, list[Element]] = {link: [] for link in roots}
    for link in roots:  # which grows as the tree is walked
        ways |= {child: [*ways[link], above[child]] for child in below.get(link, ())}
        roots += below.get(link, ())
    if looped := [link for link in above if link not in ways]:
        raise InputError("", f"has a closed loop through the link {looped[0]}. {_LOOP}")
    return ways


def _limits(joint: Element, slides: bool) -> tuple[float, float] | None:
    if joint.get("type") == "continuous":
        return None
    limit, where = joint.find("{*}limit"), f"line {joint.sourceline}: the joint {joint.get('name')}"
    if limit is None or not {"lower", "upper"} & set(limit.attrib):
        raise InputError("", f"{where} needs a <limit> with lower and upper")
    low, high = (
        float(numbers(limit, end, [0.0])[0]) * (MM if slides else math.degrees(1)) for end in ("lower", "upper")
    )
    if low > high or (slides and max(-low, high) > LARGEST_MM):
        raise InputError(
            "", f"{where} must have its lower limit below its upper one, and slide {LARGEST_MM} mm at most"
        )
    return low, high


def _pass_through(builder: ChainBuilder, joint: Element) -> None:
    kind, name = joint.get("type"), str(joint.get("name"))
    builder.fix(origin_of(joint))
    if kind == "fixed":
        return
    if kind not in ("revolute", "continuous", "prismatic"):
        raise InputError("", f"the joint {name} is {kind}; it must be revolute, continuous, prismatic or fixed")
    if joint.find("{*}mimic") is not None:
        raise InputError("", f"the joint {name} mimics another, as in a closed loop. Choose a tip link before it")
    axis = numbers(joint.find("{*}axis"), "xyz", [1.0, 0.0, 0.0])
    if np.linalg.norm(axis) < ON_AXIS_MM:
        raise InputError("", f"line {joint.sourceline}: the joint {name} has an axis of no length")
    to_axis = shapes.between((0, 0, 0), axis / np.linalg.norm(axis))
    builder.fix(to_axis)
    builder.join(name, kind == "prismatic", _limits(joint, kind == "prismatic"))
    builder.fix(to_axis.T)


def _only_tip(ways: dict[str, list[Element]]) -> str:
    """The end of the longest chain, unless several ends lie in different places."""
    moving = {link: [joint for joint in way if joint.get("type") != "fixed"] for link, way in ways.items()}
    parents, longest = {_link(way[-1], "parent") for way in ways.values() if way}, max(map(len, moving.values()))
    ends = [link for link in ways if len(moving[link]) == longest and link not in parents]
    places: list[Floats] = [functools.reduce(np.matmul, map(origin_of, ways[link]))[:3, 3] for link in ends]
    if all(moving[link] == moving[ends[0]] for link in ends) and np.ptp(places, axis=0).max() < ON_AXIS_MM:
        return ends[0]
    if USUAL_TIP in ends:
        return USUAL_TIP
    raise InputError("tip_link", f"is required, as the file has several ends: {_some(ways, ends)}")


def _some(ways: dict[str, Any], first: Sequence[str] = ()) -> str:
    return ", ".join(list(dict.fromkeys([*first, *reversed(ways)]))[:NAMED_LINKS])


def read_urdf(path: str, tip: str, tool: Sequence[float]) -> Chain:
    """The chain to a point of the tip link. Raises an `InputError` for the key `file` or `tip_link`."""
    try:
        robot = _root_element(path)
        ways = _ways(robot)
        if tip and tip not in ways:
            raise InputError("tip_link", f"must be a link of the file, such as {_some(ways)}")
        tip, builder, bodies = tip or _only_tip(ways), ChainBuilder(), []
        links = {link.get("name"): link for link in robot.iterfind("{*}link")}
        for joint in [None, *ways[tip]]:
            if joint is not None:
                _pass_through(builder, joint)
            if (link := links.get(next(iter(ways)) if joint is None else _link(joint, "child"))) is not None:
                load = functools.cache(functools.partial(shape_of, link, Path(path).parent))
                bodies.append(Body(len(builder.joints), builder.frame, load))
    except InputError as error:
        raise (error if error.problems[0].key else error.under("file")) from None
    account = f"{Path(path).name} was read as URDF, in metres: from the link {next(iter(ways))} to {tip}, "
    return builder.chain(tool, bodies, account + f"through the joints {', '.join(j.name for j in builder.joints)}.")
