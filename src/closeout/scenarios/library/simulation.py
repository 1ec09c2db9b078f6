"""Steps that fly closed-loop attitude simulations."""

from __future__ import annotations

import contextlib
import dataclasses
import math
from typing import TYPE_CHECKING

from closeout.records.errors import InputError, counted, did_you_mean
from closeout.records.limits import Limit
from closeout.records.parameters import Input, Parameter
from closeout.scenarios.steps import Worksheet, given, when
from closeout.studies.file_watch import watching

if TYPE_CHECKING:
    from closeout.studies.simulation import Flights, Simulation

_CASE, _CHANGES, _FLIGHTS = "simulation", "simulation changes", "simulation flights"


def chosen_case(sheet: Worksheet) -> Simulation:
    """Return the case that the scenario's earlier steps have set up."""
    if _CASE not in sheet.state:
        raise InputError(
            "there is no simulation case to fly", 'Begin with: Given the simulation case "name".'
        )
    simulation: Simulation = sheet.state[_CASE]
    return simulation


def fly(sheet: Worksheet, simulation: Simulation, runs: int) -> Flights:
    from closeout.studies.compiling import compiling_notice
    from closeout.studies.simulation import fly_campaign

    if not simulation.units:
        raise InputError(f"the case `{simulation.name}` measures nothing", "Give it `results`.")
    with compiling_notice():
        if simulation.team_laws:
            # A team's code can depend on anything, so no earlier run may stand for it.
            with watching(sheet.mission.root, sheet.ledger.data_file):
                return fly_campaign(simulation, runs)
        return fly_campaign(simulation, runs, cache=sheet.mission.cache_folder / "campaigns")


def describe(sheet: Worksheet, simulation: Simulation, runs: int) -> None:
    from closeout.studies.simulation import wording

    sheet.method(wording.method(simulation, counted(runs, "run"), simulation.record.seed))
    results = simulation.record.results
    sheet.method(" ".join(wording.definition(name, each) for name, each in results.items()))
    sheet.assume(wording.idealisations(simulation))


@given('the simulation case "{name}"', example='Given the simulation case "imaging"')
def choose_case(sheet: Worksheet, name: str) -> None:
    """Reads a case under `simulations`, with its spacecraft and its orbit."""
    from closeout.studies.simulation import load_simulation

    sheet.state[_CASE], sheet.state[_CHANGES] = load_simulation(sheet.ledger, name), {}


@given(
    'in it "{key}" is set to "{expression}"',
    example='Given in it "orbit.altitude" is set to "highest_altitude"',
)
def set_value(sheet: Worksheet, key: str, expression: str) -> None:
    """Replaces one of the case's values, given by its path or by its parameter's name."""
    from closeout.studies.simulation import load_simulation

    before = chosen_case(sheet)
    if expression in sheet.mission.parameters:
        sheet.state[_CHANGES][key] = Input(expression)
    else:
        value = sheet.evaluate(expression)
        spread = f"{value.uncertainty(value.unit)!r} {value.unit}"
        fields = {"value": value, "uncertainty": spread, "basis": sheet.ledger.basis}
        sheet.state[_CHANGES][key] = Input(None, Parameter.model_validate(fields))
    after = load_simulation(sheet.ledger, before.name, sheet.state[_CHANGES])
    sheet.state[_CASE] = dataclasses.replace(
        after, record=before.record, step_divisor=before.step_divisor
    )


@given('its unit "{name}" is dead', example='Given its unit "wheel_x" is dead')
def kill_unit(sheet: Worksheet, name: str) -> None:
    """Flies without a sensor or an actuator. For other failures, use the case's `failures`."""
    from closeout.records.models.simulations import Failure
    from closeout.studies.simulation.loading import require_unit

    simulation = chosen_case(sheet)
    require_unit(simulation.spacecraft, name)
    sheet.state[_CASE] = simulation.with_failure(name, Failure())
    sheet.assume(f'The unit "{name}" is dead from the start.')


