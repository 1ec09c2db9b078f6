"""Orbits, from a mission's records."""

from __future__ import annotations

from closeout.analysis.elements import node_at_local_time, sun_synchronous_inclination
from closeout.analysis.environment import EARTH_RADIUS_M, ElementsOrbit, Orbit, TleOrbit
from closeout.analysis.errors import AnalysisError
from closeout.records.errors import InputError
from closeout.records.models import orbits as records
from closeout.records.parameters import Input
from closeout.records.tle import nearest_element_set, read_element_sets, sets_of
from closeout.studies.ledger import Ledger

__all__ = ["load_orbit", "start_utc_s"]


def load_orbit(ledger: Ledger, name: str) -> Orbit:
    """Return the propagator of an orbit under `orbits`."""
    record: records.Orbit = ledger.model("orbits", name)
    try:
        return (
            _from_tle(ledger, record, record.tle) if record.tle else _from_elements(ledger, record)
        )
    except AnalysisError as error:
        raise InputError(f"in the orbit `{name}`, {error}", place=record.place) from None


def start_utc_s(ledger: Ledger, name: str) -> float:
    """Return an orbit's `epoch` or, where it has none, that of its element set."""
    epoch = ledger.model("orbits", name).epoch
    return float(epoch.timestamp()) if epoch else load_orbit(ledger, name).epoch_utc_s


def _from_tle(ledger: Ledger, record: records.Orbit, file: str) -> TleOrbit:
    sets = read_element_sets(ledger.data_file(file, beside=record.place.file), name=file)
    when = record.epoch or max(each.epoch for each in sets_of(sets, record.satellite))
    return TleOrbit(*nearest_element_set(sets, when, record.satellite).lines())


def _from_elements(ledger: Ledger, record: records.Orbit) -> ElementsOrbit:
    assert record.epoch
    epoch_s = record.epoch.timestamp()
    semi_major_axis_m, eccentricity = _size(ledger, record)
    return ElementsOrbit(
        epoch_s,
        semi_major_axis_m,
        eccentricity,
        inclination_rad=(
            sun_synchronous_inclination(semi_major_axis_m, eccentricity)
            if record.sun_synchronous
            else _or_zero(ledger, record.inclination)
        ),
        raan_rad=(
            node_at_local_time(ledger.si(record.local_time_of_node), epoch_s)
            if record.local_time_of_node
            else _or_zero(ledger, record.raan)
        ),
        argument_of_perigee_rad=_or_zero(ledger, record.argument_of_perigee),
        true_anomaly_rad=_or_zero(ledger, record.true_anomaly),
        j2=record.j2,
        drag_area_per_mass_m2_kg=_or_zero(ledger, record.drag_area_per_mass),
    )


def _size(ledger: Ledger, record: records.Orbit) -> tuple[float, float]:
    """Return the semi-major axis in metres, and the eccentricity."""
    if record.semi_major_axis:
        return ledger.si(record.semi_major_axis), _or_zero(ledger, record.eccentricity)
    perigee_m = _or_zero(ledger, record.altitude or record.perigee_altitude)
    apogee_m = _or_zero(ledger, record.altitude or record.apogee_altitude)
    if perigee_m < 0:
        raise AnalysisError("a negative altitude is inside the Earth: give one above 100 km")
    if apogee_m < perigee_m:
        raise AnalysisError("the apogee is below the perigee: swap them")
    semi_major_axis_m = EARTH_RADIUS_M + (perigee_m + apogee_m) / 2
    return semi_major_axis_m, (apogee_m - perigee_m) / (2 * semi_major_axis_m)


def _or_zero(ledger: Ledger, value: Input | None) -> float:
    return ledger.si(value) if value else 0.0
