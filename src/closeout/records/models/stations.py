"""Ground stations."""

from __future__ import annotations

from pydantic import Field

from closeout.records.base import Record
from closeout.records.models._optics import Angle, Latitude, Length, Longitude


class Station(Record):
    """A ground station on the WGS 84 ellipsoid."""

    latitude: Latitude = Field(description="Positive northward, or with N or S.")
    longitude: Longitude = Field(description="Positive eastward, or with E or W.")
    height: Length = Field(description="Above the ellipsoid.")
    min_elevation: Angle | None = Field(
        default=None, description="A pass is the time spent above this. The default is 0."
    )
    dusk: Angle | None = Field(
        default=None, description="It is dark once the Sun is below this. The default is -6 deg."
    )
    description: str = Field(default="", description="What it is.")


RECORD = Station
