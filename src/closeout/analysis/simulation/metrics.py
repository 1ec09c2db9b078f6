"""Reducing a run to one number: a signal, a part of the run, an index and a statistic."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.random import Generator

from closeout.analysis.arrays import Array, Mask, Vector
from closeout.analysis.errors import AnalysisError
from closeout.analysis.pointing import Index, Interpretation, index_series, magnitudes, run_value
from closeout.analysis.simulation.history import History
from closeout.analysis.simulation.packing import Vector3, direction
from closeout.analysis.simulation.signals import SIGNALS

Statistic: TypeAlias = Literal["max", "min", "mean", "rms", "final", "settling time"]

_SLACK_S = 1e-6


@dataclass(frozen=True, kw_only=True)
class Metric:
    """One number from each run."""

    signal: str
    axis: Vector3 = (0.0, 0.0, 1.0)
    """The body axis of a pointing error, a Sun angle or an elevation."""
    about: Literal["x", "y", "z", "total"] | Vector = "total"

    mode: int | None = None
    """Only this mode counts, and times are from its start."""
    after_s: float = 0.0
    before_s: float = math.inf
    during: Literal["sunlight", "eclipse"] | None = None
    below_altitude_m: float = math.inf

    index: Index = "APE"
    window_s: float | None = None
    separation_s: float | None = None

    take: Statistic = "max"
    threshold: float = 0.0
    """What the signal must get below, and stay below, to have settled."""
    interpretation: Interpretation = "ensemble"
    time_fraction: float = 1.0
    """The probability of the temporal interpretation."""

    def __post_init__(self) -> None:
        if self.signal not in SIGNALS:
            raise AnalysisError(f"there is no signal {self.signal!r}: use {', '.join(SIGNALS)}")
        direction(self.axis, f"the axis of the {self.signal}")

    @property
    def unit(self) -> str:
        return "s" if self.take == "settling time" else SIGNALS[self.signal].unit

    def series(self, history: History) -> Array:
        """Return the signal over the whole run."""
        return SIGNALS[self.signal].series(history, np.asarray(self.axis, float))

    def sizes(self, series: Array) -> Array:
        """Return what is judged of each sample of a series."""
        signed = SIGNALS[self.signal].signed and self.index in ("APE", "AKE", "MPE", "MKE")
        return series if signed else magnitudes(series, self.about)

    def counts(self, history: History) -> Mask:
        """Return which samples count."""
        elapsed_s = history.time_s - self._start_s(history)
        chosen: Mask = (elapsed_s >= self.after_s - _SLACK_S) & (
            elapsed_s <= self.before_s + _SLACK_S
        )
        if self.mode is not None:
            chosen &= history.mode == self.mode
        if self.during:
            chosen &= (history.sunlit >= 0.5) == (self.during == "sunlight")
        if self.below_altitude_m < math.inf:
            chosen &= Metric(signal="altitude").series(history) < self.below_altitude_m
        return chosen

    def measure(self, history: History, rng: Generator) -> float:
        """Return the number, or raise `AnalysisError` where the run does not give one.

        `rng` picks the moment of the mixed interpretation.
        """
        chosen, series = self.counts(history), self.series(history)
        if not chosen.any():
            raise AnalysisError("no moment of the run meets its conditions")
        if self.index in ("APE", "AKE"):
            sizes = self.sizes(series[chosen])
        else:
            sizes = self.sizes(self._indexed(history.time_s, series, chosen))
        if self.take == "settling time":
            return self._settling_s(history.time_s[chosen], sizes) - self._start_s(history)
        if self.take == "max":
            return run_value(sizes, self.interpretation, self.time_fraction, rng)
        if self.take == "rms":
            return math.sqrt(np.mean(sizes**2))
        return float(sizes[-1] if self.take == "final" else getattr(np, self.take)(sizes))

    def _start_s(self, history: History) -> float:
        if self.mode is None:
            return 0.0
        return float(history.time_s[np.argmax(history.mode == self.mode)])

    def _indexed(self, time_s: Array, series: Array, chosen: Mask) -> Array:
        """Each unbroken stretch of chosen samples is one observation period."""
        edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False))
        periods = [(time_s[first], time_s[end - 1]) for first, end in edges.reshape(-1, 2)]
        return index_series(
            self.index,
            time_s,
            series,
            window_s=self.window_s,
            separation_s=self.separation_s,
            periods_s=periods,
        )

    def _settling_s(self, time_s: Array, sizes: Array) -> float:
        outside = np.flatnonzero(~(sizes < self.threshold))
        if outside.size and outside[-1] == len(sizes) - 1:
            raise AnalysisError("it had not settled by the end")
        return float(time_s[outside[-1] + 1 if outside.size else 0])
