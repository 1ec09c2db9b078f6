"""How a new calibration differs from one that is kept as parameters."""

from __future__ import annotations

import math

import numpy as np

from closeout.analysis.calibration import Calibration
from closeout.analysis.calibration.model import elements
from closeout.records.errors import InputError
from closeout.records.units import parse_unit
from closeout.studies.calibration.gain import gain_unit
from closeout.studies.calibration.outcome import Outcome, Result
from closeout.studies.ledger import Ledger


def calibration_change(
    ledger: Ledger, outcome: Outcome, gain: str, bias: str, magnitude: float
) -> Result:
    """Return the largest change of an output of `magnitude`, with both fits' uncertainty."""
    if not isinstance(outcome.product, Calibration):
        raise InputError("only a gain and bias at one temperature can be compared", "Fit one.")
    reading = parse_unit(outcome.reading_unit)
    per_reading = parse_unit(gain_unit(parse_unit(outcome.output_unit), reading))
    matrix, offset = ledger.array(gain, per_reading.text), ledger.array(bias, reading.text)
    if matrix.shape != (3, 3) or offset.shape != (3,) or not np.linalg.det(matrix) > 0:
        raise InputError(
            f"`{gain}` and `{bias}` are not a gain and a bias",
            "Give 3 × 3 numbers with a positive determinant, then 3 numbers.",
        )
    doubts = [
        elements(ledger.uncertainty_si(gain)) / per_reading.scale,
        ledger.uncertainty_si(bias) / reading.scale,
    ]
    earlier = Calibration(matrix, offset, np.diag(np.concatenate(doubts) ** 2))
    both = (each.worst_uncertainty(magnitude) for each in (earlier, outcome.product))
    return Result(
        outcome.product.largest_difference(earlier, magnitude),
        outcome.output_unit,
        math.hypot(*both),
    )
