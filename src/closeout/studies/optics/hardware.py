"""Cameras, stations and mountings, from a mission's records."""

from __future__ import annotations

import numpy as np

from closeout.analysis.arrays import Array, Vector
from closeout.analysis.camera import BORESIGHT, Camera
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation
from closeout.records.parameters import Input
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger


def si_or(ledger: Ledger, value: Input | None, default: float = 0.0) -> float:
    return ledger.si(value) if value else default


def load_camera(ledger: Ledger, name: str) -> tuple[Camera, FrameRotation]:
    """Return a camera, and its rotation to the body as drawn."""
    record = ledger.model("cameras", name)
    size = ledger.array(record.size)
    x, y = (ledger.array(record.centre) if record.centre else (size - 1) / 2).tolist()
    with blamed_on(name, record.place):
        camera = Camera(
            ledger.si(record.pixel_pitch),
            ledger.si(record.focal_length),
            (round(size[0]), round(size[1])),
            (x, y),
        )
    return camera, load_mounting(ledger, record.mounting, "camera")


def camera_uncertainties(ledger: Ledger, name: str) -> tuple[Array, float, float]:
    """Return those of a camera's centre in pixels, its scale as a ratio, and its roll in rad."""
    record = ledger.model("cameras", name)
    centre_px = ledger.uncertainty_si(record.centre) if record.centre else np.zeros(2)
    lengths = record.pixel_pitch, record.focal_length
    scale = np.linalg.norm([ledger.uncertainty_si(each) / ledger.si(each) for each in lengths])
    roll_rad = ledger.uncertainty_si(record.mounting).max() if record.mounting else 0.0
    return centre_px, float(scale), float(roll_rad)


def load_mounting(ledger: Ledger, angles: Input | None, unit: str) -> FrameRotation:
    """Return a unit's rotation to the body; with no angles, its axes are the body's."""
    yaw, pitch, roll = ledger.array(angles) if angles else np.zeros(3)
    return FrameRotation.from_mounting_angles(unit, "body", yaw, pitch, roll)


def load_direction(ledger: Ledger, value: Input | None, default: Vector = BORESIGHT) -> Vector:
    """Return a unit vector. One far from unit length has a mistyped digit, so it is refused."""
    vector = ledger.array(value) if value else default
    length = float(np.linalg.norm(vector))
    if abs(length - 1) > 0.01:
        raise AnalysisError(
            f"the direction {vector.tolist()} has the length {length:.4g}. Give a unit vector."
        )
    return vector / length
