"""Attitude estimation: Wahba's solution, and two Kalman filters behind one interface.

`replay` runs a filter over recorded series. A compiled loop makes a state with `new_filter`, then
calls `predict` at each gyro sample and `observe_direction` or `observe_attitude` at each other one.
"""

from closeout.analysis.estimation.filtering import (
    REJECTED,
    RESTARTED,
    SKIPPED,
    USED,
    observe_attitude,
    observe_direction,
    predict,
)
from closeout.analysis.estimation.series import Directions, Estimate, replay
from closeout.analysis.estimation.state import (
    CHANNELS,
    FilterSettings,
    FilterState,
    attitude_sd,
    bias_sd,
    estimated_attitude,
    estimated_bias,
    has_started,
    new_filter,
)
from closeout.analysis.estimation.wahba import solve_wahba

__all__ = [
    "CHANNELS",
    "REJECTED",
    "RESTARTED",
    "SKIPPED",
    "USED",
    "Directions",
    "Estimate",
    "FilterSettings",
    "FilterState",
    "attitude_sd",
    "bias_sd",
    "estimated_attitude",
    "estimated_bias",
    "has_started",
    "new_filter",
    "observe_attitude",
    "observe_direction",
    "predict",
    "replay",
    "solve_wahba",
]
