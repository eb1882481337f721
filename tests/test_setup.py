"""The wheel, the script that sets up a checkout, and what can be said of the installers without building them."""

import json
import os
import plistlib
import re
import runpy
import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

from tools import dev

ROOT = Path(__file__).parent.parent


def test_the_wheel_works_from_another_folder(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    assert "mechdesk = main:main" in next(tmp_path.glob("site/*.dist-info/entry_points.txt")).read_text()

    def mechdesk(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, "-m", "main", *arguments], cwd=tmp_path, env=environment)

    (tmp_path / "a.toml").write_bytes(mechdesk("examples", "bushing"))
    assert json.loads(mechdesk("run", "a.toml", "--json", "--export", "out"))["bushing"]["checks"]
    assert "<h2>Limits</h2>" in (tmp_path / "out" / "bushing-report.html").read_text(encoding="utf-8")


@pytest.mark.skipif(not Path("/usr/bin/dpkg-query").exists(), reason="Debian and Ubuntu only")
def test_without_the_right_to_install_the_exact_line_is_printed(monkeypatch, capsys):
    which = dev.shutil.which
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr(dev.shutil, "which", lambda name: None if name == "sudo" else which(name))
    dev.install_system(["dpkg", "an-absent-package"])
    assert capsys.readouterr().err.endswith("sudo apt-get install an-absent-package\n")


def test_the_fallback_prefers_wheels(monkeypatch, tmp_path):
    commands = []
    monkeypatch.setattr(dev, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(dev, "quietly", lambda command: commands.append(command) or "--constraint" not in command)
    dev.install_python()
    assert ("--only-binary=:all:" in commands[-2], "--prefer-binary" in commands[-1]) == (True, True)


def test_the_source_imports_nothing_that_the_bundle_leaves_out():
    unused = runpy.run_path(str(ROOT / "packaging" / "contents.py"))["UNUSED_MODULES"]
    source = "\n".join(path.read_text("utf-8") for name in ("core", "gui") for path in (ROOT / name).rglob("*.py"))
    imported = set(re.findall(r"^ *import ([\w.]+)", source, re.MULTILINE))
    for package, names in re.findall(r"^ *from ([\w.]+) import (.*)", source, re.MULTILINE):
        imported |= {f"{package}.{name}" for name in re.findall(r"\w+", names)} | {package}
    assert "scipy.ndimage" in imported
    assert [name for name in imported if f"{name}.".startswith(tuple(f"{each}." for each in unused))] == []


@pytest.mark.skipif(sys.platform != "linux", reason="the other wheels name their libraries otherwise")
def test_the_notices_cover_what_open_cascade_brings(monkeypatch):
    libraries = metadata.distribution("cadquery-ocp-novtk").locate_file("cadquery_ocp_novtk.libs")
    monkeypatch.setattr(metadata, "distributions", list)  # reading every package's list of files is slow
    text = runpy.run_path(str(ROOT / "packaging" / "notices.py"))["notices_text"]([])
    known_as = {"IlmImf": "OpenEXR", "IlmThread": "OpenEXR", "Iex": "OpenEXR", "IexMath": "Imath", "Half": "Imath"}
    known_as |= {"bz2": "bzip2", "jpegxr": "jxrlib", "jxrglue": "jxrlib", "lcms2": "Little CMS", "openjp2": "OpenJPEG"}
    known_as |= {"png16": "libpng", "webpmux": "libwebp"}
    names = {path.name.removeprefix("lib").split("-")[0] for path in libraries.glob("lib[!T]*")}
    preface = text.split("=====")[0].lower()
    assert "freeimage" in names
    assert [name for name in names if known_as.get(name, name).lower() not in preface] == []
    for needed in ("Open CASCADE exception (version 1.0)", "Version 2.1, February 1999", "UNICODE, INC. LICENSE"):
        assert needed in text


def test_the_manual_gives_the_least_macos_that_the_app_demands():
    plist = plistlib.loads((ROOT / "packaging" / "macos" / "Info.plist").read_bytes())
    least = plist["LSMinimumSystemVersion"].removesuffix(".0")
    assert f"macOS {least} or newer" in (ROOT / "docs" / "installing.md").read_text(encoding="utf-8")
