"""Steps for an orbit's plane, and for passes over a ground station."""

from collections.abc import Callable
from datetime import timedelta

from closeout.records.units import Quantity, parse_unit
from closeout.scenarios.library._optics import attach
from closeout.scenarios.steps import Worksheet, when
from closeout.studies.ledger import Ledger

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

    _record(sheet, "inclination", "deg", sun_synchronous_inclination, (axis, "m"))
    sheet.method(_J2)


@when(
    'the node\'s drift is found for the semi-major axis "{axis}" and the inclination "{angle}"',
    example='When the node\'s drift is found for the semi-major axis "a" and the inclination "i"',
)
def find_node_drift(sheet: Worksheet, axis: str, angle: str) -> None:
    """Records the eastward "node drift" of a circular orbit."""
    from closeout.analysis.elements import node_drift

    inputs = (axis, "m"), (angle, "rad")
    _record(sheet, "node drift", "deg/day", lambda a, i: node_drift(a, 0.0, i), *inputs)
    sheet.method(_J2)


@when(
    'the node "{raan}" is read as a local time at the epoch of the orbit "{orbit}"',
    example='When the node "raan" is read as a local time at the epoch of the orbit "design"',
)
def read_local_time(sheet: Worksheet, raan: str, orbit: str) -> None:
    """Records the mean "local time" of an ascending node's right ascension."""
    from closeout.analysis.elements import local_time_of_node
    from closeout.studies.orbits import start_utc_s

    epoch_s = start_utc_s(sheet.ledger, orbit)
    _record(sheet, "local time", "h", lambda node: local_time_of_node(node, epoch_s), (raan, "rad"))
    sheet.method(_MEAN_TIME)


@when(
    'the node is placed at the local time "{time}" at the epoch of the orbit "{orbit}"',
    example='When the node is placed at the local time "ltan" at the epoch of the orbit "design"',
)
def place_node(sheet: Worksheet, time: str, orbit: str) -> None:
    """Records the right ascension, "node", of an ascending node at a mean local time."""
    from closeout.analysis.elements import node_at_local_time
    from closeout.studies.orbits import start_utc_s

    epoch_s = start_utc_s(sheet.ledger, orbit)
    _record(sheet, "node", "deg", lambda local_s: node_at_local_time(local_s, epoch_s), (time, "s"))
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
    from closeout.studies.optics.passes import PassPlan, load_site, plan_passes, summarise_passes
    from closeout.studies.orbits import load_orbit, start_utc_s
    from closeout.studies.plots.passes import sky_figure
    from closeout.studies.variations import vary

    start_s = start_utc_s(sheet.ledger, orbit)
    end_s = start_s + sheet.evaluate(span).to("s")

    def search(ledger: Ledger) -> PassPlan:
        return plan_passes(load_orbit(ledger, orbit), load_site(ledger, station), start_s, end_s)

    def largest(figure: str) -> Callable[[PassPlan], float]:
        return lambda found: max((getattr(each, figure) for each in found.passes), default=0.0)

    plans = vary(sheet.ledger, search)
    plan = plans.nominal
    sheet.record("passes", plans.quantity(lambda found: len(found.passes)))
    sheet.record("dark passes", plans.quantity(lambda found: sum(e.dark for e in found.lightings)))
    if plan.passes:
        sheet.record("peak slew rate", plans.quantity(largest("peak_slew_rad_s"), "rad/s"), "deg/s")
        sheet.record("peak elevation", plans.quantity(largest("max_elevation_rad"), "rad"), "deg")
        sheet.record("longest range", plans.quantity(largest("max_range_m"), "m"), "km")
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
    from closeout.studies.variations import vary

    windows = vary(sheet.ledger, lambda ledger: search_window(ledger, name))
    results = windows.nominal

    def count(kind: str, extreme: Callable[[list[int]], int]) -> Quantity:
        return windows.quantity(
            lambda found: extreme([len(case) for each in found for case in getattr(each, kind)])
        )

    for label, kind in (("passes", "passes"), ("dark passes", "dark_passes")):
        sheet.record_range(label, count(kind, min), count(kind, max))
    sheet.method(f"Each launch is flown by SGP4 from four places along the orbit. {_SEARCH}")
    attach(sheet, summarise_window(results))
    sheet.figure("Passes against the node's local time", window_figure(results))


def _record(
    sheet: Worksheet, name: str, unit: str, kernel: Callable[..., float], *inputs: tuple[str, str]
) -> None:
    """Record a kernel's result with its uncertainty. An input is an expression and its SI unit."""
    from closeout.studies.propagation import through

    quantities = {}
    for index, (expression, si_unit) in enumerate(inputs):
        quantities[str(index)] = quantity = sheet.evaluate(expression)
        quantity.unit.require_convertible(parse_unit(si_unit))
    found = through(lambda si: {name: kernel(*map(si.get, quantities))}, quantities, {name: unit})
    sheet.record(name, found[name])
