import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from core.base.formats.gcode import read_gcode


def points(text):
    return read_gcode(text).points.tolist()


def test_modal_relative_and_inch_moves():
    path = read_gcode("%\nO1000 (part)\nN10 g21 G90 ; mm\nG0 Z5\nX1Y2 M8\nG91 G01 X3 F100\nY-1\nG90 G20 X1.\nM30\n%")
    assert path.points.tolist() == [[1, 2, 5], [1, 2, 5], [4, 2, 5], [4, 1, 5], [25.4, 1, 5]]
    assert (path.lines.tolist(), path.unit, path.unfollowed, path.assumed) == ([4, 5, 6, 7, 8], "mm", [], [])


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("G0 X0\nX900 M88\nM50 X5\nX6 M108", [0, 900, 5, 6]),
        ("G0 X0\nM23 X900\nM84 X5", [0, 900, 5]),
        ("M92 X80\nM23 part1.gco\nG1 X0 E1\nX5", [0, 5]),
        ("G92 X200 Y0 Z0\nG91 G1 X100", [200, 300]),
        ("G20 G92 X10\nG1 X1", [254, 25.4]),
        ("G0 X0\n/M30\nG0 X900\nM30", [0, 900]),
        ("G70 G0 X1\nG71 X1\nG700 X2", [25.4, 1, 50.8]),
        ("G0 X0 A0;\n;G1 X900\nG1 X1 ; X axis first\n/M8\nX2 (a;X9)\nM104 S200 B9\nM30", [0, 1, 2]),
    ],
)
def test_what_is_followed_needs_no_warning(text, wanted):
    path = read_gcode(text)
    assert (path.points[:, 0].tolist(), path.unfollowed) == (wanted, [])


def test_a_long_program_keeps_every_move():
    assert read_gcode("".join(f"G1 X{n}.5\n" for n in range(12_000))).points[:, 0].tolist() == [
        n + 0.5 for n in range(12_000)
    ]


def test_a_printer_s_settings_are_no_moves():
    text = "M201 X500 Y500\nM117 Go X9!\nG92 E0\nG1 X1 Y1 Z1 E2*71\nG4 X3\nSET_FAN SPEED=1\nG10\nG1 X2 E3"
    assert (points(text), read_gcode(text).unfollowed) == ([[1, 1, 1], [2, 1, 1]], [])


@pytest.mark.parametrize(
    ("arc", "far_point", "length"),
    [
        ("G2 X20 Y0 I10", (10, 10, 0), 10 * math.pi),
        ("G3 X20 Y0 R10", (10, -10, 0), 10 * math.pi),
        ("G2 X10 Y10 R10", (10 - 50**0.5, 50**0.5, 0), 5 * math.pi),
        ("G2 X10 Y10 R-10", (-10, 10, 0), 15 * math.pi),
        ("G2 X10 Y10 CR=-10", (-10, 10, 0), 15 * math.pi),
        ("G3 I10", (20, 0, 0), 20 * math.pi),
        ("G3 X0 Y0 Z6 I10 P2", (20, 0, 4.5), math.hypot(40 * math.pi, 6)),
        ("G18 G2 X20 I10", (10, 0, -10), 10 * math.pi),
        ("G19 G2 Y20 J10", (0, 10, 10), 10 * math.pi),
        ("G0 X5\nG90.1 G2 X15 I10 J0", (10, 5, 0), 5 + 5 * math.pi),
    ],
)
def test_arcs(arc, far_point, length):
    found = read_gcode(f"G0 X0 Y0 Z0\n{arc}").points
    assert np.linalg.norm(np.diff(found, axis=0), axis=1).sum() == pytest.approx(length, rel=5e-4)
    assert np.linalg.norm(found - far_point, axis=1).min() < 0.33  # half a chord


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("G28 X Y", "G28 (a return home) on line 2"),
        ("G53 G0 Z900", "G53"),
        ("G81 X0 Y0 Z-900 R2\nG80", "G81 (a drilling cycle)"),
        ("G41 D1", "G41 (cutter compensation)"),
        ("G92 X900", "G92 (a change of origin)"),
        ("G55", "G55"),
        ("G68 X0 Y0 R45", "G68"),
        ("M98 P100", "M98 (a subprogram)"),
        ("G1 X0 A90", "the axis A"),
        ("G0 B90.", "the axis B on line 2"),
        ("G1 W-250 M8", "the axis W"),
        ("L100 P3", "L100 (a subprogram)"),
        ("M198 P1000", "M198 (a subprogram)"),
        ("M99", "M99 (a loop"),
        ("M250 X900", "M250"),
        ("G1 X1\nM30", "the moves after the program's end, beginning on line 4"),
        ("/G1 Y1", "the skipping of the block marked / on line 2"),
        ("G1 Y1;G1 X900;", "';G1X900' (taken for a comment) on line 2"),
        ("G70 P10 Q20", "G70"),
        ("PURGE_LINE LENGTH=900", "PURGE_LINE"),
    ],
)
def test_what_is_not_followed_is_named(line, name):
    path = read_gcode(f"G54 G0 X0 Y0 Z0\n{line}\nG1 X1")
    assert len(path.unfollowed) == 1 and path.unfollowed[0].startswith(name)
    assert np.abs(path.points).max() == 1


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("G1 X#1", "variable"),
        ("G1 AP=30", "words with ="),
        ("G1 X1,5", "','"),
        ("G1 X1.2.3", "not letters"),
        ("G2 X30 R10", "radius"),
        ("G2 X30 I10", "circle"),
    ],
)
def test_refusals(line, complaint):
    with pytest.raises(InputError, match=f"line 2.*{complaint}"):
        read_gcode(f"G0 X0 Y0\n{line}")


@given(
    st.lists(
        st.tuples(
            st.booleans(), st.booleans(), st.dictionaries(st.sampled_from("XYZ"), st.integers(-99, 99), min_size=1)
        )
    )
)
def test_any_straight_moves_against_a_plain_interpreter(moves):
    here, wanted, text = dict.fromkeys("XYZ", 0.0), [[0, 0, 0]], "G0 X0 Y0 Z0"
    for relative, inches, words in moves:
        text += f"\nG{90 + relative} G{21 - inches}\n" + " ".join(f"{axis}{value}" for axis, value in words.items())
        here |= {axis: relative * here[axis] + value * (25.4 if inches else 1) for axis, value in words.items()}
        wanted.append(list(here.values()))
    assert read_gcode(text).points == pytest.approx(np.array(wanted), abs=1e-9)


@given(st.text("GMXYIR0123 .-\n(;", max_size=40))
def test_any_text_is_a_path_or_is_refused(text):
    try:
        assert np.isfinite(read_gcode(text).points).all()
    except InputError as error:
        assert str(error)
