"""The lookup that removes the coils' own field from a magnetometer's readings."""

from dataclasses import dataclass

import numpy as np

from closeout.analysis.arrays import Array, Matrix, Vectors
from closeout.analysis.errors import AnalysisError

__all__ = ["CoilLookup", "LookupFit", "fit_lookup"]

_KNOTS_A_SIDE = 4
_WEAKEST_DIRECTION = 1e-4


@dataclass(frozen=True)
class CoilLookup:
    """For each coil, rising currents and the field that each adds. Coils add to each other."""

    currents_a: tuple[Array, ...]
    fields_t: tuple[Vectors, ...]

    def field_t(self, currents_a: Matrix) -> Vectors:
        """Return the coils' field for currents of shape (n, coils). Nothing is extrapolated."""
        total = np.zeros((len(currents_a), 3))
        tables = zip(currents_a.T, self.currents_a, self.fields_t, strict=True)
        for coil, (current, knots, fields) in enumerate(tables, 1):
            if not np.all((current >= knots[0]) & (current <= knots[-1])):
                raise AnalysisError(
                    f"the current of coil {coil} leaves the lookup, which runs from "
                    f"{knots[0]:.4g} A to {knots[-1]:.4g} A: log that current too"
                )
            total += np.column_stack([np.interp(current, knots, axis) for axis in fields.T])
        return total

    def remove(self, readings_t: Vectors, currents_a: Matrix) -> Vectors:
        """Return the readings as they would be with the coils off."""
        return readings_t - self.field_t(currents_a)


@dataclass(frozen=True)
class LookupFit:
    """A lookup, and the rms error of the readings before and after it."""

    lookup: CoilLookup
    rms_before_t: float
    rms_after_t: float
    """On each sample when left out of the fit. The sensor's own noise is part of it."""


def fit_lookup(currents_a: Matrix, readings_t: Vectors) -> LookupFit:
    """Fit to readings taken in a steady outside field, with the coils on alone or together."""
    knots = tuple(_knots(coil, current) for coil, current in enumerate(currents_a.T, 1))
    # No current adds no field, so each coil's knot at zero has nothing to fit.
    hats = [
        np.interp(current, points, points == point)
        for current, points in zip(currents_a.T, knots, strict=True)
        for point in points[points != 0]
    ]
    design = np.column_stack([np.ones(len(currents_a)), *hats])
    left, singular, right = np.linalg.svd(design, full_matrices=False)
    if len(singular) < design.shape[1] or singular[-1] < _WEAKEST_DIRECTION * singular[0]:
        raise AnalysisError(
            "the log cannot tell the coils from each other and from the outside field: "
            "log with all of them off, then step each through its range alone"
        )
    leverage = np.einsum("ij,ij->i", left, left)
    if leverage.max() > 1 - 1e-9:
        raise AnalysisError("nothing checks the lookup: log each current at least twice")
    solution = right.T @ (left.T @ readings_t / singular[:, None])
    ends = np.cumsum([1, *(len(points) - 1 for points in knots)])
    fields = tuple(
        np.insert(solution[start:end], np.searchsorted(points, 0), 0.0, axis=0)
        for points, start, end in zip(knots, ends, ends[1:], strict=False)
    )
    held_out = (readings_t - design @ solution) / (1 - leverage)[:, None]
    return LookupFit(CoilLookup(knots, fields), _rms(readings_t - solution[0]), _rms(held_out))


def _knots(coil: int, current_a: Array) -> Array:
    """Return zero, and on each side of it the logged currents nearest to even steps."""
    largest = np.abs(current_a).max()
    if not np.ptp(current_a) > 0.05 * largest:
        raise AnalysisError(f"the current of coil {coil} hardly changes: step it through its range")
    knots = [0.0]
    for end in (min(current_a.min(), 0.0), max(current_a.max(), 0.0)):
        gap, side = largest / _KNOTS_A_SIDE, [end]
        for target in np.linspace(end, 0, _KNOTS_A_SIDE + 1)[1:-1]:
            nearest = current_a[np.argmin(np.abs(current_a - target))]
            # A measured current wavers about each setting, which must not pass for two.
            if min(abs(nearest), abs(nearest - side[-1])) > gap / 2:
                side.append(nearest)
        knots += side
    return np.unique(knots)


def _rms(errors: Vectors) -> float:
    return float(np.sqrt(np.einsum("ij,ij", errors, errors) / len(errors)))
