"""A surface's normal in the body frame, and how far it moved between two surveys."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.alignment.cones import Cone, intersect_cones, meet
from closeout.analysis.alignment.propagation import Direction, Errors, Spread, propagate
from closeout.analysis.arrays import Vector, Vectors
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation, across, angle_between, unit


@dataclass(frozen=True, eq=False)
class Prism:
    """The alignment cube on a star tracker. Surveys that share one share its error."""

    to_tracker: FrameRotation
    tracker_to_body: FrameRotation
    """As configured: the tracker defines the body frame, so this has no uncertainty."""
    uncertainty_rad: float = 0.0
    """Of `to_tracker`, about each axis."""

    @property
    def to_body(self) -> FrameRotation:
        return self.tracker_to_body @ self.to_tracker


@dataclass(frozen=True, eq=False)
class ConeSurvey:
    """A normal measured as angles to prism faces. It is expected near `near`, in the body."""

    cones: Sequence[Cone]
    prism: Prism
    near: Vector

    def in_prism(self) -> Vector:
        """Return the normal in the prism's frame."""
        return intersect_cones(self.cones, self.prism.to_body.inverse().apply(self.near))

    def directions(self, errors: Errors) -> Vectors:
        self.in_prism()  # Refuses cones that do not meet, where a draw would only give NaN.
        angles = np.stack([cone.angles(errors) for cone in self.cones], axis=-1)
        normals = meet(self.cones, angles, self.prism.to_body.inverse().apply(self.near))
        slip = self.prism.uncertainty_rad * errors("prism to tracker", self.prism, 3)
        return self.prism.to_body.apply(Rotation.from_rotvec(slip).apply(normals))


@dataclass(frozen=True, eq=False)
class StatedDirection:
    """A normal already reduced to the body frame, with its uncertainty about each axis."""

    vector: Vector
    uncertainty_rad: float

    def __post_init__(self) -> None:
        if self.uncertainty_rad < 0:
            raise AnalysisError("an uncertainty cannot be negative.")

    def directions(self, errors: Errors) -> Vectors:
        vector = unit(np.asarray(self.vector, dtype=float))
        slip = self.uncertainty_rad * errors("stated direction", self, 2)
        return unit(vector + slip @ across(vector))


Survey: TypeAlias = ConeSurvey | StatedDirection
"""One measurement of a surface's normal."""


@dataclass(frozen=True)
class Shift:
    """How far a direction moved."""

    angle_rad: float
    spread: Spread
    significant: bool
    """Whether no movement at all lies outside the 95 % ellipse."""


def locate(survey: Survey, seed: int = 0) -> Direction:
    """Return the normal in the body frame, with its uncertainty."""
    return Direction(*propagate(survey.directions, seed=seed))


def shift_between(before: Survey, after: Survey, seed: int = 0) -> Shift:
    """Return the movement between two surveys. Errors that they share cancel."""
    start, end = (survey.directions(Errors.none())[0] for survey in (before, after))
    moved, spread = propagate(
        lambda errors: after.directions(errors) - before.directions(errors), start, seed
    )
    return Shift(float(angle_between(start, end)), spread, significant=not spread.covers(moved))
