import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
import trimesh
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from core.base.formats.stl import stl_bytes

# Hypothesis also draws literals from whichever modules are loaded, which would tie a seeded test to the test order.
providers._get_local_constants = lambda: providers._local_constants
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reloaded():
    """Write a mesh as STL, read it back with trimesh, and insist that it is a closed solid wound outward."""

    def reload(mesh):
        solid = trimesh.load_mesh(io.BytesIO(stl_bytes(mesh)), file_type="stl")
        assert solid.is_watertight
        assert solid.is_winding_consistent
        assert solid.volume > 0
        return solid

    return reload


@pytest.fixture(autouse=True)
def state(tmp_path_factory, monkeypatch):
    """Settings, logs and autosaves of this test alone."""
    folder = tmp_path_factory.mktemp("state")
    monkeypatch.setenv("MECHDESK_STATE", str(folder))
    return folder


@pytest.fixture
def mechdesk(tmp_path):
    """Run the program as a process, in a scratch folder and with no display."""

    def run(*arguments, env=None, **options):
        unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
        environment = {name: value for name, value in os.environ.items() if name not in unset} | (env or {})
        command = [sys.executable, Path(__file__).parent.parent / "main.py", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8", **options)

    return run
