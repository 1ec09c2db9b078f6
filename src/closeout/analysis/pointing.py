"""The pointing error indices of ECSS-E-ST-60-10C, and their statistical interpretations.

Attitudes give errors (`error_angles`), errors give an index (`index_series`), the index has a
size about an axis (`magnitudes`), and sizes give one figure (`run_value`, `bound`).
"""

from collections.abc import Iterator, Sequence
from typing import Literal, TypeAlias, get_args

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.spatial.transform import Rotation

from closeout.analysis.arrays import Array, Mask, Vector, Vectors
from closeout.analysis.errors import AnalysisError

__all__ = [
    "Index",
    "Interpretation",
    "bound",
    "error_angles",
    "index_series",
    "magnitudes",
    "run_value",
]

Index: TypeAlias = Literal["APE", "AKE", "MPE", "MKE", "RPE", "RKE", "PDE", "PRE"]
"""Absolute, mean or relative error of performance or of knowledge; drift; reproducibility."""
Interpretation: TypeAlias = Literal["ensemble", "temporal", "mixed"]
"""What a probability is taken over: the runs, the time, or both."""

# Windows that merely abut would hide a step that falls on their boundary.
_RELATIVE_WINDOWS_PER_LENGTH = 8


def error_angles(reference: Array, actual: Array) -> Vectors:
    """Return the rotation vectors, in radians and body axes, from `reference` to `actual`.

    Both are quaternions, shape (n, 4) or (4,). Target attitudes as the reference give the
    performance error, and estimates the knowledge error. An unusable quaternion gives NaN.
    """
    reference, actual = np.broadcast_arrays(np.atleast_2d(reference), np.atleast_2d(actual))
    size = np.einsum("ij,ij->i", reference, reference) * np.einsum("ij,ij->i", actual, actual)
    usable = np.isfinite(size) & (size > 0)
    angles = np.full((len(actual), 3), np.nan)
    if usable.any():
        turn = Rotation.from_quat(reference[usable]).inv() * Rotation.from_quat(actual[usable])
        angles[usable] = turn.as_rotvec()
    return angles


def index_series(
    index: Index,
    time_s: Array,
    errors: Array,
    *,
    window_s: float | None = None,
    separation_s: float | None = None,
    periods_s: Sequence[tuple[float, float]] | None = None,
) -> Array:
    """Return every value that an index takes, from errors of shape (n,) or (n, axes).

    `window_s` is the averaging time of every index but APE and AKE. `separation_s` is the time
    between the two windows of PDE and PRE. `periods_s` are the observation periods, by default
    the whole record as one: nothing outside them counts, and no window straddles two.
    """
    if index not in get_args(Index):
        raise AnalysisError(f"{index!r} is not an index: use {', '.join(get_args(Index))}")
    time_s, errors = np.asarray(time_s, float), np.asarray(errors, float)
    if not 0 < len(time_s) == len(errors) or not np.all(np.diff(time_s) > 0):
        raise AnalysisError("a pointing index needs one error for each time, and times that rise")
    periods = list(_periods(time_s, errors.reshape(len(errors), -1), periods_s))

    if index in ("APE", "AKE"):
        parts = [period.errors for period in periods]
    elif window_s is None or not window_s > 0:
        raise AnalysisError(f"{index} needs a window: the time over which the error is averaged")
    elif index in ("MPE", "MKE"):
        parts = [period.means(period.starts(window_s), window_s) for period in periods]
    elif index in ("RPE", "RKE"):
        parts = [period.departures(window_s) for period in periods]
    elif separation_s is None or not separation_s > 0:
        raise AnalysisError(f"{index} needs a separation: the time between its two windows")
    else:
        parts = [
            _changes(first, second, window_s, separation_s)
            for number, first in enumerate(periods)
            for second in ([first] if index == "PDE" else periods[number + 1 :])
        ]
    if not sum(map(len, parts)):
        raise AnalysisError(_nothing_fits(index, window_s, separation_s))
    return np.concatenate(parts).reshape(-1, *errors.shape[1:])


def magnitudes(series: Array, about: Literal["x", "y", "z", "total"] | Vector = "total") -> Array:
    """Return the size of each error: about one axis, in total, or of a line of sight.

    A vector names a line of sight in body axes. The result is then the angle through which that
    line is turned, so that a roll about it does not count.
    """
    if series.ndim == 1:
        return np.abs(series)
    if isinstance(about, str):
        chosen = series if about == "total" else series[:, ["xyz".index(about)]]
        return np.asarray(np.linalg.norm(chosen, axis=1))
    length = np.linalg.norm(about)
    if not length > 0:
        raise AnalysisError("a line of sight needs a direction: its vector is zero")
    across = np.linalg.norm(np.cross(series, about / length), axis=1)
    # Half the chord is sin(angle / 2) times the sine of the axis's angle from the line.
    half_chord = across / 2 * np.sinc(np.linalg.norm(series, axis=1) / (2 * np.pi))
    angles: Array = 2 * np.arcsin(np.minimum(np.abs(half_chord), 1))
    return angles


def run_value(
    sizes: Array, interpretation: Interpretation, probability: float, rng: np.random.Generator
) -> float:
    """Reduce one run to the value that is compared with the limit; NaN if any size is.

    Ensemble: the worst moment, and a fraction `probability` of the runs must pass. Temporal: the
    size kept for that fraction of the time, and every run must pass. Mixed: one moment drawn at
    random, which makes runs independent trials of exactly the probability that is asked for.
    """
    _check(interpretation, probability)
    if not np.isfinite(sizes).all():
        return float("nan")
    if interpretation == "mixed":
        return float(sizes[rng.integers(len(sizes))])
    return _quantile(sizes, probability if interpretation == "temporal" else 1.0)


