"""The rotation between two sensors that logged the same vector."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from closeout.analysis.calibration import align_sensors
from closeout.analysis.calibration.model import lengths, rms
from closeout.records.errors import InputError
from closeout.studies.calibration import channels
from closeout.studies.calibration.outcome import Outcome, Result, Saved, Table, with_uncertainty
from closeout.studies.calibration.request import Request

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_METHOD = (
    "The rotation is the least-squares one between the two sensors' unit vectors (Wahba's "
    "problem). Its covariance comes from the residuals, and allows for their correlation."
)


def calibrate_alignment(request: Request) -> Outcome:
    log = request.logs[0].read()
    if not request.reference_columns:
        raise InputError(
            "an alignment needs the other sensor's columns",
            f"Name them with --reference. {log.listing()}",
            log.place,
        )
    others = channels.three_named(log, request.reference_columns, "the other sensor")
    columns = channels.sensor_columns(log, request.columns, others)
    log = channels.in_logged_order(log, log.time_column()).complete([*columns, *others])
    ours = channels.read_in_one_unit(log, columns, request.unit)[0]
    alignment = align_sensors(ours, channels.read_in_one_unit(log, others, None)[0])
    log = log.without(~alignment.used, "too short to have a direction, or a gross outlier")

    rotation, covariance = alignment.rotation, alignment.covariance_rad2
    turn, doubts = rotation.as_rotvec(degrees=True), np.degrees(alignment.uncertainty_rad)
    angle, worst = float(lengths(turn[None])[0]), math.degrees(alignment.worst_uncertainty_rad)
    # Near zero the axis is unknown, and so is which of the uncertainties applies.
    along = (
        math.degrees(math.sqrt(turn @ covariance @ turn)) / angle if angle > 3 * worst else worst
    )
    before, after = (
        math.degrees(rms(side)) for side in (alignment.before_rad, alignment.after_rad)
    )
    rows = [
        [axis, *(f"{element:.6f}" for element in row), with_uncertainty(about, doubt)]
        for axis, row, about, doubt in zip("xyz", rotation.as_matrix(), turn, doubts, strict=True)
    ]

    def figure() -> Figure:
        from closeout.studies.plots.calibration import alignment_figure

        return alignment_figure(alignment)

    names = [", ".join(column.name for column in side) for side in (columns, others)]
    quaternion = rotation.as_quat(canonical=True)
    return Outcome(
        f"{len(log):,} pairs, from the axes of {names[0]} to those of {names[1]}",
        _METHOD,
        [log],
        {
            "misalignment": Result(angle, "deg", along),
            "alignment uncertainty": Result(worst, "deg"),
            "rms before": Result(before, "deg"),
            "rms after": Result(after, "deg"),
        },
        [Table("The rotation", ["", "Matrix", "", "", "Rotation vector (deg)"], rows)],
        {
            "quaternion": quaternion.tolist(),
            "matrix": rotation.as_matrix().tolist(),
            "rotation_vector_deg": turn.tolist(),
            "uncertainty_deg": doubts.tolist(),
            "covariance_rad2": covariance.tolist(),
            "angle_deg": angle,
            "rms_before": before,
            "rms_after": after,
            "unit": "deg",
        },
        {
            "rotation": Saved(
                turn, "deg", f"The rotation vector from {names[0]} to {names[1]}.", doubts
            ),
            "quaternion": Saved(quaternion, "", "The same rotation, scalar last."),
        },
        figure,
        alignment,
        assumptions=["Both sensors' gains and biases are already calibrated."],
    )
