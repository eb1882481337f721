import csv
import io
import json
import sys

import pytest

from core import __version__
from core.command_line import run_command
from core.design import Design
from core.design.examples import example, examples
from core.hob import HobModel


@pytest.fixture
def design(tmp_path):
    def write(edits=None, name="hob"):
        Design.parse(example(name).text).edited(edits or {}).save(path := tmp_path / "фреза 1.toml")
        return path

    return write


def test_version_and_examples(mechdesk):
    assert mechdesk("--version").stdout == f"mechdesk {__version__}\n"
    assert [line.split()[0] for line in mechdesk("examples").stdout.splitlines()] == list(examples())
    assert mechdesk("examples", "hob").stdout == example("hob").text
    unknown = mechdesk("examples", "hobb")
    assert (unknown.returncode, "nearest known one is hob" in unknown.stderr) == (2, True)


def test_json_is_all_that_standard_output_holds(mechdesk, design):
    both = design({"bushing": Design.parse(example("bushing").text).tables["bushing"]})
    result = json.loads(mechdesk("run", both, "--json").stdout, parse_constant=pytest.fail)
    assert list(result) == ["hob", "bushing"]
    assert result["hob"]["protuberance_angle_deg"] == pytest.approx(
        8 + 17 / 3600, abs=2e-4
    )  # printed by Antonyuk et al.


def test_the_summary_survives_a_terminal_without_unicode(mechdesk, design):
    done = mechdesk("run", design(), env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, "All checks pass" in done.stdout) == (0, True)


def test_a_failing_check_is_an_error_only_with_strict(mechdesk, design):
    notched = design({"hob.grinding_stock_mm": 0.7})
    assert [mechdesk("run", notched, *flags).returncode for flags in ([], ["--strict"])] == [0, 1]
    assert mechdesk("run", design(), "--strict").returncode == 0


@pytest.mark.parametrize(
    ("edits", "named"), [({"hob.tip_radius_mm": 6}, "hob.tip_radius_mm"), ({"hob": None}, "no tool")]
)
def test_bad_input(mechdesk, design, tmp_path, edits, named):
    done = mechdesk("run", design(edits), "--json", "--export", "out")
    assert (done.returncode, done.stdout, named in done.stderr, "Traceback" in done.stderr) == (2, "", True, False)
    assert not (tmp_path / "out").exists()


def test_an_export_that_cannot_be_written(mechdesk, design):
    done = mechdesk("run", design(), "--export", design())
    assert (done.returncode, "cannot make the folder" in done.stderr) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_headless_command_is_shown(mechdesk):
    done = mechdesk()
    assert (done.returncode, "no display" in done.stderr, "mechdesk run" in done.stderr) == (2, True, True)


def test_an_unexpected_error_is_logged(design, state, monkeypatch, capsys):
    monkeypatch.setattr(HobModel, "_compute", lambda *_: 1 / 0)
    assert run_command(["run", str(design())]) == 3
    assert "Traceback" not in capsys.readouterr().err
    assert "ZeroDivisionError" in (state / "errors.log").read_text()


def test_sweep(mechdesk, design):
    done = mechdesk("sweep", design(), "hob.tip_radius_mm", "3,5", "4,3", "--steps", 3)
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [(row["hob.tip_radius_mm"], row["verdict"]) for row in rows][1:] == [("3.9", "pass"), ("4.3", "refused")]
    assert float(rows[1]["gears.0.form_diameter_mm"]) == pytest.approx(215.267, abs=0.001)
    assert "tip_radius_mm" in rows[2]["reason"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hob.tip_radius", 1, 2], "nearest known one is hob.tip_radius_mm"),
        (["tip_radius_mm", 1, 2], "must begin with a tool"),
        (["hob.module_mm", -1, 2], "hob.module_mm: must be"),
        (["hob.module_mm", "one", 2], "not a number"),
        (["hob.module_mm", 1, 2, "--steps", 10**9], "from 2 to 1000"),
    ],
)
def test_sweep_refusals(design, capsys, arguments, message):
    assert run_command(["sweep", str(design()), *map(str, arguments)]) == 2
    assert message in capsys.readouterr().err
