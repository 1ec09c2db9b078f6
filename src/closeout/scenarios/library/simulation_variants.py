"""Steps that fly one case in several variants, such as each single failure, and count them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from closeout.records.errors import InputError, did_you_mean
from closeout.records.models.spacecraft import ACTUATORS, SENSORS
from closeout.records.units import parse_unit
from closeout.scenarios.library.simulation import chosen_case, describe, fly, unit_of
from closeout.scenarios.steps import Worksheet, when

if TYPE_CHECKING:
    from closeout.analysis.arrays import Array, Mask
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
    example='When "critical failures" counts the variants in which "error" exceeds "3 deg"',
)
def count_above(sheet: Worksheet, count: str, result: str, expression: str) -> None:
    """Records how many variants have a run that is above a bound, or that gives no value."""
    sheet.record(count, _judge(sheet, result, expression, operator.le).count(False))


@when(
    '"{count}" counts the variants in which "{result}" falls below "{expression}"',
    example='When "stalls" counts the variants in which "final rate" falls below "least_spin"',
)
def count_below(sheet: Worksheet, count: str, result: str, expression: str) -> None:
    """Records how many variants have a run that is below a bound, or that gives no value."""
    sheet.record(count, _judge(sheet, result, expression, operator.ge).count(False))


@when(
    '"{count}" counts the variants in which "{result}" stays within "{expression}"',
    example='When "configurations" counts the variants in which "rate" stays within "0.5 deg/s"',
)
def count_within(sheet: Worksheet, count: str, result: str, expression: str) -> None:
    """Records how many variants have every run at or below a bound."""
    sheet.record(count, _judge(sheet, result, expression, operator.le).count(True))


def _fly(sheet: Worksheet, variants: Mapping[str, Simulation], runs: int) -> None:
    """Add to the scenario's variants, which may come from several cases."""
    flown: dict[str, Flights] = sheet.state.setdefault(_VARIANTS, {})
    for name, simulation in variants.items():
        if name in flown:
            raise InputError(f"the variant `{name}` is flown twice", "It would count twice.")
        flown[name] = fly(sheet, simulation, runs)
    describe(sheet, chosen_case(sheet), runs)
    sheet.method(f"It is flown with the same draws in each variant: {', '.join(variants)}.")


def _judge(
    sheet: Worksheet, result: str, expression: str, holds: Callable[[Array, float], Mask]
) -> list[bool]:
    """Return, for each variant, whether all its runs hold against a bound."""
    from closeout.studies.plots.simulation import variants_figure
    from closeout.studies.simulation.wording import figure

    if _VARIANTS not in sheet.state:
        raise InputError("no variants have been flown", "Fly them in an earlier step.")
    variants: dict[str, Flights] = sheet.state[_VARIANTS]
    unit = parse_unit(unit_of(chosen_case(sheet), result))
    for flights in variants.values():
        unit.require_convertible(parse_unit(unit_of(flights.simulation, result)))
    bound = sheet.evaluate(expression).to(unit)
    values = {name: each.outcome.result(result) / unit.scale for name, each in variants.items()}
    good = {name: holds(runs, bound) for name, runs in values.items()}
    sheet.table(
        f'"{result}" in each variant, against {bound:.4g} {unit}',
        ("Variant", "Least", "Greatest", "Runs that hold"),
        [
            (name, figure(runs.min()), figure(runs.max()), f"{good[name].sum()} of {len(runs)}")
            for name, runs in values.items()
        ],
    )
    plot = variants_figure(values, good, f"{result}, {unit}", bound)
    sheet.figure(f'"{result}" in each variant', plot)
    return [bool(runs.all()) for runs in good.values()]
