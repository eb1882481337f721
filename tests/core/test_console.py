"""Output through pipes. What Windows does is imitated here; packaging/wine_trial.py tries the real program."""

import contextlib
import errno
import io
import json
import os
import sys
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.running import console
from core.command_line import run_command
from core.design import Design
from core.design.examples import example


@contextlib.contextmanager
def piped(code_page):
    """Standard output as a pipe under a console with this code page. The list receives its bytes at the end."""
    reading, writing = os.pipe()
    received = []
    with pytest.MonkeyPatch.context() as patch, os.fdopen(writing, "w") as stream:
        patch.setattr(console, "console_code_page", lambda: code_page)
        patch.setattr(sys, "stdout", stream)
        patch.setattr(sys, "stderr", None)
        console.prepare_streams()
        yield received
    with os.fdopen(reading, "rb") as pipe:
        received.append(pipe.read())


@pytest.fixture
def failing(tmp_path):
    design = Design.parse(example("hob").text).edited({"hob.grinding_stock_mm": 0.7})
    design.save(path := tmp_path / "a.toml")
    return str(path)


@pytest.mark.parametrize(
    ("code_page", "shown"),
    [
        (866, "Фреза \\xe4: alpha = 20deg +/-3 um, <= 5 mm^2".encode("cp866")),
        (850, "\\u0424\\u0440\\u0435\\u0437\\u0430 ä: alpha = 20deg +/-3 um, <= 5 mm^2".encode("cp850")),
        (65001, "Фреза ä: α = 20° ±3 µm, ≤ 5 mm²".encode()),
        (0, "Фреза ä: α = 20° ±3 µm, ≤ 5 mm²".encode()),
    ],
)
def test_text_suits_the_reader_of_the_pipe(code_page, shown):
    with piped(code_page) as received:
        console.write(sys.stdout, "Фреза ä: α = 20° ±3 µm, ≤ 5 mm²")
    assert received == [shown]


def test_a_file_is_utf_8_under_any_console(monkeypatch, tmp_path):
    monkeypatch.setattr(console, "console_code_page", lambda: 866)
    with (tmp_path / "a.txt").open("w", encoding="cp1251") as file, contextlib.redirect_stdout(file):
        console.prepare_streams()
        console.write(file, "Фреза 20°")
    assert (tmp_path / "a.txt").read_bytes() == "Фреза 20°".encode()


@given(st.text("Фäµ°😀#'\"\\ a", max_size=8))
def test_a_design_means_the_same_under_any_code_page(text):
    basic, literal = json.dumps(text, ensure_ascii=False), text.replace("'", "")
    design = f"# {text}\na = {basic} # {text}\nb = ['{literal}', '''\n{literal}\n''']\n{basic}.c = \"\"{basic}\"\"\n"
    design = design.replace('\n"a".c', "\nd.c")
    with piped(866) as received:
        console.write_design(design)
    assert tomllib.loads(received[0].decode("ascii")) == tomllib.loads(design)


def test_json_is_ascii_and_loses_nothing(failing, capsys):
    assert run_command(["run", failing, "--json"]) == 0
    printed = capsys.readouterr().out
    assert printed.isascii()
    assert "°" in json.dumps(json.loads(printed), ensure_ascii=False)


def test_windows_gets_no_second_carriage_return(monkeypatch):
    monkeypatch.setattr(os, "linesep", "\r\n")
    console.write(stream := io.StringIO(newline="\r\n"), "a,b\r\n1,2\r\n")
    assert stream.getvalue() == "a,b\r\n1,2\r\n"


@pytest.mark.parametrize(("number", "status"), [(errno.EPIPE, 1), (errno.EINVAL, 1), (errno.ENOSPC, 3)])
def test_a_reader_that_has_left_changes_no_verdict(failing, tmp_path, number, status):
    class Refusing(io.TextIOWrapper):
        def write(self, text):
            if text:
                raise OSError(number, os.strerror(number))

    with Refusing((tmp_path / "out").open("wb")) as stream, contextlib.redirect_stdout(stream):
        assert run_command(["run", failing, "--strict"]) == status
