"""Reading long paths, and design files made to be slow."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Row, duration, peak_megabytes, seconds
from core import InputError
from core.design import MAX_DESIGN_BYTES, Design
from core.design.toml_reader import MAX_MARKS
from core.workspace.inputs import PartInputs
from core.workspace.part_files import load_shape

_MOVES = 1_000_000
_ROOM = MAX_DESIGN_BYTES - 100
_SLOW_DESIGNS = {
    "escaped quotes": 'a = "' + '\\"' * (_ROOM // 2),
    "dotted keys": "a." * (_ROOM // 2) + "a = 1",
    "deep tables": "".join(f"[hob.k{n}.a.b.c.d.e]\n" for n in range(MAX_MARKS // 7 - 9)),
    "unknown keys": "".join(f"key_{n} = 1\n" for n in range(MAX_MARKS - 9)),
    "one long list": "a = [" + '"\\u0416",' * (MAX_MARKS - 9) + "]",
    "one long number": 'module_mm = "' + "1" * _ROOM + 'x"',
    "escapes": 'gears_file = "' + "\\\\" * (_ROOM // 2) + '"',
    "comments": "#\n" * (_ROOM // 2),
    "carriage returns": "\r" * _ROOM + "x",
    "brackets": "a = " + "[" * (MAX_MARKS - 9),
    "empty strings": "a = " + '"" ' * (_ROOM // 3),
}


def opened(path: Path | str) -> None:
    """Read a design, or refuse it."""
    try:
        Design.load(path).validate()
    except InputError:
        return


def _paths() -> dict[str, str]:
    points = np.random.default_rng(0).uniform(-99, 99, (_MOVES + 1, 3)).tolist()
    return {
        "path.csv": "t,x,y,z\n" + "".join(f"{n},{x:.3f},{y:.3f},{z:.3f}\n" for n, (x, y, z) in enumerate(points)),
        "path.txt": "X;Y;Z\n" + "".join(f"{x:.3f};{y:.3f};{z:.3f}\n" for x, y, z in points).replace(".", ","),
        "path.gcode": "G21\n" + "".join(f"G1 X{x:.3f} Y{y:.3f} Z{z:.3f} E{x + 99:.5f}\n" for x, y, z in points),
    }


def rows() -> Iterator[Row]:
    """The figures."""
    kinds = {"path.csv": "CSV with a time column", "path.txt": "semicolons and decimal commas", "path.gcode": "G-code"}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in _paths().items():
            (path := Path(folder, name)).write_text(text, encoding="ascii")
            part = PartInputs(file=str(path))
            taken = seconds(lambda part=part: load_shape(part, planar=False), 3, warm_up=False)  # type: ignore[misc]
            baseline = seconds(lambda text=text: [line.split() for line in text.split("\n")], 1, warm_up=False)  # type: ignore[misc]
            yield Row.time(
                f"A million moves: {kinds[name]}", taken, 5, f"splitting its lines in Python: {duration(baseline)}"
            )
        times, sizes = {}, {}
        for name, body in _SLOW_DESIGNS.items():
            (path := Path(folder, "design.toml")).write_bytes(f"format = 1\n[hob]\n{body}".encode())
            times[name] = seconds(lambda path=path: opened(path), 3)  # type: ignore[misc]
            sizes[name] = peak_megabytes(f"from benchmarks.reading import opened; opened({str(path)!r})")
    slowest, largest = (max(found, key=found.__getitem__) for found in (times, sizes))
    yield Row.time(f"The slowest of {len(times)} hostile design files ({slowest})", times[slowest], 2)
    yield Row.memory(f"The largest of them, whole process ({largest})", sizes[largest], 300)
