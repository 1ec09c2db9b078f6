"""Simulated optical passes, flown with each of an alignment's flight configurations."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from closeout.records.base import Many, Record, Text
from closeout.records.models._optics import Angle, Duration
from closeout.records.models.alignments import OWN_CONFIGURATIONS
from closeout.records.parameters import NameIn


class Acquisition(Record):
    """A simulation case whose last mode tracks a station, and the camera that must see it."""

    simulation: Annotated[str, NameIn("simulations")] = Field(description="The case to fly.")
    alignment: Annotated[str, NameIn("alignments")] = Field(
        description="Gives the camera, its place against the tracker, and the configurations."
    )
    configurations: Many[Text] = Field(
        default=OWN_CONFIGURATIONS,
        min_length=1,
        description="Those to compare. The default is the three that are computed.",
    )
    drift: Angle = Field(
        description="The camera's turn since its survey: a standard deviation about each axis."
    )
    loop_period: Duration = Field(description="That of the steering mirror's loop.")
    beam_width: Angle = Field(description="Its full width. Half of it bounds the relative error.")
    hold: Duration = Field(description="The beacon is acquired once it is in view for this long.")
    after: Duration | None = Field(
        default=None, description="The time into a run from which it is judged. The default is 0."
    )
    comparisons: dict[Text, Angle] = Field(
        default_factory=dict, description="Absolute errors from elsewhere, to be shown beside ours."
    )
    description: str = Field(default="", description="What it stands for.")


RECORD = Acquisition
