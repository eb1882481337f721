"""A hot, thick-walled pipe under pressure: stress and creep over its life."""

from core.machines.hot_pipe.inputs import HotPipeInput
from core.machines.hot_pipe.model import HotPipeModel

__all__ = ["HotPipeInput", "HotPipeModel"]
