"""The table of feeds that holds the diameter of a slender turned part."""

from core.machines.feed_schedule.inputs import FeedScheduleInput
from core.machines.feed_schedule.model import FeedScheduleModel

__all__ = ["FeedScheduleInput", "FeedScheduleModel"]
