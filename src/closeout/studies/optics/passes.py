"""Passes over a station: of one orbit, and of every orbit in a launch window."""

from __future__ import annotations

import csv
import io
import math
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from closeout.analysis.environment import EARTH_RADIUS_M, Orbit, TleOrbit, iso_utc
from closeout.analysis.errors import AnalysisError
from closeout.analysis.passes import (
    Lighting,
    NodeTimePasses,
    Pass,
    Station,
    find_passes,
    lighting_of,
    passes_by_node_time,
)
from closeout.analysis.passes.lighting import CIVIL_DUSK_RAD
from closeout.analysis.passes.search import check_span
from closeout.records.errors import counted
from closeout.records.tle import nearest_element_set, read_element_sets
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.optics.hardware import si_or
from closeout.studies.optics.summary import Summary, degrees
from closeout.studies.progress import progress

_NODE_TIMES = 9
_PASSES_AT_A_TIME = 1000
_COLUMNS = (
    *("rise", "culmination", "set", "duration_s", "max_elevation_deg", "rise_azimuth_deg"),
    *("set_azimuth_deg", "min_range_km", "max_range_km", "peak_slew_deg_s", "sun_elevation_deg"),
    *("station_dark", "satellite_dark", "shadow_share", "cut_short"),
)


@dataclass(frozen=True)
class Site:
    """A station, and what it counts as a pass and as darkness."""

    station: Station
    min_elevation_rad: float = 0.0
    dusk_rad: float = CIVIL_DUSK_RAD

    def __post_init__(self) -> None:
        if not abs(self.dusk_rad) <= math.pi / 2:
            raise AnalysisError("the Sun's elevation at dusk must be between -90° and 90°.")


@dataclass(frozen=True)
class PassPlan:
    orbit: Orbit
    site: Site
    passes: list[Pass]
    lightings: list[Lighting]


def load_site(ledger: Ledger, name: str) -> Site:
    record = ledger.model("stations", name)
    with blamed_on(name, record.place):
        station = Station(*map(ledger.si, (record.latitude, record.longitude, record.height)))
    return Site(
        station, si_or(ledger, record.min_elevation), si_or(ledger, record.dusk, CIVIL_DUSK_RAD)
    )


def orbit_from_file(
    path: Path, start_utc_s: float, end_utc_s: float, satellite: str | None = None, name: str = ""
) -> tuple[TleOrbit, list[str]]:
    """Return the file's element set nearest a span's start, and a warning if it is far."""
    start, end = (datetime.fromtimestamp(each, UTC) for each in (start_utc_s, end_utc_s))
    elements = nearest_element_set(read_element_sets(path, name=name or None), start, satellite)
    stale = elements.staleness(start, end)
    warnings = [f"{stale.place}: {stale.message}. {stale.remedy}"] if stale else []
    return TleOrbit(*elements.lines()), warnings


def plan_passes(orbit: Orbit, site: Site, start_utc_s: float, end_utc_s: float) -> PassPlan:
    passes = find_passes(orbit, site.station, start_utc_s, end_utc_s, site.min_elevation_rad)
    lightings = []
    with progress("Passes", len(passes)) as advance:
        for first in range(0, len(passes), _PASSES_AT_A_TIME):
            some = passes[first : first + _PASSES_AT_A_TIME]
            lightings += lighting_of(some, orbit, site.station, site.dusk_rad)
            advance(len(some))
    return PassPlan(orbit, site, passes, lightings)


def plan_from_file(
    path: Path, satellite: str | None, site: Site, start_utc_s: float, end_utc_s: float
) -> tuple[PassPlan, list[str]]:
    check_span(start_utc_s, end_utc_s)
    orbit, warnings = orbit_from_file(path, start_utc_s, end_utc_s, satellite)
    return plan_passes(orbit, site, start_utc_s, end_utc_s), warnings