@given("its step is halved")
def halve_step(sheet: Worksheet) -> None:
    """Integrates in half the step, with the same noise, to show that the step does not matter."""
    sheet.state[_CASE] = chosen_case(sheet).with_half_the_step()


@when("it is flown as a Monte Carlo campaign")
def fly_all_runs(sheet: Worksheet) -> None:
    """Flies the case's `runs`, and records each of its `results` with one value a run."""
    fly_runs(sheet, sheet.mission.named("simulations", chosen_case(sheet).name).runs)


@when("it is flown once")
def fly_once(sheet: Worksheet) -> None:
    """Flies run 0 alone, and records each of the case's `results`."""
    fly_runs(sheet, 1)


@when("it is flown {runs:d} times", example="When it is flown 300 times")
def fly_runs(sheet: Worksheet, runs: int) -> None:
    """Flies that many runs, and records each of the case's `results` with one value a run."""
    from closeout.studies.plots.simulation import histogram_figure, run_figures
    from closeout.studies.simulation import replay, wording

    simulation = chosen_case(sheet)
    limits = _limits(sheet, simulation)
    flights = sheet.state[_FLIGHTS] = fly(sheet, simulation, runs)
    describe(sheet, simulation, runs)
    for name, values in flights.results.items():
        if simulation.record.results[name].interpretation == "temporal":
            values[:] = values.max()  # The standard asks it of every run.
        sheet.record_runs(name, values, simulation.units[name])
    for failure in wording.failures(flights):
        sheet.method(failure)

    if runs > 1:
        sheet.table(f"The {runs} runs", wording.SUMMARY_HEADER, wording.summary(flights))
        sheet.figure(f"The results of {runs} runs", histogram_figure(flights, limits))
    judged = next(iter(limits or simulation.units))
    worst = replay(simulation, flights.worst_run(judged, limits.get(judged)))
    for subject, figure in run_figures(worst, limits).items():
        sheet.figure(f'Run {worst.number}, the worst for "{judged}": {subject}', figure)


@when(
    '"{name}" is the {end:w} "{result}" of any run',
    example='When "slowest spin" is the least "final rate" of any run',
)
def take_extreme(sheet: Worksheet, name: str, end: str, result: str) -> None:
    """Records the `least` or the `greatest` of a result, as one value for later steps."""
    if end not in ("least", "greatest"):
        raise InputError(f"there is no {end} of the runs", "Write least or greatest.")
    if _FLIGHTS not in sheet.state:
        raise InputError("no case has been flown", "Fly one in an earlier step.")
    flights: Flights = sheet.state[_FLIGHTS]
    unit = unit_of(flights.simulation, result)
    values = flights.results[result]
    if math.isnan(values.sum()):
        raise InputError(
            f"run {flights.worst_run(result)} gives no `{result}`, so the {end} is not known",
            f"See why with `closeout simulate {flights.simulation.name} --run N`.",
        )
    sheet.record(name, values.min() if end == "least" else values.max(), unit)


def unit_of(simulation: Simulation, result: str) -> str:
    if result not in simulation.units:
        remedy = did_you_mean(result, simulation.units) + "Name one under the case's `results`."
        raise InputError(f"the case has no result `{result}`", remedy)
    return simulation.units[result]


def _limits(sheet: Worksheet, simulation: Simulation) -> dict[str, Limit]:
    """Return the scenario's limits that bear a result's name."""
    limits = {}
    for name in simulation.units:
        with contextlib.suppress(InputError):
            limits[name] = sheet.limit(name)
    record = sheet.mission.named("simulations", simulation.name)
    for name, limit in limits.items():
        result, has_floor = record.results[name], any(edge.inside > 0 for edge in limit.bounds)
        if has_floor and "take" not in result.model_fields_set:
            raise InputError(
                f"`{name}` is each run's greatest value, which would flatter a lower bound",
                "Give it `take: min`, or the `take` that is meant.",
                record.place_of("results", name),
            )
    return limits
