"""The noise of a sensor, from a log of it at rest."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from closeout.analysis.allan import NoiseAnalysis, NoiseTerm, analyse_noise
from closeout.records.errors import InputError
from closeout.records.runs import Table
from closeout.records.tables.headers import log_unit
from closeout.records.tables.log import Column, Log
from closeout.records.units import Unit
from closeout.studies import rest_log
from closeout.studies.faults import blamed_on
from closeout.studies.progress import progress

__all__ = ["TERMS", "NoiseStudy", "study_noise"]

TERMS = {"random_walk": "{}/Hz^0.5", "bias_instability": "{}", "rate_random_walk": "{}/s^0.5"}
"""Each noise term, and its unit from that of the readings."""


@dataclass(frozen=True)
class NoiseStudy:
    """The analysis of each channel of a log, in that channel's unit."""

    rate_hz: float
    samples: int
    confidence: float
    channels: Mapping[str, NoiseAnalysis]
    units: Mapping[str, Unit]
    warnings: tuple[str, ...]

    def term(self, channel: str, term: str) -> tuple[NoiseTerm, str]:
        """Return one of `TERMS` for a channel, with its unit."""
        unit = TERMS[term].format(self.units[channel].text)
        return getattr(self.channels[channel], term), unit

    def worst(self, term: str) -> tuple[NoiseTerm, str]:
        """Return the largest of one of `TERMS` among the channels, which must be of one kind."""
        first, *others = self.units.values()
        if not all(first.shares_dimension(other) for other in others):
            raise InputError("the columns differ in kind", "Choose those of one sensor.")
        channel = max(
            self.channels, key=lambda c: self.term(c, term)[0].value * self.units[c].scale
        )
        return self.term(channel, term)

    def tables(self) -> list[Table]:
        """Return the curves with their bounds, then the terms."""
        curves = [
            (name, f"{tau:.4g}", *(f"{value:.4g}" for value in values))
            for name, each in self.channels.items()
            for tau, *values in zip(each.tau_s, each.deviation, each.low, each.high, strict=True)
        ]
        terms = [
            (name, *(_shown(*self.term(name, key)) for key in TERMS)) for name in self.channels
        ]
        return [
            Table(
                title=f"Overlapping Allan deviation, with {100 * self.confidence:g} % bounds",
                header=("Column", "τ (s)", "Deviation", "Low", "High"),
                rows=tuple(curves),
            ),
            Table(
                title=f"Noise terms, from {self.samples:,} samples at {self.rate_hz:.6g} Hz",
                header=("Column", *(key.replace("_", " ").capitalize() for key in TERMS)),
                rows=tuple(terms),
            ),
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "rate_hz": self.rate_hz,
            "samples": self.samples,
            "confidence": self.confidence,
            "channels": [self._channel_json(name) for name in self.channels],
            "warnings": list(self.warnings),
        }

    def _channel_json(self, name: str) -> dict[str, Any]:
        analysis = self.channels[name]
        curves = ("tau_s", "deviation", "low", "high", "degrees_of_freedom", "fitted")
        terms = {key: self.term(name, key) for key in TERMS}
        return {
            "name": name,
            "unit": self.units[name].text,
            **{key: getattr(analysis, key).tolist() for key in curves},
            **{
                key: {**vars(term), "unit": unit, "upper_bound": not term.resolved}
                for key, (term, unit) in terms.items()
            },
        }


def _shown(term: NoiseTerm, unit: str) -> str:
    if term.uncertainty is None:
        return f"below {term.value:.3g} {unit}"
    return f"{term.value:.4g} ± {term.uncertainty:.2g} {unit}"


def study_noise(
    log: Log,
    *,
    rate_hz: float | None = None,
    columns: str | None = None,
    time: str | None = None,
    unit: str | None = None,
    counts_per_unit: float = 1.0,
    start_s: float = 0.0,
    end_s: float | None = None,
    confidence: float = 0.95,
) -> NoiseStudy:
    """Analyse the named columns, or every one that is neither a clock nor a counter."""
    if not (0 < counts_per_unit < np.inf and (rate_hz is None or 0 < rate_hz < np.inf)):
        raise InputError("a sample rate or a count per unit must be a positive number")
    warnings: list[str] = []
    clock = log.column(time) if time else log.time_column()
    chosen = log.named(columns) if columns else rest_log.varying_columns(log, clock, warnings)
    for column in chosen:
        rest_log.require_readable(log, column)
    log = log.in_time_order(clock) if clock else log
    log = log.complete(chosen)
    rate_hz = rest_log.sample_rate(log, clock, rate_hz, warnings)

    seconds, slack_s = np.arange(len(log)) / rate_hz, 0.01 / rate_hz
    kept = (seconds >= start_s - slack_s) & (
        seconds <= (np.inf if end_s is None else end_s) + slack_s
    )
    if not kept.any():
        message = f"no sample lies between the start and the end: the log lasts {seconds[-1]:g} s"
        raise InputError(message, place=log.place)
    readings = log.values(chosen)[kept] / counts_per_unit
    rest_log.require_still(log, chosen, readings, seconds[kept])

    channels, units = {}, {}
    with progress("Allan deviation, channels", len(chosen)) as advance:
        for column, values in zip(chosen, readings.T, strict=True):
            name = column.name + (f" #{column.index + 1}" if column.name in channels else "")
            with blamed_on(f"the column `{name}`", log.place):
                units[name] = _unit(column, unit, counts_per_unit)
                channels[name] = analyse_noise(values, rate_hz, confidence)
            advance(1)
    warnings += [
        f"the curve of `{name}` has a shape that the three terms cannot follow, such as a hump "
        "from vibration or a drift with temperature. Look at its plot before using them."
        for name, analysis in channels.items()
        if not analysis.follows_model
    ]
    return NoiseStudy(
        rate_hz, len(readings), confidence, channels, units, (*log.notes(), *warnings)
    )


def _unit(column: Column, given: str | None, counts_per_unit: float) -> Unit:
    own = log_unit(column.unit if column.unit and counts_per_unit == 1 else "")
    unit = own if given is None else log_unit(given)
    if any(own.dimension) and (own.dimension, own.scale) != (unit.dimension, unit.scale):
        raise InputError(
            f"its header says {own}, not {unit}", "Correct one, or name other columns."
        )
    if counts_per_unit != 1 and not unit.text:
        raise InputError("counts per unit need that unit", "Add --unit.")
    # Noise is a difference, so a scale's zero does not count.
    return unit._replace(text="K", offset=0.0) if unit.offset and unit.scale == 1 else unit
