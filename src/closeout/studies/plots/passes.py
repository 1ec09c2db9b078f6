"""Passes on the sky, and against the node's local time."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from closeout.analysis.environment import iso_utc
from closeout.analysis.passes import NodeTimePasses, look_angles
from closeout.studies.optics.passes import PassPlan
from closeout.studies.plots.style import COLOURS, new_figure

_MOST_TRACKS = 300
_MOST_LABELS = 12
_LIGHTINGS = (("station lit", COLOURS[4]), ("station dark", COLOURS[5]), ("both dark", COLOURS[0]))


def sky_figure(plan: PassPlan) -> Figure:
    figure = new_figure(height_in=4.6, subplot_kw={"projection": "polar"})
    sky: Any = figure.axes[0]
    sky.set_theta_zero_location("N")
    sky.set_theta_direction(-1)
    sky.set_ylim(0, 90 - min(np.degrees(plan.site.min_elevation_rad), 0))
    sky.set_yticks([30, 60], ["60°", "30°"], size=7, color="grey")
    sky.set_rlabel_position(0)
    sky.set_xticks(np.radians([0, 90, 180, 270]), list("NESW"))
    tracks = {}
    for number, found in enumerate(plan.passes[:_MOST_TRACKS]):
        lighting = plan.lightings[number]
        times = np.linspace(found.rise_utc_s, found.set_utc_s, 120)
        azimuth, elevation, _ = look_angles(plan.orbit, plan.site.station, times)
        zenith, kind = 90 - np.degrees(elevation), lighting.station_dark + lighting.dark
        label, colour = _LIGHTINGS[kind]
        (tracks[label],) = sky.plot(
            azimuth, zenith, "o-", color=colour, lw=1, ms=3.5, markevery=[0], clip_on=False
        )
        if len(plan.passes) <= _MOST_LABELS:
            # Labels stand at different places along their tracks, so that neighbours stay apart.
            at, rise = 35 + 17 * (number % 4), iso_utc(found.rise_utc_s)[5:16].replace("T", " ")
            box = {"color": "white", "alpha": 0.8, "pad": 0.5}
            sky.text(azimuth[at], zenith[at], rise, size=7, ha="center", bbox=box)
    if tracks:
        figure.legend(tracks.values(), tracks, loc="outside right upper", frameon=False, fontsize=8)
    shown = f"The first {_MOST_TRACKS} passes" if len(plan.passes) > _MOST_TRACKS else "Passes"
    sky.set_title(f"{shown}; a dot marks each rise", fontsize=9)
    return figure


def window_figure(results: list[NodeTimePasses]) -> Figure:
    figure = new_figure(1, 2)
    counts, peaks = figure.axes
    hours = [result.local_time_s / 3600 for result in results]
    for label, cases, colour in (
        ("all", [result.passes for result in results], COLOURS[4]),
        ("both dark", [result.dark_passes for result in results], COLOURS[0]),
    ):
        numbers = np.array([list(map(len, each)) for each in cases])
        counts.fill_between(
            hours, numbers.min(axis=1), numbers.max(axis=1), color=colour, alpha=0.2
        )
        counts.plot(hours, numbers.mean(axis=1), "o-", ms=3, color=colour, label=label)
    for hour, result in zip(hours, results, strict=True):
        angles = [each.max_elevation_rad for case in result.dark_passes for each in case]
        peaks.plot([hour] * len(angles), np.degrees(angles), "_", color=COLOURS[0], alpha=0.4)
    counts.set(ylabel="Passes: mean and range", ylim=(0, None))
    figure.legend(loc="outside upper left", ncols=2, frameon=False, fontsize=8)
    peaks.set(ylabel="Peak elevation of dark passes, deg", ylim=(0, 90))
    for axes in figure.axes:
        axes.set_xlabel("Local time of the ascending node, h")
    return figure
