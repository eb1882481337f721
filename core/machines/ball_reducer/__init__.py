"""A planetary ball reducer: ratio, inertia, ball loads and start-up."""

from core.machines.ball_reducer.inputs import BallReducerInput
from core.machines.ball_reducer.model import BallReducerModel

__all__ = ["BallReducerInput", "BallReducerModel"]
