"""From a case's records to the distributions that its runs draw from."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from closeout.analysis import dispersions as kernel
from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError
from closeout.records.errors import InputError
from closeout.records.limits import spread_si
from closeout.records.models._results import Dispersion
from closeout.records.models.simulations import Simulation
from closeout.records.models.spacecraft import ACTUATORS, SENSORS, Spacecraft
from closeout.records.parameters import Input, Parameter
from closeout.studies.simulation.values import DRAWN, Inventory

FIRST_ATTITUDE = "initial.attitude"
START_DELAY = "start_within"


@dataclass(frozen=True)
class Spread:
    """A distribution, and the values that take what is drawn from it."""

    distribution: kernel.Distribution
    paths: tuple[str, ...]
    unit: str = ""
    """The one in which draws are shown."""


@dataclass(frozen=True)
class _Together:
    centre: Array
    width: Array
    factor: kernel.Distribution

    def draw(self, rng: np.random.Generator) -> Array:
        return self.centre + self.width * self.factor.draw(rng)


def spreads(inventory: Inventory, case: Simulation, craft: Spacecraft) -> dict[str, Spread]:
    """Return all that a run draws, by name. A listed dispersion replaces an uncertainty."""
    found = dict(_listed(inventory, case))
    taken = {path for spread in found.values() for path in spread.paths}
    uncertain: dict[str, list[str]] = {}
    for path, value in inventory.inputs.items():
        if path not in taken and inventory.ledger.uncertainty_si(value).any():
            uncertain.setdefault(value.name or path, []).append(path)
    for name, paths in uncertain.items():
        value, ledger = inventory.inputs[paths[0]], inventory.ledger
        normal = kernel.Normal(ledger.array(value), ledger.uncertainty_si(value))
        found[name] = Spread(normal, tuple(paths), _unit(inventory, paths[0]))
    varying = {path for spread in found.values() for path in spread.paths}
    return found | dict(_implied(inventory, case, craft, varying))


def _unit(inventory: Inventory, path: str) -> str:
    return str(inventory.parameter(inventory.inputs[path]).value.unit)


def _listed(inventory: Inventory, case: Simulation) -> Iterator[tuple[str, Spread]]:
    taken: dict[str, str] = {}
    for key, dispersion in case.dispersions.items():
        place = case.place_of("dispersions", key)
        paths = inventory.paths(key, place)
        for path in paths:
            if taken.setdefault(path, key) != key:
                raise InputError(f"`{taken[path]}` disperses `{path}` already", "Keep one.", place)
        try:
            distribution = _distribution(inventory, dispersion, inventory.inputs[paths[0]])
        except InputError as error:
            raise InputError(f"for `{key}`, {error.message}", error.remedy, place) from None
        except AnalysisError as error:
            raise InputError(f"for `{key}`, {error}", place=place) from None
        yield key, Spread(distribution, tuple(paths), _unit(inventory, paths[0]))


def _distribution(inventory: Inventory, form: Dispersion, value: Input) -> kernel.Distribution:
    target, centre = inventory.parameter(value), inventory.ledger.array(value)

    def fitted(given: Input, *, relative: bool = False) -> Array:
        return _fitted(inventory.parameter(given), target, relative)

    if size := form.normal or form.within:
        width = fitted(size, relative=True)
        if not (width >= 0).all():
            raise AnalysisError("a spread cannot be negative")
        if form.together:
            factor = kernel.Normal(0.0, 1.0) if form.normal else kernel.Uniform(-1.0, 1.0)
            return _Together(centre, np.copysign(width, centre), factor)
        if form.normal:
            return kernel.Normal(centre, width)
        return kernel.Uniform(centre - width, centre + width)
    if form.uniform:
        return kernel.Uniform(*map(fitted, form.uniform))
    if form.log_uniform:
        return kernel.LogUniform(*map(fitted, form.log_uniform))
    return kernel.Choice(tuple(map(fitted, form.choice or ())))


def _fitted(given: Parameter, target: Parameter, relative: bool) -> Array:
    """Return a figure of a dispersion in SI units, in the shape of the value that it disperses."""
    if given.shape not in ((), target.shape):
        raise InputError("the dispersion and the value differ in shape", "Give one number, or all.")
    figures = given.elements * (len(target.elements) // len(given.elements))
    if relative:
        numbers = list(map(spread_si, figures, target.elements))
    else:
        given.value.unit.require_convertible(target.value.unit)
        numbers = [figure.si for figure in figures]
    return np.reshape(numbers, target.shape)


def _implied(
    inventory: Inventory, case: Simulation, craft: Spacecraft, varying: set[str]
) -> Iterator[tuple[str, Spread]]:
    """Yield the draws that the records ask for by giving one size where three numbers belong."""
    deviations = [("residual_dipole", ""), ("orbit_error", "")] + [
        (f"{kind}.{name}.{error}", face)
        for kind in (*SENSORS, *ACTUATORS)
        for name, unit in getattr(craft, kind).items()
        for face in getattr(unit, "faces", None) or [""]
        for error in ("misalignment", "bias", "scale_error")
    ]
    for path, face in [*deviations, ("initial.offset", ""), ("initial.rate", "")]:
        size = inventory.ledger.array(inventory.inputs[path]) if path in inventory.inputs else None
        if size is None or size.shape or not (size or path in varying):
            continue
        if size < 0:
            keys = path.split(".")
            raise InputError(
                f"one number for `{path}` is a size, from which each run draws, so it has no sign",
                "Remove the sign, or give three numbers.",
                (case if keys[0] in ("initial", "orbit_error") else craft).place_of(*keys),
            )
        # A size that is itself dispersed scales this draw, which must therefore not be zero.
        name, length = f"{path}{face}{DRAWN}", float(size) or 1.0
        distribution = (
            kernel.RandomDirection(length)
            if path.startswith("initial.")
            else kernel.Normal(np.zeros(3), length)
        )
        yield name, Spread(distribution, (name,), _unit(inventory, path))
    if case.initial.attitude == "random":
        yield FIRST_ATTITUDE, Spread(kernel.RandomAttitude(), (FIRST_ATTITUDE,))
    if case.start_within:
        yield START_DELAY, Spread(kernel.Uniform(0.0, case.start_within.si), (START_DELAY,), "s")
