"""Replaying a sensor log through a filter: what `closeout estimate` does."""

from closeout.studies.replay.output import check_outputs, write_replay
from closeout.studies.replay.reading import SensorLog, read_sensor_log
from closeout.studies.replay.results import Replay, replay_log
from closeout.studies.replay.tuning import StatedNoise

__all__ = [
    "Replay",
    "SensorLog",
    "StatedNoise",
    "check_outputs",
    "read_sensor_log",
    "replay_log",
    "write_replay",
]
