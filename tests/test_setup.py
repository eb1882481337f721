"""The wheel, and the script that sets up a checkout."""

import json
import os
import subprocess
import sys
import zipfile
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