def summarise_passes(plan: PassPlan) -> Summary:
    pairs = list(zip(plan.passes, plan.lightings, strict=True))
    summary = Summary(
        json={
            "time_scale": "UTC",
            "elements_epoch": iso_utc(plan.orbit.epoch_utc_s),
            "passes": [dict(zip(_COLUMNS, _values(*pair), strict=True)) for pair in pairs],
        }
    )
    summary.table(
        f"Passes above {math.degrees(plan.site.min_elevation_rad):g}° (UTC)",
        ("Rise", "Peak", "Set", "Elevation", "Range", "Slew", "Station", "Satellite"),
        (_cells(*pair) for pair in pairs),
    )
    if cut := sum(each.cut_short for each in plan.passes):
        summary.warnings.append(
            f"{counted(cut, 'row')} marked * cut short: the span's start or end stands in for "
            "the rise or the set"
        )
    return summary


def passes_as_csv(summary: Summary) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(summary.json["passes"])
    return text.getvalue()


def search_window(ledger: Ledger, name: str) -> list[NodeTimePasses]:
    """Return the passes at node times evenly spread over the window's tolerance."""
    record = ledger.model("launch_windows", name)
    site = load_site(ledger, record.station)
    offsets = np.linspace(-1, 1, _NODE_TIMES) * ledger.si(record.tolerance)
    local_times = np.unique(ledger.si(record.local_time_of_node) + offsets).tolist()
    results = []
    with blamed_on(name, record.place), progress("Node times", len(local_times)) as advance:
        for result in passes_by_node_time(
            site.station,
            EARTH_RADIUS_M + ledger.si(record.altitude),
            local_times,
            [date.timestamp() for date in record.dates],
            ledger.si(record.span),
            site.min_elevation_rad,
            dusk_rad=site.dusk_rad,
        ):
            results.append(result)
            advance(1)
    return results


def summarise_window(results: list[NodeTimePasses]) -> Summary:
    summary, rows = Summary(json={"node_times": []}), []
    for result in results:
        every, dark = (list(map(len, cases)) for cases in (result.passes, result.dark_passes))
        peaks = [each.max_elevation_rad for case in result.dark_passes for each in case]
        summary.json["node_times"].append(
            {"local_time_h": result.local_time_s / 3600, "passes": every, "dark_passes": dark}
        )
        counts = (f"{np.mean(each):.1f} ({min(each)} to {max(each)})" for each in (every, dark))
        highest = degrees(max(peaks), 1) if peaks else "none"
        rows.append((clock_time(result.local_time_s), *counts, highest))
    header = ("Node time", "Passes", "Dark passes", "Highest dark pass")
    summary.table("Passes after launch: mean (fewest to most)", header, rows)
    return summary


def clock_time(seconds: float) -> str:
    hours, minutes = divmod(round(seconds / 60) % 1440, 60)
    return f"{hours:02}:{minutes:02}"


def _values(found: Pass, lighting: Lighting) -> list[Any]:
    times = found.rise_utc_s, found.culmination_utc_s, found.set_utc_s
    angles = found.max_elevation_rad, found.rise_azimuth_rad, found.set_azimuth_rad
    figures = (
        *(found.duration_s, *map(math.degrees, angles)),
        *(found.min_range_m / 1e3, found.max_range_m / 1e3),
        *(math.degrees(found.peak_slew_rad_s), math.degrees(lighting.sun_elevation_rad)),
    )
    return [
        *(f"{np.datetime64(round(time * 1e3), 'ms')}Z" for time in times),
        *(round(figure, 4) for figure in figures),
        *(lighting.station_dark, lighting.satellite_dark, round(lighting.shadow_share, 2)),
        found.cut_short,
    ]


def _cells(found: Pass, lighting: Lighting) -> tuple[str, ...]:
    rise, peak, end = (
        iso_utc(time)[:-1].replace("T", " ")
        for time in (found.rise_utc_s, found.culmination_utc_s, found.set_utc_s)
    )
    return (
        rise + "*" * found.cut_short,
        *(time.removeprefix(rise[:11]) for time in (peak, end)),
        degrees(found.max_elevation_rad, 1),
        f"{found.min_range_m / 1e3:.0f} km",
        f"{degrees(found.peak_slew_rad_s, 2)}/s",
        "dark" if lighting.station_dark else "lit",
        "dark" if lighting.satellite_dark else "partly" if lighting.shadow_share else "lit",
    )
