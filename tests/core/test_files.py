"""A save that fails, in whatever way, leaves the old file whole."""

import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from core.base.formats.files import write_file
from core.base.running.errors import ExportError

ROOT = Path(__file__).parent.parent.parent
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions, limits and signals")


def save_in_a_process(path, preparation):
    code = f"import os, pathlib, signal, sys\nfrom core.base.formats.files import write_file\n{preparation}\n"
    code += "write_file(pathlib.Path(sys.argv[1]), b'new' * 10000)"
    return subprocess.run([sys.executable, "-c", code, path], cwd=ROOT, capture_output=True, text=True)


@posix
def test_a_full_disk(tmp_path):
    (path := tmp_path / "design.toml").write_text("old")
    done = save_in_a_process(path, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))")
    assert "ExportError: cannot write" in done.stderr
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@posix
@pytest.mark.parametrize("step", ["os.fsync", "os.replace"])
def test_a_kill_during_the_save(tmp_path, step):
    (path := tmp_path / "design.toml").write_text("old")
    done = save_in_a_process(path, f"{step} = lambda *_: os.kill(os.getpid(), signal.SIGKILL)")
    assert done.returncode == -signal.SIGKILL
    assert path.read_text() == "old"


@posix
@pytest.mark.parametrize(
    ("folder_mode", "file_mode", "message"), [(0o555, 0o666, "denied"), (0o777, 0o444, "read-only")]
)
def test_a_read_only_folder_or_file(folder_mode, file_mode, message):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "design.toml")).write_text("old")
        path.chmod(file_mode)
        path.parent.chmod(folder_mode)
        done = save_in_a_process(path, "if os.geteuid() == 0: os.setuid(65534)  # root may write anywhere")
        assert message in done.stderr.splitlines()[-1]
        assert path.read_text() == "old"


@posix
def test_a_link_and_the_permissions_survive(tmp_path):
    (target := tmp_path / "real.toml").write_text("old")
    target.chmod(0o640)
    (link := tmp_path / "link.toml").symlink_to(target)
    write_file(link, b"new")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o640)


def test_a_missing_folder(tmp_path):
    with pytest.raises(ExportError, match="cannot write"):
        write_file(tmp_path / "absent" / "design.toml", b"new")
