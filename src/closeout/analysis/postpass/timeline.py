"""Logs on one clock: interpolation that never bridges a gap."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from closeout.analysis.arrays import Array, Mask
from closeout.analysis.environment import iso_utc
from closeout.analysis.errors import AnalysisError

_GAP_STEPS = 2.5
# POSIX seconds in a double are this coarse.
_SAME_INSTANT_S = 1e-6


@dataclass(frozen=True)
class Series:
    """A log: rows of values (n, k) at rising times."""

    name: str
    utc_s: Array
    values: Array
    longest_step_s: float | None = None
    """A longer step between samples is a gap. By default, 2.5 times the usual step."""

    def __post_init__(self) -> None:
        if len(self.utc_s) < 2 or not np.all(np.diff(self.utc_s) > 0):
            raise AnalysisError(f"the {self.name} log needs at least two samples, at rising times.")

    @property
    def span(self) -> str:
        return f"{iso_utc(self.utc_s[0])} to {iso_utc(self.utc_s[-1])}"

    def covers(self, utc_s: Array) -> Mask:
        """Return which times are on a sample, or between two with no gap."""
        steps = np.diff(self.utc_s)
        longest = self.longest_step_s or _GAP_STEPS * np.median(steps)
        before = np.clip(np.searchsorted(self.utc_s, utc_s) - 1, 0, len(steps) - 1)
        since, until = utc_s - self.utc_s[before], self.utc_s[before + 1] - utc_s
        on_sample = np.minimum(np.abs(since), np.abs(until)) <= _SAME_INSTANT_S
        return np.asarray(on_sample | ((since > 0) & (until > 0) & (steps[before] <= longest)))

    def at(self, utc_s: Array) -> Array:
        """Return the values interpolated linearly, and NaN in gaps and beyond the ends."""
        values = np.column_stack([np.interp(utc_s, self.utc_s, each) for each in self.values.T])
        return np.where(self.covers(utc_s)[:, None], values, np.nan)


def shared_samples(clock: Series, *others: Series) -> Mask:
    """Return which of the clock's samples every other log covers."""
    shared = np.ones(len(clock.utc_s), dtype=bool)
    for other in others:
        if other.utc_s[0] > clock.utc_s[-1] or other.utc_s[-1] < clock.utc_s[0]:
            raise AnalysisError(
                f"the {clock.name} and {other.name} logs do not overlap in time: they run from "
                f"{clock.span} and from {other.span}. Check that they are of one pass, and each "
                "one's time zone and time scale."
            )
        shared &= other.covers(clock.utc_s)
    if np.count_nonzero(shared) < 3:
        spans = "; ".join(f"{each.name} {each.span}" for each in (clock, *others))
        raise AnalysisError(
            f"the logs do not overlap in time outside their gaps ({spans}). "
            "Check their time scales, or allow longer gaps."
        )
    return shared
