"""The Allan deviation plot."""

from __future__ import annotations

from matplotlib.figure import Figure

from closeout.records.errors import shortened
from closeout.studies.allan import NoiseStudy
from closeout.studies.plots.style import new_figure


def allan_figure(study: NoiseStudy) -> Figure:
    """Return each channel's curve, bounds and fit, with a panel for each unit."""
    units = list(dict.fromkeys(unit.text for unit in study.units.values()))
    figure = new_figure(len(units), height_in=0.6 + 3 * len(units))
    panels = dict(zip(units, figure.axes, strict=True))
    for name, each in study.channels.items():
        axes = panels[study.units[name].text]
        # A legend hides a label that starts with an underscore, but not one after a space.
        (dots,) = axes.loglog(each.tau_s, each.deviation, ".", label=f" {shortened(name, 24)}")
        colour, fitted = dots.get_color(), each.tau_s >= each.fitted_from_s
        axes.fill_between(each.tau_s, each.low, each.high, color=colour, alpha=0.15, linewidth=0)
        axes.plot(each.tau_s[fitted], each.fitted[fitted], color=colour, linewidth=0.9)
    for unit, axes in panels.items():
        axes.set(xlabel="Averaging time (s)", ylabel=f"Allan deviation ({unit or 'as logged'})")
        axes.set_title(
            f"Points: measured, with {100 * study.confidence:g} % bounds. Lines: fitted."
        )
        axes.title.set_fontsize(8)
        axes.legend(fontsize=8, frameon=False, ncols=3, loc="upper right")
    return figure
