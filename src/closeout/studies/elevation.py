"""The elevation that a case's mode commands, with the uncertainty of its orbit and its aims."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from closeout.analysis.dispersions import Normal
from closeout.analysis.elevation import Elevations, commanded_elevation
from closeout.records.units import Quantity
from closeout.studies.ledger import Ledger
from closeout.studies.simulation.study import Simulation
from closeout.studies.variations import Varied, vary_quantities


def follow_mode(
    ledger: Ledger,
    simulation: Simulation,
    mode: str,
    axis: Sequence[float],
    duration: Quantity,
    ceiling: Quantity,
) -> tuple[Varied[Elevations], list[str]]:
    """Return the elevations, and the dispersions that are left out for not being Gaussian."""
    read = ("orbit.", "stations.", f"modes.{mode}.point.", f"modes.{mode}.align.", "start_within")
    spreads = {
        name: spread
        for name, spread in simulation.spreads.items()
        if any(path.startswith(read) for path in spread.paths)
    }
    elements: list[tuple[str, int]] = []
    errors = []
    for name, spread in spreads.items():
        if isinstance(spread.distribution, Normal):
            sigmas = np.asarray(spread.distribution.sigma)
            for index in np.flatnonzero(sigmas).tolist():
                error = ledger.error_of((name, index) if sigmas.ndim else name)
                shares = {key: part * float(sigmas.flat[index]) for key, part in error.items()}
                elements.append((name, index))
                errors.append(Quantity(0.0, shares=shares, text=name))

    def study(span: Quantity, below: Quantity, *moves: Quantity) -> Elevations:
        values = {path: value.copy() for path, value in simulation.nominal.nominal.items()}
        for (name, index), move in zip(elements, moves, strict=True):
            for path in spreads[name].paths:
                values[path].flat[index] += move.si
        case = replace(simulation, nominal=replace(simulation.nominal, nominal=values)).case()
        guidance = next(each.guidance for each in case.modes if each.name == mode)
        return commanded_elevation(
            guidance,
            np.array(axis, float),
            case.orbit,
            case.start_utc_s,
            span.to("s"),
            below.to("m"),
        )

    left_out = [name for name, each in spreads.items() if not isinstance(each.distribution, Normal)]
    return vary_quantities(study, duration, ceiling, *errors), left_out
