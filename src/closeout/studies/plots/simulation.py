"""Plots of a simulated run, and of a campaign's results."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from closeout.analysis.arrays import Array, Mask
from closeout.analysis.simulation import History, Metric
from closeout.records.limits import Limit
from closeout.records.units import parse_unit
from closeout.studies.plots.style import COLOURS, new_figure
from closeout.studies.simulation import Flights, Replay

_BUCKETS = 700
_MAX_PANELS = 6
_GREY, _PALE = "#666666", "#AAAAAA"


def run_figure(flown: Replay) -> Figure:
    """Return the rates, the error from the target, the wheels' momentum and the coils' dipole."""
    history, craft = _history(flown), flown.simulation.spacecraft
    panels = {"Rate, °/s": np.degrees(history.rate_rad_s)}
    panels |= _errors_from_target(flown)
    if craft.wheels and history.wheel_momentum_nms.any():
        panels["Wheel momentum,\nmN·m·s"] = 1e3 * history.wheel_momentum_nms
    if history.dipole_am2.any():
        panels["Dipole, A·m²"] = history.dipole_am2
    if history.propellant_kg.any():
        panels["Propellant used, g"] = 1e3 * history.propellant_kg
    figure = new_figure(len(panels), height_in=0.9 + 1.15 * len(panels), sharex=True)
    for axes, (label, series) in zip(figure.axes, panels.items(), strict=True):
        _draw(axes, history.time_s, series)
        axes.set_ylabel(label)
        if "error" in label and np.nanmax(series) > 30 * np.nanmedian(series) > 0:
            axes.set_yscale("log")
    _mark_time(figure, flown)
    return figure


def _errors_from_target(flown: Replay) -> dict[str, Array]:
    """A mode that aims one axis leaves the turn about it free, and an idle one aims nothing."""
    history, panels = _history(flown), dict[str, Array]()
    records, modes = flown.simulation.record.modes.values(), flown.simulation.case().modes
    for number, (record, mode) in enumerate(zip(records, modes, strict=True)):
        during = history.mode == number
        if record.point and record.law != "idle" and during.any():
            signal = "attitude error" if record.align else "pointing error"
            metric = Metric(signal=signal, axis=mode.guidance.point.axis)
            panel = panels.setdefault(f"{signal.capitalize()}, °", np.full(len(during), np.nan))
            panel[during] = np.degrees(metric.sizes(metric.series(history)))[during]
    return panels


def knowledge_figure(flown: Replay) -> Figure:
    """Return the filter's error about each body axis, inside its own 3σ bounds."""
    history = _history(flown)
    errors, bounds = (
        np.degrees(history.knowledge_error_rad),
        3 * np.degrees(history.knowledge_sd_rad),
    )
    figure = new_figure(3, height_in=4.2, sharex=True)
    for axis, axes in enumerate(figure.axes):
        time_s, bound = _thinned(history.time_s, bounds[:, axis])
        label = "The filter's 3σ"
        axes.fill_between(time_s, -bound, bound, color=COLOURS[5], alpha=0.35, lw=0, label=label)
        _draw(axes, history.time_s, errors[:, axis])
        # The first moments, before the filter has settled, would flatten all the rest.
        settled = np.abs(errors[len(errors) // 10 :, axis])
        reach = max(1.3 * np.quantile(bounds[:, axis], 0.9), 1.1 * settled.max())
        axes.set_ylim(-reach or -1, reach or 1)
        axes.set_ylabel(f"Error about {'xyz'[axis]}, °")
    _mark_time(figure, flown)
    return figure


def results_figure(flown: Replay, limits: Mapping[str, Limit]) -> Figure:
    """Return the signal behind each result, in colour where it counts."""
    history, simulation = _history(flown), flown.simulation
    metrics = list(simulation.metrics(flown.campaign.run(flown.number)).items())[:_MAX_PANELS]
    figure = new_figure(len(metrics), height_in=0.9 + 1.3 * len(metrics), sharex=True)
    for axes, (name, metric) in zip(figure.axes, metrics, strict=True):
        unit = simulation.signal_unit(name)
        sizes, counts = (
            metric.sizes(metric.series(history)) / parse_unit(unit).scale,
            metric.counts(history),
        )
        if metric.take == "final":
            counts = counts & (np.cumsum(counts) == counts.sum())
            axes.plot(history.time_s[counts], sizes[counts], "o", color=COLOURS[0], clip_on=False)
        if not counts.all():
            axes.plot(*_thinned(history.time_s, sizes), color=_PALE, lw=0.8, label="Not counted")
        _draw(axes, history.time_s, np.where(counts, sizes, np.nan))
        plain = metric.index in ("APE", "AKE") and metric.take != "settling time"
        for bound in _bounds(limits.get(name), unit) if plain else ():
            axes.axhline(bound, color=COLOURS[1], ls="--", lw=1, label="Limit")
        if counts.any() and sizes.min() >= 0 and sizes.max() > 20 * sizes[counts].max() > 0:
            axes.set_yscale("log")
            axes.set_ylim(bottom=sizes[counts].max() / 100)
        axes.set_title(
            name if metric.signal in name else f"{name}: the {metric.signal}",
            loc="left",
            fontsize=9,
        )
        axes.set_ylabel(unit)
    _mark_time(figure, flown)
    return figure


def histogram_figure(flights: Flights, limits: Mapping[str, Limit]) -> Figure:
    """Return each result's spread over the runs, with its limit."""
    results, units = list(flights.results.items())[:_MAX_PANELS], flights.simulation.units
    columns = min(len(results), 2)
    rows = math.ceil(len(results) / columns)
    figure = new_figure(rows, columns, height_in=0.4 + 1.8 * rows)
    for axes, (name, values) in zip(figure.axes, results, strict=False):
        known, bounds = values[np.isfinite(values)], _bounds(limits.get(name), units[name])
        if known.size:
            span, count = np.array([*known, *bounds]), min(60, 10 + len(known) // 3)
            if _is_wide(span):
                axes.set_xscale("log")
                edges = np.geomspace(0.999 * span.min(), 1.001 * span.max(), count + 1)
            else:
                edges = np.histogram_bin_edges(span, count)
            axes.hist(known, edges.tolist(), color=COLOURS[0], edgecolor="white", lw=0.5)
        for bound in bounds:
            axes.axvline(bound, color=COLOURS[1], ls="--", lw=1.2, label="Limit")
        if missing := len(values) - len(known):
            axes.set_title(
                f"{missing} of {len(values)} runs failed to give one", color=COLOURS[1], fontsize=9
            )
        axes.set_xlabel(", ".join(filter(None, (name, units[name]))))
        axes.set_ylabel("Runs")
        axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    for spare in figure.axes[len(results) :]:
        spare.set_visible(False)
    _add_legend(figure)
    return figure


def variants_figure(
    values: Mapping[str, Array], good: Mapping[str, Mask], label: str, bound: float
) -> Figure:
    """Return a result of each run of each variant, beside a bound. A cross is a run with none."""
    figure = new_figure(height_in=0.9 + 0.17 * len(values))
    (axes,) = figure.axes
    for row, (name, runs) in enumerate(values.items()):
        colour = COLOURS[0] if good[name].all() else COLOURS[1]
        axes.plot(runs, np.full(len(runs), row), "o", color=colour, markersize=3.5)
        if np.isnan(runs).any():
            axes.plot(0.99, row, "x", color=colour, transform=axes.get_yaxis_transform())
    axes.axvline(bound, color=COLOURS[1], ls="--", lw=1.2)
    if _is_wide(np.concatenate([[bound], *values.values()])):
        axes.set_xscale("log")
    axes.set_yticks(range(len(values)), list(values))
    axes.set_ylim(len(values) - 0.5, -0.5)
    axes.set_xlabel(label)
    return figure


def run_figures(flown: Replay, limits: Mapping[str, Limit]) -> dict[str, Figure]:
    """Return the plots that a run has, by what they show."""
    if flown.history is None:
        return {}
    figures = {"results": results_figure(flown, limits)} if flown.results else {}
    figures["motion"] = run_figure(flown)
    if flown.simulation.case().filter:
        figures["knowledge"] = knowledge_figure(flown)
    return figures


def _is_wide(values: Array) -> bool:
    """Return whether values need a logarithmic axis."""
    return bool(np.nanmax(values) > 30 * np.nanmin(values) > 0)


def _bounds(limit: Limit | None, unit: str) -> list[float]:
    return [bound.si / parse_unit(unit).scale for bound in limit.bounds] if limit else []


def _history(flown: Replay) -> History:
    assert flown.history is not None
    return flown.history


def _thinned(time_s: Array, series: Array) -> tuple[Array, Array]:
    """Keep the least and the greatest sample of each stretch, so that no peak is lost."""
    width = len(series) // _BUCKETS
    if width < 3:
        return time_s, series
    starts = np.arange(0, len(series) - width + 1, width)
    stretches = series[: len(starts) * width].reshape(-1, width)
    ends = [starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)]
    kept = np.unique(np.concatenate([*ends, np.arange(starts[-1] + width - 1, len(series))]))
    return time_s[kept], series[kept]


def _draw(axes: Axes, time_s: Array, series: Array) -> None:
    if series.ndim == 1:
        axes.plot(*_thinned(time_s, series), color=COLOURS[0], lw=0.8)
        return
    # The busiest component goes underneath, where it cannot hide the others.
    layers = np.argsort(np.argsort(-np.abs(np.diff(series, axis=0)).sum(axis=0)))
    for letter, component, layer in zip("xyz", series.T, layers, strict=True):
        axes.plot(
            *_thinned(time_s, component), lw=0.7, alpha=0.8, zorder=2 + layer / 10, label=letter
        )


def _mark_time(figure: Figure, flown: Replay) -> None:
    """Shade the eclipses, and name the modes where they start."""
    history, names = _history(flown), list(flown.simulation.record.modes)
    dark = np.flatnonzero(np.diff(history.sunlit < 0.5, prepend=False, append=False)).reshape(-1, 2)
    changes = np.flatnonzero(np.diff(history.mode)) + 1
    for axes in figure.axes:
        for first, end in dark:
            span = history.time_s[[first, end - 1]]
            axes.axvspan(*span, color="#000000", alpha=0.07, lw=0, label="Eclipse")
        for change in changes:
            axes.axvline(history.time_s[change], color=_GREY, ls=":", lw=0.9)
    last = figure.axes[-1]
    starts = [
        f"{names[int(history.mode[i])]} from {history.time_s[i]:,.0f} s" for i in (0, *changes)
    ]
    last.set_xlabel(f"Time, s ({'; '.join(starts)})" if len(names) > 1 else "Time, s", wrap=True)
    last.set_xlim(0, history.time_s[-1])
    _add_legend(figure)


def _add_legend(figure: Figure) -> None:
    """Name each kind of line once, above the panels, where it covers nothing."""
    named = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if named:
        figure.legend(
            named.values(), named, loc="outside upper right", ncols=4, fontsize=8, frameon=False
        )
