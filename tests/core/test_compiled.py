"""The kernel cache, tried on a copy of the core with a small tool of two files."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from core.base.running.kernel_folders import NOT_COMPILED

CORE = Path(__file__).parent.parent.parent / "core"
KERNEL = """
from core.base.running.compiled import kernel
from core.toy.sizes import FACTOR

@kernel
def scaled(x):
    return FACTOR * x
"""
RUN = "from core.toy.loop import scaled; print(scaled(2), len(scaled.stats.cache_hits))"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "core" / "toy").mkdir(parents=True)
    for path in CORE.glob("*.py"):
        shutil.copy(path, tmp_path / "core")
    shutil.copytree(CORE / "base", tmp_path / "core" / "base")
    shutil.copytree(CORE.parent / "resources", tmp_path / "resources")
    (tmp_path / "core" / "toy" / "loop.py").write_text(KERNEL)

    def with_factor(factor, before=""):
        (tmp_path / "core" / "toy" / "sizes.py").write_text(f"FACTOR = {factor}")
        environment = os.environ | {"MECHDESK_HOME": str(tmp_path / "home")}
        command = [sys.executable, "-Bc", before + RUN]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    return with_factor


def test_the_cache_is_used_until_an_imported_file_changes(run):
    assert [run(3), run(3), run(4)] == [["6", "0"], ["6", "1"], ["8", "0"]]


@pytest.mark.parametrize(
    "damage", [lambda whole: whole[:40], lambda whole: whole[:2048] + bytes(1024) + whole[3072:]], ids=["cut", "zeroed"]
)
def test_a_damaged_cache_costs_only_a_compilation(run, tmp_path, damage):
    run(3)
    (path,) = (tmp_path / "home").rglob("*.kernel")
    path.write_bytes(damage(path.read_bytes()))
    assert [run(3), run(3)] == [["6", "0"], ["6", "1"]]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_failed_write_never_leaves_the_old_code_in_use(run, tmp_path):
    run(3)
    small_files = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))\n"
    assert [run(4, small_files), run(4)] == [["8", "0"], ["8", "0"]]
    (kept,) = (path for path in (tmp_path / "home").rglob("*") if path.is_file())
    assert len(list(kept.parent.parent.iterdir())) == 1


def test_no_kernel_file_imports_what_the_stamp_leaves_out():
    left_out = re.compile(rf"^from core\.(?!base)[\w.]+\.({'|'.join(NOT_COMPILED)})\b", re.MULTILINE)
    sources = {path: path.read_text("utf-8") for path in CORE.rglob("*.py")}
    compiled = [path for path, text in sources.items() if re.search(r"^@(kernel|formula|helper)", text, re.MULTILINE)]
    assert len(compiled) > 10
    assert [path for path in compiled if left_out.search(sources[path]) or {*path.parts} & {*NOT_COMPILED}] == []


def test_no_cache_folder(run, tmp_path):
    (tmp_path / "home").write_text("a file stands where the folder should be")
    assert run(3) == ["6", "0"]


BESIDE_A_COMPILATION = """
import threading
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import builtin_registry
import core.base.running.compiled, core.workspace
operators = lambda: sum(getattr(key, "__module__", "") == "_operator" for key, _ in builtin_registry.globals)
loader = threading.Thread(target=__import__, args=["core.workspace.covering.compiling"])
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
