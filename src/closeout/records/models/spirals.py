"""Spiral scans of a steering mirror."""

from __future__ import annotations

from pydantic import Field

from closeout.records.base import Record
from closeout.records.models._optics import Angle, Duration, Ratio


class Spiral(Record):
    """An Archimedean spiral of equal steps, from the centre along +x and turning toward +y."""

    beam_width: Angle = Field(description="The full width within which the beam is detected.")
    step: Angle = Field(description="Along the path, from one point to the next.")
    overlap: Ratio = Field(description="The share of the width that neighbouring turns share.")
    radius: Angle = Field(description="How far out it searches.")
    period: Duration = Field(description="The time of one scan.")
    description: str = Field(default="", description="What it is for.")


RECORD = Spiral
