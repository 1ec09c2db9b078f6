"""Reading a simulation case through the ledger, and refusing one that cannot be flown."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.environment import magnetic_field
from closeout.analysis.errors import AnalysisError
from closeout.analysis.simulation import SIGNALS, Case, Metric
from closeout.analysis.simulation.body import inertia_tensor
from closeout.analysis.simulation.packing import require_positive
from closeout.records.errors import InputError, Place, did_you_mean
from closeout.records.files import read_text
from closeout.records.models import simulations as records
from closeout.records.models.spacecraft import ACTUATORS, SENSORS, Spacecraft
from closeout.records.parameters import Input
from closeout.records.units import parse_unit
from closeout.studies.ledger import Ledger
from closeout.studies.orbits import load_orbit, start_utc_s
from closeout.studies.simulation.dispersing import Spread, spreads
from closeout.studies.simulation.hardware import build_spacecraft
from closeout.studies.simulation.study import USUAL_UNITS, Simulation
from closeout.studies.simulation.team_law import TeamLaw
from closeout.studies.simulation.values import Inventory, Values

_TRIAL_DRAWS = 64


def load_simulation(
    ledger: Ledger, name: str, changes: Mapping[str, Input] | None = None
) -> Simulation:
    """Return a case under `simulations`. `changes` replace values, as its own `set` does."""
    record: records.Simulation = ledger.model("simulations", name)
    craft: Spacecraft = ledger.model("spacecraft", record.spacecraft)
    orbit, orbit_record = load_orbit(ledger, record.orbit), ledger.model("orbits", record.orbit)
    aims = [aim for mode in record.modes.values() for aim in (mode.point, mode.align) if aim]
    stations = {str(a.station): ledger.model("stations", a.station) for a in aims if a.station}

    inventory = Inventory(ledger)
    detached = inventory.detach(record), inventory.detach(craft)
    elements = None if orbit_record.tle else inventory.detach(orbit_record, "orbit")
    stations = inventory.detach(stations, "stations")
    for key, value in record.set.items():
        inventory.replace(key, value, record.place_of("set", key))
    for key, value in (changes or {}).items():
        inventory.replace(key, value, None)
    nominal = {path: ledger.array(value) for path, value in inventory.inputs.items()}
    varying = spreads(inventory, record, craft)

    simulation = Simulation(
        name,
        *detached,
        elements or orbit,
        stations,
        dict(_team_laws(ledger, record)),
        record.start.timestamp() if record.start else start_utc_s(ledger, record.orbit),
        _nominal_values(nominal, varying),
        varying,
        dict(_units(inventory, record)),
    )
    for unit in record.failures:
        require_unit(craft, unit, record.place_of("failures", unit))
    _refuse_absent_actuators(record, craft)
    _refuse_perfect_calibration(simulation, craft)
    _refuse_impossible(simulation, record, craft)
    return simulation


def require_unit(craft: Spacecraft, name: str, place: Place | None = None) -> None:
    """Refuse a name that is no sensor's or actuator's."""
    known = [unit for kind in (*SENSORS, *ACTUATORS) for unit in getattr(craft, kind)]
    known += craft.unit_names()
    if name not in known:
        remedy = did_you_mean(name, known) + "Name one of the spacecraft's."
        raise InputError(f"there is no sensor or actuator `{name}`", remedy, place)


def _refuse_absent_actuators(record: records.Simulation, craft: Spacecraft) -> None:
    for name, mode in record.modes.items():
        for kind in mode.actuators or ():
            if not getattr(craft, kind):
                place = record.place_of("modes", name, "actuators")
                raise InputError(f"the spacecraft has no {kind}", "Add them to it.", place)


def _refuse_perfect_calibration(simulation: Simulation, craft: Spacecraft) -> None:
    for kind in ("gyros", "magnetometers"):
        for name, sensor in getattr(simulation.spacecraft, kind).items():
            told = sensor.calibrated_bias
            if told and not simulation.nominal.residual_size(told):
                raise InputError(
                    f"the calibrated bias of `{name}` is exact, so it would leave no error",
                    "Give it its `uncertainty`.",
                    craft.place_of(kind, name, "calibrated_bias"),
                )


def _team_laws(ledger: Ledger, record: records.Simulation) -> Iterator[tuple[str, TeamLaw]]:
    for name, mode in record.modes.items():
        if mode.function:
            typed, _, function = mode.function.rpartition(":")
            try:
                path = ledger.data_file(typed, beside=record.place.file)
            except InputError as error:
                place = record.place_of("modes", name, "function")
                raise InputError(error.message, error.remedy, error.place or place) from None
            file = path.relative_to(ledger.mission.root).as_posix()
            yield name, TeamLaw(file, read_text(path, name=file), function.strip())


def _nominal_values(nominal: Mapping[str, Array], varying: Mapping[str, Spread]) -> Values:
    samples = dict(nominal)
    for spread in varying.values():
        if spread.paths[0] in nominal:
            rng = np.random.default_rng(0)
            draws = np.array([spread.distribution.draw(rng) for _ in range(_TRIAL_DRAWS)])
            samples |= dict.fromkeys(spread.paths, draws)
    typical = {path: _rms(each) for path, each in samples.items()}
    scatter = {path: _rms(each - nominal[path]) for path, each in samples.items()}
    return Values(nominal, typical, scatter)


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def _units(inventory: Inventory, record: records.Simulation) -> Iterator[tuple[str, str]]:
    for name, result in record.results.items():
        signal = SIGNALS[result.of].unit
        si = "s" if result.below else signal
        shown = result.unit or USUAL_UNITS.get(si, si)
        try:
            parse_unit(shown).require_convertible(parse_unit(si))
            if result.below:
                inventory.parameter(result.below).value.unit.require_convertible(parse_unit(signal))
        except InputError as error:
            raise InputError(
                error.message, error.remedy, record.place_of("results", name)
            ) from None
        yield name, shown


def _refuse_impossible(
    simulation: Simulation, record: records.Simulation, craft: Spacecraft
) -> None:
    """What would fail in every run is bad input, and not a campaign of failures."""
    place = craft.place_of("inertia")
    try:
        inertia_tensor(simulation.nominal["inertia"])
        place = craft.place
        built = build_spacecraft(simulation.spacecraft, simulation.record, simulation.nominal)
        for tracker in built.star_trackers:
            require_positive(tracker, tracker.name, "earth_exclusion_rad", or_zero=True)
        place = record.place
        case = simulation.case()
        place = record.place_of("start" if record.start else "orbit")
        latest_s = case.duration_s + (record.start_within.si if record.start_within else 0.0)
        ends = case.start_utc_s + np.array([0.0, latest_s])
        magnetic_field(ends, case.orbit.states(ends)[0])
        for name, failure in simulation.record.failures.items():
            place, number = record.place_of("failures", name), simulation.nominal.number
            if not number(failure.at) < min(number(failure.until, np.inf), case.duration_s):
                raise AnalysisError(f"`{name}` never fails: `at` is not before `until` and the end")
        for name, metric in simulation.metrics().items():
            place = record.place_of("results", name)
            _require_measurable(name, metric, case)
    except AnalysisError as error:
        raise InputError(f"in the case `{simulation.name}`, {error}", place=place) from None


def _require_measurable(name: str, metric: Metric, case: Case) -> None:
    if metric.signal == "knowledge error" and not case.filter:
        raise AnalysisError(f"`{name}` needs a filter, and a filter needs a gyro: add one")
    if 0 in (metric.window_s, metric.separation_s):
        raise AnalysisError(f"the window and the separation of `{name}` must be above zero")
    settles = metric.take == "settling time" and not SIGNALS[metric.signal].signed
    if settles and metric.threshold <= 0:
        raise AnalysisError(f"`{name}` can never settle: give a `below` above zero")
    needed_s = metric.after_s + (metric.window_s or 0.0) + (metric.separation_s or 0.0)
    if needed_s > min(case.duration_s, metric.before_s):
        raise AnalysisError(
            f"`{name}` needs {needed_s:g} s of a run, and has "
            f"{min(case.duration_s, metric.before_s):g} s"
        )
    if metric.window_s and metric.window_s < 2 * case.cycles_per_sample * case.cycle_s - 1e-9:
        raise AnalysisError(f"the window of `{name}` must span two sample intervals or more")
