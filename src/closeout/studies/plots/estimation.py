"""What a filter believed over a log."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from closeout.analysis.estimation import REJECTED, RESTARTED
from closeout.studies.plots.style import COLOURS, new_figure
from closeout.studies.replay.results import Replay

_MOST_POINTS = 4000


def replay_figure(replay: Replay) -> Figure:
    """Return the attitude, its standard deviations, the bias, and the samples not simply used."""
    estimate, time_s = replay.estimate, replay.log.time_s - replay.log.time_s[0]
    shown = slice(None, None, 1 + len(time_s) // _MOST_POINTS)
    figure = new_figure(4, sharex=True, height_in=7.0, height_ratios=[3, 3, 3, 1])
    attitude, spread, bias, events = figure.axes
    attitude.plot(time_s[shown], estimate.attitude[shown], lw=0.9, label=["x", "y", "z", "w"])
    attitude.set_ylabel("Quaternion")
    spread.semilogy(time_s[shown], np.degrees(estimate.attitude_sd_rad[shown]), lw=0.9)
    spread.set_ylabel("Attitude σ (deg)")
    spread.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
    spread.yaxis.set_major_formatter("{x:g}")
    spread.yaxis.set_minor_formatter(NullFormatter())

    means = np.degrees(estimate.bias_rad_s[shown])
    bounds = 3 * np.degrees(estimate.bias_sd_rad_s[shown])
    for mean, bound, colour in zip(means.T, bounds.T, COLOURS, strict=False):
        bias.plot(time_s[shown], mean, lw=0.9, color=colour)
        bias.fill_between(time_s[shown], mean - bound, mean + bound, color=colour, alpha=0.2, lw=0)
    # The first, wide bounds would flatten all the rest.
    reach = 1.5 * np.max(np.abs(means[-1]) + bounds[-1])
    bias.set(ylabel="Gyro bias ± 3σ (deg/s)", ylim=(-reach, reach) if reach else None)

    for code, marker, label in ((REJECTED, "|", "rejected"), (RESTARTED, "o", "start")):
        rows, sensors = np.nonzero(estimate.outcomes == code)
        events.plot(time_s[rows], sensors, marker, color="black", markersize=4, label=label)
    names = list(replay.log.sensors)
    events.set_yticks(range(len(names)), names)
    events.set(ylim=(-0.6, len(names) - 0.4), xlabel="Time from the first row (s)")
    figure.legend(loc="outside upper center", ncols=6, frameon=False, fontsize="small")
    return figure
