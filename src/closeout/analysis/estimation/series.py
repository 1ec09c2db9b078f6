"""Running a filter over recorded series."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.compiled import compiled
from closeout.analysis.errors import AnalysisError
from closeout.analysis.estimation import kalman
from closeout.analysis.estimation.filtering import SKIPPED, observe_direction, predict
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
    store_covariance,
)
from closeout.analysis.vectors import store, vec3

_CHUNK = 50_000
_GAP_IN_STEPS = 2.5


@dataclass(frozen=True)
class Directions:
    """One sensor's series. A row of NaN is no measurement, and lengths do not matter."""

    measured: Vectors
    """In body axes, shape (n, 3)."""
    reference: Array
    """In the reference frame, shape (n, 3), or (3,) if it never changes."""
    sd_rad: Array | float
    """The noise of a sample about each axis: one value, or one for each."""


@dataclass(frozen=True)
class Estimate:
    """What a filter believed after each sample. Rows before its first measurement are NaN."""

    attitude: Array
    """Shape (n, 4): scalar last, body to reference frame."""
    bias_rad_s: Vectors
    attitude_sd_rad: Vectors
    """About the body's axes."""
    bias_sd_rad_s: Vectors
    outcomes: NDArray[np.int8]
    """Shape (n, sensors): `SKIPPED`, `USED`, `REJECTED` or `RESTARTED`."""
    covariance: Array | None = None
    """If asked for, shape (n, 6, 6): that of the attitude about the body's axes, and the bias."""


def replay(
    settings: FilterSettings,
    time_s: Array,
    gyro_rad_s: Vectors,
    sensors: Sequence[Directions],
    *,
    covariance: bool = False,
    advance: Callable[[int], None] | None = None,
) -> Estimate:
    """Run a filter over series that share their times.

    The gyro gives the rate at each instant; a row of NaN is bridged from its neighbours.
    `advance` is told, now and then, how many more samples are done.
    """
    time_s, gyro_rad_s = np.asarray(time_s, float), np.asarray(gyro_rad_s, float)
    count = len(time_s)
    if not (np.isfinite(time_s).all() and (np.diff(time_s) >= 0).all()):
        raise AnalysisError("the times must be finite and in order")
    if not 0 < len(sensors) <= CHANNELS:
        raise AnalysisError(f"a filter needs from 1 to {CHANNELS} sensors of direction")
    if any(np.shape(rows) != (count, 3) for rows in [gyro_rad_s, *(s.measured for s in sensors)]):
        raise AnalysisError(f"each series must have the shape ({count}, 3): one row for each time")
    steps = _steps(time_s, gyro_rad_s)
    samples = np.empty((count, len(sensors), 7))
    for channel, sensor in enumerate(sensors):
        row = samples[:, channel]
        row[:, :3], row[:, 3:6], row[:, 6] = sensor.measured, sensor.reference, sensor.sd_rad
    state = new_filter(settings)
    results, outcomes = np.full((count, 13), np.nan), np.empty((count, len(sensors)), np.int8)
    covariances = np.full((count if covariance else 0, 6, 6), np.nan)
    for start in range(0, count, _CHUNK):
        part = slice(start, start + _CHUNK)
        _run(state, steps[part], samples[part], results[part], outcomes[part], covariances[part])
        if advance:
            advance(len(steps[part]))
    _refuse_divergence(time_s, results, outcomes)
    attitude, bias, sd, sd_of_bias = np.split(results, [4, 7, 10], axis=1)
    return Estimate(attitude, bias, sd, sd_of_bias, outcomes, covariances if covariance else None)


def _refuse_divergence(time_s: Array, results: Array, outcomes: NDArray[np.int8]) -> None:
    started = np.logical_or.accumulate((outcomes != SKIPPED).any(axis=1))
    lost = time_s[started & ~np.isfinite(results).all(axis=1)]
    if lost.size:
        raise AnalysisError(
            f"the filter diverged at the time {lost[0]:.12g} s: look there for a wild time or "
            "gyro rate, and check the noise figures"
        )


def bridged(time_s: Array, gyro_rad_s: Vectors) -> Vectors:
    """Return the gyro's series with its missing rows interpolated."""
    known = np.isfinite(gyro_rad_s).all(axis=1)
    if not known.any():
        raise AnalysisError("there is no gyro sample, and the filters need the rate")
    rates = np.array(gyro_rad_s)
    for axis in rates.T:
        axis[~known] = np.interp(time_s[~known], time_s[known], axis[known])
    return rates


def _steps(time_s: Array, gyro: Vectors) -> Array:
    """Return, for the step up to each sample, the mean rate, the length and any added variance."""
    rate = bridged(time_s, gyro)
    dt_s = np.diff(time_s)
    steps = np.zeros((len(time_s), 5))
    # The cross product is the coning of a rate that changes steadily.
    steps[1:, :3] = (rate[:-1] + rate[1:]) / 2 + np.cross(rate[:-1], rate[1:]) * dt_s[:, None] / 12
    steps[1:, 3] = dt_s
    steps[1:, 4] = _gap_noise(time_s, gyro) * dt_s
    return steps


def _gap_noise(time_s: Array, gyro: Vectors) -> Array:
    """Return, for each step, the density (rad²/s) of the error of bridging a gap in the gyro.

    The unseen rate is taken to vary as much as the seen one does, for as long before and after.
    """
    known = np.isfinite(gyro).all(axis=1)
    times, rates = time_s[known], gyro[known] - gyro[known].mean(axis=0)
    edges = np.concatenate([time_s[:1], times, time_s[-1:]])
    length_s = np.diff(edges)
    first = np.searchsorted(times, edges[:-1] - length_s)
    last = np.searchsorted(times, edges[1:] + length_s, side="right")
    sums = np.zeros((len(times) + 1, 4))
    np.cumsum(np.column_stack([rates, (rates**2).sum(axis=1)]), axis=0, out=sums[1:])
    means = (sums[last] - sums[first]) / (last - first)[:, None]
    variance = np.maximum(means[:, 3] - (means[:, :3] ** 2).sum(axis=1), 0.0)
    density: Array = variance * length_s * (length_s > _GAP_IN_STEPS * np.median(length_s))
    return density[np.searchsorted(times, time_s[1:])]


@compiled
def _run(
    state: FilterState,
    steps: Array,
    samples: Array,
    results: Array,
    outcomes: NDArray[np.int8],
    covariances: Array,
) -> None:
    for i in range(len(steps)):
        predict(state, vec3(steps[i]), steps[i, 3])
        kalman.widen(state, steps[i, 4])
        for channel in range(samples.shape[1]):
            x, y, z, known_x, known_y, known_z, sd_rad = samples[i, channel]
            outcomes[i, channel] = observe_direction(
                state, channel, (x, y, z), (known_x, known_y, known_z), sd_rad
            )
        if has_started(state):
            belief = estimated_attitude(state) + estimated_bias(state)
            store(results[i], belief + attitude_sd(state) + bias_sd(state))
            if len(covariances):
                store_covariance(state, covariances[i])
