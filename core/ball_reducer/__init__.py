"""A planetary ball reducer: ratio, inertia, ball loads and start-up."""

from core.ball_reducer.inputs import BallReducerInput
from core.ball_reducer.model import BallReducerModel

__all__ = ["BallReducerInput", "BallReducerModel"]
