"""What a filter knows, as one record that compiled loops change in place.

The six error states are a small rotation in *reference* axes, true = exp(δθ) estimate, and the
gyro's bias in body axes. In those axes the turn that one direction cannot see stays the same
state however the estimate moves, so a filter does not come to believe that it knows it.
"""

import math
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from closeout.analysis.arrays import Matrix
from closeout.analysis.compiled import compiled
from closeout.analysis.errors import AnalysisError
from closeout.analysis.estimation.blocks import block, set_block, times_transposed
from closeout.analysis.quaternions import IDENTITY, Quat, conjugate, quat, to_matrix
from closeout.analysis.vectors import Vec3, dot, matmul, matvec, vec3

CHANNELS = 16
"""How many sensors of directions a filter tells apart."""
TRACKER = CHANNELS
UNKNOWN_VARIANCE = (math.pi / 3) ** 2
"""That of an angle of which nothing is known: three deviations are half a turn."""

FilterState: TypeAlias = Any
"""A numpy record, made by `new_filter`. Its fields are private."""

_EACH = CHANNELS + 1
_RECORD = np.dtype(
    [
        ("unscented", "?"),
        ("started", "?"),
        ("gyro_noise", "f8"),
        ("gyro_walk", "f8"),
        ("gyro_scale_sd", "f8"),
        ("first_bias_sd", "f8"),
        ("clock_s", "f8"),
        ("attitude", "f8", 4),
        ("bias", "f8", 3),
        ("covariance", "f8", (6, 6)),
        # The attitude by the gyro alone: a frame in which samples of different times compare.
        ("reckoned", "f8", 4),
        # Each sensor's last sample, in that frame, and how its samples have fared.
        ("measured", "f8", (CHANNELS, 3)),
        ("reference", "f8", (CHANNELS, 3)),
        ("variance", "f8", CHANNELS),
        ("seen_s", "f8", _EACH),
        ("used_s", "f8", _EACH),
        ("suspect", "i1", _EACH),
        ("streak", "i8", _EACH),
        ("streak_start_s", "f8", _EACH),
        ("last_miss", "f8", (_EACH, 3)),
        # The unscented filter's workspace.
        ("root", "f8", (6, 6)),
        ("points", "f8", (12, 6)),
    ],
    align=True,
)


@dataclass(frozen=True, kw_only=True)
class FilterSettings:
    """Which filter to run, and what it believes of the gyro."""

    kind: Literal["mekf", "ukf"] = "mekf"
    gyro_noise: float
    """The density of the rate noise (angle random walk), rad/s/√Hz."""
    gyro_walk: float
    """The density of the bias's random walk, rad/s^1.5."""
    bias_sd: float
    """The standard deviation of the bias at the start, rad/s."""
    gyro_scale_sd: float = 0.0
    """Scale and alignment errors as a part of the rate, taken as noise correlated over 1 s."""

    def __post_init__(self) -> None:
        if self.kind not in ("mekf", "ukf"):
            raise AnalysisError(f"there is no filter {self.kind!r}: choose mekf or ukf")
        for name in ("gyro_noise", "gyro_walk", "bias_sd", "gyro_scale_sd"):
            if not 0 <= getattr(self, name) < math.inf:
                raise AnalysisError(f"the filter's {name} must be finite and not negative")


def new_filter(
    settings: FilterSettings, attitude: ArrayLike | None = None, attitude_sd_rad: float = 0.01
) -> FilterState:
    """Return a filter at a known attitude or, with none, one that starts from its measurements."""
    state = np.zeros(1, _RECORD)[0]
    state["unscented"] = settings.kind == "ukf"
    state["gyro_noise"], state["gyro_walk"] = settings.gyro_noise, settings.gyro_walk
    state["gyro_scale_sd"], state["first_bias_sd"] = settings.gyro_scale_sd, settings.bias_sd
    state["attitude"] = state["reckoned"] = IDENTITY
    state["seen_s"] = state["used_s"] = -math.inf
    variance = UNKNOWN_VARIANCE
    if attitude is not None:
        given = np.asarray(attitude, dtype=float)
        if given.shape != (4,) or not 0 < np.linalg.norm(given) < math.inf:
            raise AnalysisError("the filter's first attitude must be a quaternion, scalar last")
        state["attitude"], state["started"] = given / np.linalg.norm(given), True
        variance = attitude_sd_rad**2
    state["covariance"] = np.diag(3 * [variance] + 3 * [settings.bias_sd**2])
    return state


@compiled
def has_started(state: FilterState) -> bool:
    """Return whether the filter has had an attitude or a measurement to start from."""
    return bool(state["started"])


@compiled
def estimated_attitude(state: FilterState) -> Quat:
    """Return the attitude: scalar last, body to reference frame."""
    return quat(state["attitude"])


@compiled
def estimated_bias(state: FilterState) -> Vec3:
    """Return what the gyro reads at rest, rad/s."""
    return vec3(state["bias"])


@compiled
def attitude_sd(state: FilterState) -> Vec3:
    """Return the standard deviations of the attitude about the body's axes, in radians."""
    x, y, z = to_matrix(conjugate(estimated_attitude(state)))
    p = block(state["covariance"], 0, 0)
    return _roots((dot(x, matvec(p, x)), dot(y, matvec(p, y)), dot(z, matvec(p, z))))


@compiled
def bias_sd(state: FilterState) -> Vec3:
    """Return the standard deviations of the bias, rad/s."""
    p = state["covariance"]
    return _roots((p[3, 3], p[4, 4], p[5, 5]))


@compiled
def store_covariance(state: FilterState, target: Matrix) -> None:
    """Fill a 6 × 6 array with the covariance of the attitude, about body axes, and of the bias."""
    p, to_body = state["covariance"], to_matrix(conjugate(estimated_attitude(state)))
    set_block(target, 0, 0, times_transposed(matmul(to_body, block(p, 0, 0)), to_body))
    set_block(target, 0, 3, matmul(to_body, block(p, 0, 3)))
    set_block(target, 3, 3, block(p, 3, 3))


@compiled
def _roots(variances: Vec3) -> Vec3:
    return (math.sqrt(variances[0]), math.sqrt(variances[1]), math.sqrt(variances[2]))
