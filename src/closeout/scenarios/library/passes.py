"""Steps for an orbit's plane, and for passes over a ground station."""

import math
from datetime import timedelta

from closeout.scenarios.library._optics import attach, record_angle
from closeout.scenarios.steps import Worksheet, when

_J2 = "The node's drift is the first-order secular effect of the Earth's oblateness, J2."
_MEAN_TIME = "Local times are those of the mean Sun, from the 1982 sidereal time."
_SEARCH = (
    "Rises, peaks and sets are roots of the geometric elevation, with no refraction. A pass is "
    "dark if the station is past dusk and the satellite in full shadow, from rise to set."
)


@when(
    'the sun-synchronous plane is found for the semi-major axis "{axis}"',
    example='When the sun-synchronous plane is found for the semi-major axis "mean_axis"',
)
def find_sun_synchronous_plane(sheet: Worksheet, axis: str) -> None:
    """Records the "inclination" at which a circular orbit's node follows the mean Sun."""
    from closeout.analysis.elements import sun_synchronous_inclination

    record_angle(sheet, "inclination", sun_synchronous_inclination(sheet.evaluate(axis).to("m")))
    sheet.method(_J2)


@when(
    'the node\'s drift is found for the semi-major axis "{axis}" and the inclination "{angle}"',
    example='When the node\'s drift is found for the semi-major axis "a" and the inclination "i"',
)
def find_node_drift(sheet: Worksheet, axis: str, angle: str) -> None:
    """Records the eastward "node drift" of a circular orbit."""
    from closeout.analysis.elements import node_drift

    drift = node_drift(sheet.evaluate(axis).to("m"), 0.0, sheet.evaluate(angle).to("rad"))
    sheet.record("node drift", math.degrees(drift) * 86_400, "deg/day")
    sheet.method(_J2)


@when(
    'the node "{raan}" is read as a local time at the epoch of the orbit "{orbit}"',
    example='When the node "raan" is read as a local time at the epoch of the orbit "design"',
)
def read_local_time(sheet: Worksheet, raan: str, orbit: str) -> None:
    """Records the mean "local time" of an ascending node's right ascension."""
    from closeout.analysis.elements import local_time_of_node
    from closeout.studies.orbits import start_utc_s

    seconds = local_time_of_node(sheet.evaluate(raan).to("rad"), start_utc_s(sheet.ledger, orbit))
    sheet.record("local time", seconds / 3600, "h")
    sheet.method(_MEAN_TIME)


@when(
    'the node is placed at the local time "{time}" at the epoch of the orbit "{orbit}"',
    example='When the node is placed at the local time "ltan" at the epoch of the orbit "design"',
)
def place_node(sheet: Worksheet, time: str, orbit: str) -> None:
    """Records the right ascension, "node", of an ascending node at a mean local time."""
    from closeout.analysis.elements import node_at_local_time
    from closeout.studies.orbits import start_utc_s

    raan = node_at_local_time(sheet.evaluate(time).to("s"), start_utc_s(sheet.ledger, orbit))
    record_angle(sheet, "node", raan)
    sheet.method(_MEAN_TIME)


@when('a TLE is fitted to the orbit "{name}"', example='When a TLE is fitted to the orbit "design"')
def fit_a_tle(sheet: Worksheet, name: str) -> None:
    """Fits a TLE to an orbit's first state. Records its worst "position error" in one turn."""
    import numpy as np

    from closeout.analysis.elements import fit_tle
    from closeout.studies.optics.orbit_design import summarise_orbit
    from closeout.studies.orbits import load_orbit, start_utc_s

    orbit = load_orbit(sheet.ledger, name)
    times = start_utc_s(sheet.ledger, name) + np.linspace(0, orbit.period_s, 100)
    position, velocity = orbit.states(times)
    fitted = fit_tle(times[0], position[0], velocity[0])
    misses = np.linalg.norm(fitted.states(times)[0] - position, axis=1)
    sheet.record("position error", float(misses.max()), "m")
    sheet.method("SGP4's mean elements are corrected until they give the orbit's first state.")
    attach(sheet, summarise_orbit(fitted))


@when(
    'the passes of the orbit "{orbit}" over the station "{station}" are found for "{span}"',
    example='When the passes of the orbit "design" over the station "home" are found for "week"',
)
def find_station_passes(sheet: Worksheet, orbit: str, station: str, span: str) -> None:
    """Records "passes" and "dark passes", and of any passes "peak slew rate", "peak elevation"
    and "longest range".
    """
    from closeout.records.tle import STALE_AFTER
    from closeout.studies.optics.passes import load_site, plan_passes, summarise_passes
    from closeout.studies.orbits import load_orbit, start_utc_s
    from closeout.studies.plots.passes import sky_figure

    start_s, site = start_utc_s(sheet.ledger, orbit), load_site(sheet.ledger, station)
    end_s = start_s + sheet.evaluate(span).to("s")
    plan = plan_passes(load_orbit(sheet.ledger, orbit), site, start_s, end_s)
    sheet.record("passes", len(plan.passes))
    sheet.record("dark passes", sum(each.dark for each in plan.lightings))
    if plan.passes:
        slew = max(each.peak_slew_rad_s for each in plan.passes)
        sheet.record("peak slew rate", math.degrees(slew), "deg/s")
        record_angle(sheet, "peak elevation", max(each.max_elevation_rad for each in plan.passes))
        sheet.record("longest range", max(each.max_range_m for each in plan.passes) / 1e3, "km")
    age = timedelta(seconds=max(abs(each - plan.orbit.epoch_utc_s) for each in (start_s, end_s)))
    if age > STALE_AFTER:
        sheet.assume(f"Warning: the orbit is used up to {age.days} days from its epoch.")
    sheet.method(_SEARCH)
    attach(sheet, summarise_passes(plan))
    sheet.figure("Passes on the station's sky", sky_figure(plan))


@when(
    'the launch window "{name}" is searched for passes',
    example='When the launch window "spring" is searched for passes',
)
def search_launch_window(sheet: Worksheet, name: str) -> None:
    """Records the range of "passes" and of "dark passes" over dates, node times and phases."""
    from closeout.studies.optics.passes import search_window, summarise_window
    from closeout.studies.plots.passes import window_figure

    results = search_window(sheet.ledger, name)
    for label, counts in (
        ("passes", [len(case) for result in results for case in result.passes]),
        ("dark passes", [len(case) for result in results for case in result.dark_passes]),
    ):
        sheet.record_range(label, min(counts), max(counts))
    sheet.method(f"Each launch is flown by SGP4 from four places along the orbit. {_SEARCH}")
    attach(sheet, summarise_window(results))
    sheet.figure("Passes against the node's local time", window_figure(results))
