import math
import os

import pytest

from core import apart


def test_a_call_runs_in_another_process_only_when_wanted(monkeypatch):
    monkeypatch.setattr(apart, "wanted", False)
    assert apart.apart(os.getpid) == os.getpid()
    monkeypatch.setattr(apart, "wanted", True)
    assert apart.apart(os.getppid) != os.getppid()
    assert apart.apart(math.hypot, 3, 4) == 5


def test_its_error_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(apart, "wanted", True)
    with pytest.raises(ValueError, match=r"domain|nonnegative"):
        apart.apart(math.sqrt, -1)