def bound(runs: Sequence[Array], interpretation: Interpretation, probability: float) -> float:
    """Return the tightest limit that these runs meet. A size that is NaN counts as infinite."""
    _check(interpretation, probability)
    runs = [np.where(np.isnan(sizes), np.inf, sizes) for sizes in runs]
    if interpretation == "ensemble":
        return _quantile(np.array([sizes.max() for sizes in runs]), probability)
    if interpretation == "temporal":
        return max(_quantile(sizes, probability) for sizes in runs)
    # Each run is equally likely, however many samples it has.
    weights = np.concatenate([np.full(len(sizes), len(runs[0]) / len(sizes)) for sizes in runs])
    return _quantile(np.concatenate(runs), probability, weights)


def _check(interpretation: str, probability: float) -> None:
    if interpretation not in get_args(Interpretation):
        raise AnalysisError(
            f"{interpretation!r} is not an interpretation: use ensemble, temporal or mixed"
        )
    if not 0 < probability <= 1:
        raise AnalysisError(f"a probability lies above 0 and up to 1, not at {probability:g}")


def _quantile(values: Array, probability: float, weights: Array | None = None) -> float:
    """Return a value that occurred: interpolating could give a limit that too few samples meet."""
    return float(np.quantile(values, probability, method="inverted_cdf", weights=weights))


class _Period:
    """The samples of one observation period, joined by straight lines."""

    def __init__(self, time_s: Array, errors: Array) -> None:
        self.time_s, self.errors = time_s, errors
        self.slack_s = 4 * float(np.spacing(np.abs(time_s).max()))

    def starts(self, window_s: float) -> Array:
        return self.time_s[self.holds(self.time_s, window_s)]

    def holds(self, starts_s: Array, window_s: float) -> Mask:
        first, last = self.time_s[0] - self.slack_s, self.time_s[-1] + self.slack_s
        fits: Mask = (starts_s >= first) & (starts_s + window_s <= last)
        return fits

    def means(self, starts_s: Array, window_s: float) -> Array:
        if not len(starts_s):
            return self.errors[:0]
        steps = np.diff(self.time_s)[:, None]
        slopes = np.diff(self.errors, axis=0) / steps
        areas = (self.errors[1:] + self.errors[:-1]) * steps / 2
        integral = np.cumsum(areas, axis=0) - areas
        times = np.stack([starts_s, starts_s + window_s])
        before = np.clip(np.searchsorted(self.time_s, times) - 1, 0, len(steps) - 1)
        rest = (times - self.time_s[before])[..., None]
        ends = integral[before] + rest * (self.errors[before] + rest * slopes[before] / 2)
        means: Array = (ends[1] - ends[0]) / window_s
        return means

    def departures(self, window_s: float) -> Array:
        """Return samples less their window's mean, over evenly spread windows and the worst."""
        starts = self.starts(window_s)
        if not len(starts):
            return self.errors[:0]
        slots = np.floor((starts - starts[0]) * _RELATIVE_WINDOWS_PER_LENGTH / window_s)
        last = max(self.time_s[-1] - window_s, starts[0])
        spread = starts[np.unique(slots, return_index=True)[1]]
        starts = np.unique([*spread, last, *self._worst_starts(starts, window_s)])
        first = np.searchsorted(self.time_s, starts - self.slack_s)
        counts = np.searchsorted(self.time_s, starts + window_s + self.slack_s) - first
        if np.median(counts) < 2:
            raise AnalysisError(
                f"a window of {window_s:g} s holds one sample, so no motion shows in it: "
                "record the error more often"
            )
        members = np.arange(counts.sum()) + np.repeat(first - np.cumsum(counts) + counts, counts)
        departures: Array = self.errors[members]
        departures -= np.repeat(self.means(starts, window_s), counts, axis=0)
        return departures

    def _worst_starts(self, starts_s: Array, window_s: float) -> Array:
        """Return, for each axis, the window in which a sample is furthest from the mean."""
        ends = np.searchsorted(self.time_s, starts_s + window_s + self.slack_s)
        size = int((ends - np.arange(len(starts_s))).min())
        highest, negated_lowest = (
            maximum_filter1d(sign * self.errors, size, axis=0, origin=-(size // 2))[: len(starts_s)]
            for sign in (1, -1)
        )
        means = self.means(starts_s, window_s)
        worst: Array = starts_s[np.maximum(highest - means, negated_lowest + means).argmax(axis=0)]
        return worst


def _periods(
    time_s: Array, errors: Array, periods_s: Sequence[tuple[float, float]] | None
) -> Iterator[_Period]:
    previous_end = -np.inf
    for start, end in sorted([(time_s[0], time_s[-1])] if periods_s is None else periods_s):
        if start < previous_end:
            raise AnalysisError(f"two observation periods overlap at {start:g} s")
        inside = slice(np.searchsorted(time_s, start), np.searchsorted(time_s, end, "right"))
        if not len(time_s[inside]):
            raise AnalysisError(f"there is no sample from {start:g} s to {end:g} s")
        previous_end = end
        yield _Period(time_s[inside], errors[inside])


def _changes(first: _Period, second: _Period, window_s: float, separation_s: float) -> Array:
    starts = first.starts(window_s)
    starts = starts[second.holds(starts + separation_s, window_s)]
    return second.means(starts + separation_s, window_s) - first.means(starts, window_s)


def _nothing_fits(index: Index, window_s: float | None, separation_s: float | None) -> str:
    if window_s is None:
        return f"{index} needs at least one observation period"
    if index not in ("PDE", "PRE"):
        return f"no observation period is as long as the {window_s:g} s window of {index}"
    where = "one observation period" if index == "PDE" else "different observation periods"
    return f"{index} needs two windows of {window_s:g} s, {separation_s:g} s apart, in {where}"
