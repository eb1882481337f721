"""The kernel cache, tried on a copy of the core with a small tool of two files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CORE = Path(__file__).parent.parent.parent / "core"
KERNEL = (
    "from core.compiled import kernel\nfrom core.toy.sizes import FACTOR\n@kernel\ndef scaled(x):\n return FACTOR * x\n"
)
RUN = "from core.toy.loop import scaled; print(scaled(2), len(scaled.stats.cache_hits))"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "core" / "toy").mkdir(parents=True)
    for path in CORE.glob("*.py"):
        shutil.copy(path, tmp_path / "core")
    (tmp_path / "core" / "toy" / "loop.py").write_text(KERNEL)

    def with_factor(factor):
        (tmp_path / "core" / "toy" / "sizes.py").write_text(f"FACTOR = {factor}")
        environment = os.environ | {"MECHDESK_HOME": str(tmp_path / "home")}
        return subprocess.check_output([sys.executable, "-Bc", RUN], cwd=tmp_path, env=environment, text=True).split()

    return with_factor


def test_the_cache_is_used_until_an_imported_file_changes(run):
    assert [run(3), run(3), run(4)] == [["6", "0"], ["6", "1"], ["8", "0"]]


def test_a_damaged_cache_costs_only_a_compilation(run, tmp_path):
    run(3)
    for path in (tmp_path / "home").rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:40])
    assert [run(3), run(3)] == [["6", "0"], ["6", "1"]]


def test_no_cache_folder(run, tmp_path):
    (tmp_path / "home").write_text("a file stands where the folder should be")
    assert run(3) == ["6", "0"]


BESIDE_A_COMPILATION = """
import threading
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import builtin_registry
import core.compiled, core.workspace
operators = lambda: sum(getattr(key, "__module__", "") == "_operator" for key, _ in builtin_registry.globals)
loader = threading.Thread(target=__import__, args=["core.workspace.compiling"])
with global_compiler_lock:
    before = operators()
    loader.start()
    loader.join(1.5)
    during = operators()
loader.join()
print(during == before, operators() > before)
"""


def test_operators_are_not_overloaded_during_another_tools_compilation():
    printed = subprocess.check_output([sys.executable, "-c", BESIDE_A_COMPILATION], cwd=CORE.parent, text=True)
    assert printed.split() == ["True", "True"]
