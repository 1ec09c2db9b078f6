"""Orbits, from a mission's records."""

from __future__ import annotations

from collections.abc import Callable

from closeout.analysis.elements import node_at_local_time, sun_synchronous_inclination
from closeout.analysis.environment import EARTH_RADIUS_M, ElementsOrbit, Orbit, TleOrbit
from closeout.analysis.errors import AnalysisError
from closeout.records.models import orbits as records
from closeout.records.parameters import Input
from closeout.records.tle import nearest_element_set, read_element_sets, sets_of
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger

__all__ = ["load_orbit", "orbit_from_elements", "start_utc_s"]

Reader = Callable[[Input], float]


def load_orbit(ledger: Ledger, name: str) -> Orbit:
    """Return the propagator of an orbit under `orbits`."""
    record: records.Orbit = ledger.model("orbits", name)
    with blamed_on(f"the orbit `{name}`", record.place):
        if record.tle:
            return _from_tle(ledger, record, record.tle)
        return orbit_from_elements(record, ledger.si)


def start_utc_s(ledger: Ledger, name: str) -> float:
    """Return an orbit's `epoch` or, where it has none, that of its element set."""
    epoch = ledger.model("orbits", name).epoch
    return float(epoch.timestamp()) if epoch else load_orbit(ledger, name).epoch_utc_s


def _from_tle(ledger: Ledger, record: records.Orbit, file: str) -> TleOrbit:
    sets = read_element_sets(ledger.data_file(file, beside=record.place.file), name=file)
    when = record.epoch or max(each.epoch for each in sets_of(sets, record.satellite))
    return TleOrbit(*nearest_element_set(sets, when, record.satellite).lines())


def orbit_from_elements(record: records.Orbit, si: Reader) -> ElementsOrbit:
    """Return an orbit that is given by elements. `si` reads each value, or disperses it."""
    assert record.epoch
    epoch_s = record.epoch.timestamp()
    semi_major_axis_m, eccentricity = _size(si, record)
    return ElementsOrbit(
        epoch_s,
        semi_major_axis_m,
        eccentricity,
        inclination_rad=(
            sun_synchronous_inclination(semi_major_axis_m, eccentricity)
            if record.sun_synchronous
            else _or_zero(si, record.inclination)
        ),
        raan_rad=(
            node_at_local_time(si(record.local_time_of_node), epoch_s)
            if record.local_time_of_node
            else _or_zero(si, record.raan)
        ),
        argument_of_perigee_rad=_or_zero(si, record.argument_of_perigee),
        true_anomaly_rad=_or_zero(si, record.true_anomaly),
        j2=record.j2,
        drag_area_per_mass_m2_kg=_or_zero(si, record.drag_area_per_mass),
    )


def _size(si: Reader, record: records.Orbit) -> tuple[float, float]:
    """Return the semi-major axis in metres, and the eccentricity."""
    if record.semi_major_axis:
        return si(record.semi_major_axis), _or_zero(si, record.eccentricity)
    perigee_m = _or_zero(si, record.altitude or record.perigee_altitude)
    apogee_m = _or_zero(si, record.altitude or record.apogee_altitude)
    if perigee_m < 0:
        raise AnalysisError("a negative altitude is inside the Earth: give one above 100 km")
    if apogee_m < perigee_m:
        raise AnalysisError("the apogee is below the perigee: swap them")
    semi_major_axis_m = EARTH_RADIUS_M + (perigee_m + apogee_m) / 2
    return semi_major_axis_m, (apogee_m - perigee_m) / (2 * semi_major_axis_m)


def _or_zero(si: Reader, value: Input | None) -> float:
    return si(value) if value else 0.0
