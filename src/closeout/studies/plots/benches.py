"""Plots of a rotating bench, an air-bearing trial and a coil lookup."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from closeout.analysis.coil_lookup import CoilLookup
from closeout.analysis.uncertainty import Combined
from closeout.records.errors import shortened
from closeout.studies.plots.style import new_figure

if TYPE_CHECKING:
    from closeout.studies.air_bearing import ScaledTrial


def rate_bench_figure(rates: Sequence[Combined]) -> Figure:
    """Return the expanded uncertainty and its two parts, against the rate."""
    figure = new_figure()
    (axes,) = figure.axes
    rates = sorted(rates, key=lambda rate: rate.value)
    speeds = np.degrees([rate.value for rate in rates])
    axes.plot(speeds, np.degrees([rate.expanded for rate in rates]), "o-", ms=4, label="Combined")
    for name, label in (("scatter", "Type A: scatter"), ("pitch", "Type B: gear")):
        parts = [r.coverage_factor * abs(r.contributions[name].uncertainty) for r in rates]
        axes.plot(speeds, np.degrees(parts), ".--", linewidth=1, label=label)
    axes.set(xlabel="Rate (deg/s)", ylabel="Uncertainty at 95 % (deg/s)", ylim=(0, None))
    axes.legend(fontsize=8, frameon=False)
    return figure


def scaled_trial_figure(scaled: ScaledTrial) -> Figure:
    """Return the field and the rate along the orbit."""
    figure = new_figure(2, height_in=3.8, sharex=True)
    field, rate = figure.axes
    field.plot(scaled.orbits, scaled.field_t * 1e6, linewidth=1)
    field.set(ylabel="Field (µT)", ylim=(0, None))
    rate.plot(scaled.orbits, np.degrees(scaled.rate_rad_s))
    needed = scaled.orbits_needed.si
    reached = f"Slowed after {needed:.4g} orbits"
    rate.axvline(needed, color="black", linestyle="--", linewidth=0.8, label=reached)
    rate.set(xlabel="Orbits", ylabel="Rate (deg/s)", ylim=(0, None))
    rate.legend(fontsize=8, frameon=False, loc="lower left")
    return figure


def lookup_figure(lookup: CoilLookup, names: Sequence[str]) -> Figure:
    """Return the field that each coil adds, against its current."""
    figure = new_figure(1, len(names), sharey=True)
    tables = zip(figure.axes, names, lookup.currents_a, lookup.fields_t, strict=True)
    for axes, name, currents, fields in tables:
        axes.plot(currents * 1e3, fields * 1e6, ".-", linewidth=1, label=list("xyz"))
        axes.set_xlabel(f"{shortened(name, 20)} (mA)")
    figure.axes[0].set_ylabel("Field added (µT)")
    figure.axes[0].legend(fontsize=8, frameon=False)
    return figure
