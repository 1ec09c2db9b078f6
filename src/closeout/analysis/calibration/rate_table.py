"""Calibrates against a reference that was logged on a clock of its own, as an encoder's is."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from closeout.analysis.arrays import Array, Mask, Vectors
from closeout.analysis.calibration.faults import require_three_axes
from closeout.analysis.calibration.fitting import fit_samples
from closeout.analysis.calibration.judgement import gross_limit
from closeout.analysis.calibration.least_squares import Problem, minimise
from closeout.analysis.calibration.magnitude import as_reference, raw_roles
from closeout.analysis.calibration.model import (
    Calibration,
    Fit,
    GainModel,
    gain_terms,
    lengths,
    rms,
    rows_of,
)
from closeout.analysis.calibration.quadric import (
    UndeterminedError,
    balanced_sample,
    first_ellipsoid,
)
from closeout.analysis.errors import AnalysisError
from closeout.analysis.uncertainty import mean_of

_MOST_GRID_POINTS = 2**18
_SEARCH_SAMPLES = 20_000
_PEAKS = 4
_GAP_STEPS = 10
"""The reference is not interpolated across a gap of more than this many of its usual steps."""


@dataclass(frozen=True)
class RateTableFit:
    """A fit to the readings marked in `covered`, which are those that the reference spans.

    The reference's clock reads `clock_offset_s` more than the sensor's. Its uncertainty is None
    where the offset was given, or where the rate is too steady to show one.
    """

    fit: Fit
    covered: Mask
    clock_offset_s: float
    clock_offset_uncertainty_s: float | None


@dataclass(frozen=True)
class _Series:
    times_s: Array
    rates: Array
    step_s: float

    def at(self, times_s: Array) -> Array:
        return np.abs(np.interp(times_s, self.times_s, self.rates))

    def slope(self, times_s: Array) -> Array:
        # Taken over four steps, it shares no noise with the value between them.
        reach = 2 * self.step_s
        return (self.at(times_s + reach) - self.at(times_s - reach)) / (2 * reach)

    def covers(self, times_s: Array) -> Mask:
        after = np.searchsorted(self.times_s, times_s).clip(1, len(self.times_s) - 1)
        start, end = self.times_s[after - 1], self.times_s[after]
        at_a_sample = np.minimum(abs(times_s - start), abs(times_s - end)) < 0.01 * self.step_s
        between = (start < times_s) & (times_s < end) & (end - start <= _GAP_STEPS * self.step_s)
        return np.asarray(at_a_sample | between)


def fit_rate_table(
    times_s: Array,
    readings: Vectors,
    reference_times_s: Array,
    reference: Array,
    *,
    model: GainModel = "full",
    clock_offset_s: float | None = None,
) -> RateTableFit:
    """Fit n = G (m - b) so that `|n|` follows `|reference|`, interpolated to the sensor's times.

    The offset between the clocks is estimated unless it is given. It may be of any size, as long
    as half of the shorter log overlaps the other.
    """
    terms = gain_terms(model)
    readings, times_s = require_three_axes(readings, len(terms) + 5), np.asarray(times_s, float)
    if times_s.shape != (len(readings),) or not np.all(np.diff(times_s) >= 0):
        raise AnalysisError("give a time for each reading, in rising order")
    series = _series(np.asarray(reference_times_s, float), np.asarray(reference, float))
    uncertainty = None
    if clock_offset_s is None:
        clock_offset_s, uncertainty = _clock_offset(times_s, readings, series, terms)
    covered = series.covers(times_s + clock_offset_s)
    if covered.sum() < len(terms) + 5:
        raise AnalysisError("the reference's times do not overlap the sensor's: check both clocks")
    readings = rows_of(readings, covered)
    expected = as_reference(series.at(times_s[covered] + clock_offset_s), len(readings))
    slope = None if uncertainty is None else series.slope(times_s[covered] + clock_offset_s)
    fit = fit_samples(readings, expected, terms, raw_roles(readings, expected), None, slope)
    return RateTableFit(fit, covered, clock_offset_s, uncertainty)


def _series(times_s: Array, rates: Array) -> _Series:
    if times_s.shape != rates.shape or not np.isfinite(times_s).all():
        raise AnalysisError("give a time for each value of the reference")
    as_reference(np.abs(rates), len(rates))
    if len(times_s) > 1 and np.all(np.diff(times_s) > 0):
        return _Series(times_s, rates, float(np.median(np.diff(times_s))))
    distinct, which, counts = np.unique(times_s, return_inverse=True, return_counts=True)
    if len(distinct) < 2:
        raise AnalysisError("the reference needs values at two times at least")
    return _Series(
        distinct, np.bincount(which, rates) / counts, float(np.median(np.diff(distinct)))
    )


def _clock_offset(
    times_s: Array, readings: Vectors, series: _Series, terms: Array
) -> tuple[float, float | None]:
    candidates = [
        0.0,
        *_likely_offsets(times_s, lengths(readings - np.median(readings, 0)), series),
    ]
    thinned = slice(None, None, 1 + len(readings) // _SEARCH_SAMPLES)
    times_s, readings = times_s[thinned], readings[thinned]
    # Slopes must be taken over a span that the sensor's samples resolve too.
    series = replace(series, step_s=max(series.step_s, float(np.median(np.diff(times_s)))))
    trials, failure = [], None
    for offset_s in candidates:
        try:
            trials.append(_refined(offset_s, times_s, readings, series, terms))
        except UndeterminedError as error:
            failure = failure or error
    trials = [trial for trial in trials if trial[1] == 0 or trial[2] is not None]
    if not trials:
        raise failure or UndeterminedError("the reference cannot be matched to the readings")
    # A schedule that repeats fits nearly as well a period later, but overlaps less.
    least = min(misfit for misfit, _, _ in trials)
    good = [trial for trial in trials if trial[0] <= 1.05 * least + 1e-9]
    _, offset_s, uncertainty_s = max(
        good, key=lambda trial: round(series.covers(times_s + trial[1]).mean(), 2)
    )
    return offset_s, uncertainty_s


def _likely_offsets(times_s: Array, sizes: Array, series: _Series) -> list[float]:
    """Return the offsets at which the raw readings' size is best correlated with the reference."""
    longest_s = max(np.ptp(times_s), np.ptp(series.times_s))
    step_s = max(min(np.ptp(times_s) / len(times_s), series.step_s), longest_s / _MOST_GRID_POINTS)
    if not step_s:
        return []
    sizes = np.minimum(sizes, np.quantile(sizes, 0.98))
    sensor = np.interp(np.arange(times_s[0], times_s[-1] + step_s / 2, step_s), times_s, sizes)
    table = series.at(np.arange(series.times_s[0], series.times_s[-1] + step_s / 2, step_s))
    sensor, table = sensor - sensor.mean(), table - table.mean()
    count = len(sensor) + len(table) - 1
    size = fft.next_fast_len(count, real=True)
    ours = [fft.rfft(sensor[::-1] ** power, size) for power in range(3)]
    theirs = [fft.rfft(table**power, size) for power in range(3)]

    def sums(our_power: int, their_power: int) -> Array:
        return np.asarray(fft.irfft(ours[our_power] * theirs[their_power], size)[:count])

    overlap, x, y = sums(0, 0), sums(1, 0), sums(0, 1)
    spread = (sums(2, 0) - x * x / overlap) * (sums(0, 2) - y * y / overlap)
    valid = (overlap >= overlap.max() / 2) & (spread > 1e-9 * spread.max())
    score = np.full(count, -1.0)
    score[valid] = (sums(1, 1) - x * y / overlap)[valid] / np.sqrt(spread[valid])
    score += 0.05 * overlap / overlap.max()
    offsets_s = series.times_s[0] - times_s[0] + (np.arange(count) - len(sensor) + 1) * step_s
    # Of a rate that repeats, the peak nearest zero is the likeliest, whatever its height.
    inner = np.flatnonzero((score[1:-1] >= np.maximum(score[:-2], score[2:])) & valid[1:-1]) + 1
    inner = inner[score[inner] > 0.8 * score.max()]
    peaks = [inner[np.abs(offsets_s[inner]).argmin()]] if inner.size else []
    for _ in range(_PEAKS):
        if score.max() > 0.2:
            peaks.append(peak := score.argmax())
            score[max(peak - count // 200 - 2, 0) : peak + count // 200 + 3] = -1
    return [float(offsets_s[peak]) for peak in dict.fromkeys(peaks)]


def _refined(
    offset_s: float, times_s: Array, readings: Vectors, series: _Series, terms: Array
) -> tuple[float, float, float | None]:
    """Return the misfit, the offset and its uncertainty, at the minimum near `offset_s`."""
    covered = series.covers(times_s + offset_s)
    if covered.sum() < max(len(terms) + 5, 0.02 * len(times_s)):
        raise UndeterminedError("the reference's times do not overlap the sensor's")
    times_s, readings = times_s[covered], readings[covered]
    expected = series.at(times_s + offset_s)
    if not expected.any():
        raise UndeterminedError("the reference is zero wherever the sensor was logged")
    calibration = first_ellipsoid(readings, expected, terms, balanced_sample(readings))
    first_s, uncertainty_s = offset_s, None
    with suppress(_TooSteadyError):
        for _ in range(20):
            calibration, step_s, uncertainty_s = _offset_step(
                calibration, times_s + offset_s, readings, series, terms
            )
            offset_s += step_s
            if abs(step_s) < max(uncertainty_s / 10, 1e-6 * series.step_s):
                break

    def misfit(offset_s: float) -> float:
        expected = series.at(times_s + offset_s)
        errors = np.abs(lengths(calibration.apply(readings)) - expected) / rms(expected)
        return float(np.minimum(errors, 0.2).mean())

    # Where the reference jumps from sample to sample, any interpolation is worse than none.
    if uncertainty_s is None or misfit(first_s) < misfit(offset_s) / 1.02:
        offset_s = first_s
    return misfit(offset_s), float(offset_s), uncertainty_s


class _TooSteadyError(Exception):
    """The sensor does not follow the reference's slope, so that slope is noise or nothing."""


def _offset_step(
    calibration: Calibration, times_s: Array, readings: Vectors, series: _Series, terms: Array
) -> tuple[Calibration, float, float]:
    expected, sizes = series.at(times_s), lengths(calibration.apply(readings))
    near = np.abs(sizes - expected) <= 3 * gross_limit(sizes - expected, rms(expected))
    state = minimise(*Problem.around(calibration, readings[near], expected[near], terms))
    slope = series.slope(times_s[near])
    slope -= np.linalg.lstsq(state.jacobian.T, slope)[0] @ state.jacobian
    # The sensor's own slope has independent noise, so the product keeps only what both see.
    own = _Series(times_s[near], sizes[near], series.step_s).slope(times_s[near])
    agreement = mean_of(slope * own).estimate
    if (
        not agreement.value
        > 3 * agreement.uncertainty + 1e-18 * (rms(expected) / series.step_s) ** 2
    ):
        raise _TooSteadyError
    pull = mean_of(slope * state.residuals * state.problem.magnitude).estimate
    return state.calibration(), pull.value / agreement.value, pull.uncertainty / agreement.value
