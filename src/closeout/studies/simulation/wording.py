"""A case and its campaign in words and tables, for reports and for the terminal."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from closeout.analysis.dispersions import Driver
from closeout.analysis.environment import iso_utc
from closeout.records.errors import counted
from closeout.records.models._results import Result
from closeout.records.models.spacecraft import ACTUATORS, SENSORS, Unit
from closeout.studies.simulation.flights import RUNS_FOR_DRIVERS, Flights, replay
from closeout.studies.simulation.study import Simulation
from closeout.studies.simulation.values import DRAWN

SUMMARY_HEADER = (
    "Result",
    "Unit",
    "Least",
    "Median",
    "Greatest",
    "No value",
    "Driven by",
)

_FILTERS = {"mekf": "a multiplicative Kalman filter", "ukf": "an unscented Kalman filter"}
_STATISTICS = {"max": "greatest", "min": "least", "rms": "root mean square", "final": "last"}
# What a record can leave out, which then flatters the result.
_IMPERFECTIONS = {
    "misalignment": "misalignment",
    "bias": "bias",
    "bias_walk": "bias walk",
    "scale_error": "scale error",
    "range": "range limit",
    "max_rate": "rate limit",
    "sun_exclusion": "Sun exclusion",
    "min_pulse": "least pulse",
}


def figure(value: float) -> str:
    return "none" if np.isnan(value) else f"{value:.4g}"


def method(simulation: Simulation, runs: str, seed: int) -> str:
    """Return how a case is flown. `runs` is such as "59 runs"."""
    case = simulation.case()
    estimator = _FILTERS[case.filter.kind] if case.filter else "no filter"
    return (
        f'The case "{simulation.name}" is flown in closed loop: {runs}, of '
        f"{case.duration_s:,.0f} s from {iso_utc(case.start_utc_s)}, with seed {seed}. The flight "
        f"software runs at {case.control_rate_hz:g} Hz with {estimator}, and the motion is "
        f"integrated in steps of {case.integration_step_s:.4g} s. "
        f"Samples are {case.cycles_per_sample * case.cycle_s:.4g} s apart."
    )


def definition(name: str, result: Result) -> str:
    """Return what a result is."""
    what = f"{result.index} of the {result.of}" if result.index else result.of
    statistic = f"{_STATISTICS.get(result.take, result.take)} value"
    if result.interpretation == "mixed":
        statistic = "value at one random moment"
    elif result.interpretation == "temporal":
        statistic = f"worst run's bound, for {result.time_fraction} of the time,"
    elif result.take == "settling time":
        statistic = result.take
    conditions = [
        result.about and f"about {result.about}",
        result.across and "across a line of sight",
        result.window and f"over windows of {result.window}",
        result.separation and f"{result.separation} apart",
        result.mode and f'in the mode "{result.mode}"',
        result.after and f"from {result.after}",
        result.before and f"up to {result.before}",
        result.during and f"in {result.during}",
        result.below_altitude and "below the stated altitude",
    ]
    return (
        ", ".join(
            [f'"{name}" is the {statistic} of the {what}', *map(str, filter(None, conditions))]
        )
        + "."
    )


def idealisations(simulation: Simulation) -> str:
    """Return what the case takes as perfect, since its records say nothing of it."""
    craft, record = simulation.spacecraft, simulation.record
    absent = [
        f"{words} of {kind.replace('_', ' ')}"
        for kind in (*SENSORS, *ACTUATORS)
        for key, words in _IMPERFECTIONS.items()
        if any(_lacks(unit, key) for unit in getattr(craft, kind).values())
    ]
    acting = {
        "gravity gradient": True,
        "air": craft.size and craft.centre_of_mass,
        "sunlight": craft.size and craft.centre_of_mass,
        "residual dipole": craft.residual_dipole,
    }
    chosen = acting if record.disturbances is None else record.disturbances
    absent += [f"torque of {name}" for name in acting if not (acting[name] and name in chosen)]
    absent += ["onboard orbit error"] * (not record.orbit_error)
    absent += ["onboard clock error"] * (not record.clock_error)
    always = ["flexing and slosh", "wheel friction and jitter", "delays", "the Earth's albedo"]
    return f"Not modelled: {'; '.join([*absent, *always])}."


def _lacks(unit: Unit, key: str) -> bool:
    return getattr(unit, key, True) is None and not getattr(unit, f"calibrated_{key}", None)


def summary(flights: Flights) -> Iterator[tuple[str, ...]]:
    """Yield a row under `SUMMARY_HEADER` for each result."""
    for name, values in flights.results.items():
        known = values[~np.isnan(values)]
        figures = ["none"] * 3
        if known.size:
            least, greatest = np.nanargmin(values), np.nanargmax(values)
            figures = [
                f"{figure(values[least])} (run {least})",
                figure(float(np.median(known))),
                f"{figure(values[greatest])} (run {greatest})",
            ]
        drivers = list(map(_driver, flights.drivers(name)))
        unknown = "no one input" if len(values) >= RUNS_FOR_DRIVERS else "too few runs to tell"
        missing = str(len(values) - len(known))
        yield name, flights.simulation.units[name], *figures, missing, ", ".join(drivers) or unknown


def _driver(driver: Driver) -> str:
    """Name a drawn vector's element as the record's value and a body axis."""
    name, drawn, element = driver.name.rpartition(f"{DRAWN}[")
    if not drawn:
        return f"{driver.name} ({driver.share:.0%})"
    axes = ("along track", "across track", "up") if name == "orbit_error" else "xyz"
    return f"{name} ({axes[int(element[0])]}, {driver.share:.0%})"


def failures(flights: Flights, most: int = 5) -> Iterator[str]:
    """Yield why runs gave no value. Each such run counts as failed."""
    broken = flights.outcome.failures
    for number, reason in list(broken.items())[:most]:
        yield f"Run {number} counts as failed: {reason}."
    if len(broken) > most:
        yield f"{counted(len(broken) - most, 'more run')} broke down, and count as failed."
    for name, values in flights.results.items():
        empty = set(np.flatnonzero(np.isnan(values)).tolist()) - set(broken)
        if empty:
            first = replay(flights.simulation, min(empty), flights.campaign.seed)
            yield (
                f'"{name}" counts as failed in {counted(len(empty), "run")}. '
                f"In run {first.number}, {first.reasons[name]}."
            )
