"""Steps that fly one case in several variants, such as each single failure, and count them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from closeout.records.errors import InputError, did_you_mean
from closeout.records.models.spacecraft import ACTUATORS, SENSORS
from closeout.scenarios.library.simulation import chosen_case, describe, fly, unit_of
from closeout.scenarios.steps import Worksheet, when

if TYPE_CHECKING:
    from closeout.studies.simulation import Flights, Simulation

_VARIANTS = "simulation variants"
_KINDS = {"sensor": SENSORS, "actuator": ACTUATORS, "unit": (*SENSORS, *ACTUATORS)}


@when(
    "it is flown {runs:d} times with each {kind:w} {state:w} in turn",
    example="When it is flown 5 times with each sensor dead in turn",
)
def fly_single_failures(sheet: Worksheet, runs: int, kind: str, state: str) -> None:
    """Flies one variant for each `sensor`, `actuator` or `unit`, with it `dead` or `stuck`."""
    from closeout.records.models.simulations import Failure

    if kind not in _KINDS or state not in ("dead", "stuck"):
        raise InputError(
            f"there is no such failure as a {state} {kind}",
            "Write sensor, actuator or unit, then dead or stuck.",
        )
    simulation = chosen_case(sheet)
    units = simulation.spacecraft.unit_names(*_KINDS[kind])
    if not units:
        raise InputError(f"the spacecraft has no {kind} to fail", "Add one.")
    failure = Failure.model_validate({"kind": state})
    _fly(sheet, {f"{unit} {state}": simulation.with_failure(unit, failure) for unit in units}, runs)
    sheet.assume(f"Each {kind} is {state} from the start of its runs.")


@when(
    'it is flown {runs:d} times with each of the actuator sets "{sets}"',
    example='When it is flown 5 times with each of the actuator sets "wheels, wheels + thrusters"',
)
def fly_actuator_sets(sheet: Worksheet, runs: int, sets: str) -> None:
    """Flies one variant for each set. Commas part the sets, and `+` joins a set's members."""
    simulation, variants = chosen_case(sheet), {}
    for typed in sets.split(","):
        kinds = {kind.strip() for kind in typed.split("+")}
        for kind in sorted(kinds):
            if kind not in ACTUATORS or not getattr(simulation.spacecraft, kind):
                remedy = did_you_mean(kind, ACTUATORS) + f"Choose among {', '.join(ACTUATORS)}."
                raise InputError(f"the spacecraft has no `{kind}`", remedy)
        ordered = tuple(kind for kind in ACTUATORS if kind in kinds)
        variants[" + ".join(ordered)] = simulation.with_actuators(ordered)
    _fly(sheet, variants, runs)


@when(
    '"{count}" counts the variants in which "{result}" exceeds "{expression}"',
    example='When "critical failures" counts the variants in which "pointing error" exceeds "3 deg"',
)
def count_failing(sheet: Worksheet, count: str, result: str, expression: str) -> None:
    """Records how many variants have a run that is above a bound, or that gives no value."""
    sheet.record(count, list(_judge(sheet, result, expression).values()).count(False))


@when(
    '"{count}" counts the variants in which "{result}" stays within "{expression}"',
    example='When "configurations" counts the variants in which "rate" stays within "0.5 deg/s"',
)
def count_passing(sheet: Worksheet, count: str, result: str, expression: str) -> None:
    """Records how many variants have every run at or below a bound."""
    sheet.record(count, list(_judge(sheet, result, expression).values()).count(True))


def _fly(sheet: Worksheet, variants: Mapping[str, Simulation], runs: int) -> None:
    sheet.state[_VARIANTS] = {name: fly(sheet, each, runs) for name, each in variants.items()}
    describe(sheet, chosen_case(sheet), runs)
    sheet.method(f"It is flown in {len(variants)} variants, each with the same draws.")


def _judge(sheet: Worksheet, result: str, expression: str) -> dict[str, bool]:
    from closeout.studies.plots.simulation import variants_figure
    from closeout.studies.simulation.wording import figure

    if _VARIANTS not in sheet.state:
        raise InputError("no variants have been flown", "Fly them in an earlier step.")
    variants: dict[str, Flights] = sheet.state[_VARIANTS]
    unit = unit_of(chosen_case(sheet), result)
    bound = sheet.evaluate(expression).to(unit)
    values = {name: flights.results[result] for name, flights in variants.items()}
    within = {name: each <= bound for name, each in values.items()}
    sheet.table(
        f'"{result}" in each variant, against {bound:.4g} {unit}',
        ("Variant", f"Worst run, {unit}", "Runs within the bound"),
        [
            (name, figure(each.max()), f"{within[name].sum()} of {len(each)}")
            for name, each in values.items()
        ],
    )
    sheet.figure(f'"{result}" in each variant', variants_figure(values, f"{result}, {unit}", bound))
    return {name: bool(each.all()) for name, each in within.items()}
