"""Which way a limit has moved."""

from __future__ import annotations

import math

from closeout.records.limits import Limit
from closeout.records.units.quantity import NOISE
from closeout.trace.comparison.model import Effect


def direction(before: Limit | None, after: Limit | None) -> Effect:
    """Return `relaxed` if any evidence meets the new limit that did not meet the old one.

    So a range that is shifted, or a limit that is removed or changes its dimension, is relaxed.
    """
    if before is None or after is None:
        return "tightened" if after else "relaxed"
    if not before.unit.shares_dimension(after.unit):
        return "relaxed"
    old, new = _demands(before), _demands(after)
    moves = {_move(old.get(key), new.get(key)) for key in old | new}
    return "relaxed" if -1 in moves else "tightened" if 1 in moves else ""


def _demands(limit: Limit) -> dict[object, tuple[float, bool]]:
    """Return each thing that a limit asks for, as a number that grows with its strictness."""
    return {
        **{(b.end, b.inside): (b.si * b.inside, b.excluded) for b in limit.bounds},
        "guard band": (limit.coverage_factor, False),
        "probability": (limit.probability or 1.0, False),
        "confidence": (limit.confidence, False),
    }


def _move(old: tuple[float, bool] | None, new: tuple[float, bool] | None) -> int:
    if old is None or new is None:
        return 1 if new else -1
    if math.isclose(old[0], new[0], rel_tol=NOISE):
        return new[1] - old[1]
    return 1 if new[0] > old[0] else -1
