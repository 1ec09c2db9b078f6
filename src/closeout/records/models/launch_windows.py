"""The dates and node times that a launch provider may deliver."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from closeout.records.base import Many, Record
from closeout.records.models._optics import Duration, Length
from closeout.records.models.orbits import Instant
from closeout.records.parameters import NameIn


class LaunchWindow(Record):
    """A circular sun-synchronous orbit whose date and node time are not yet fixed."""

    station: Annotated[str, NameIn("stations")] = Field(description="Whose passes are counted.")
    altitude: Length = Field(description="The mean semi-major axis, less the equator's radius.")
    local_time_of_node: Duration = Field(description="The ascending node's mean time, as `14 h`.")
    tolerance: Duration = Field(description="How far either way the node time may be.")
    dates: Many[Instant] = Field(min_length=1, max_length=60, description="The launches to try.")
    span: Duration = Field(description="How long after each launch passes are counted.")
    description: str = Field(default="", description="What it stands for.")


RECORD = LaunchWindow
