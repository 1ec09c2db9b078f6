"""Cameras."""

from __future__ import annotations

from pydantic import Field

from closeout.records.base import Record
from closeout.records.models._optics import Length, Mounting, Pixel


class Camera(Record):
    """A pinhole camera that looks along its +z axis. Pixels are x (columns), then y (rows)."""

    pixel_pitch: Length = Field(description="The distance between neighbouring pixels.")
    focal_length: Length = Field(description="That of the lens.")
    size: Pixel = Field(description="The number of columns and of rows.")
    centre: Pixel | None = Field(
        default=None, description="The pixel to be pointed. The default is the sensor's middle."
    )
    mounting: Mounting | None = Field(
        default=None, description="Camera to body as drawn: 3-2-1 yaw, pitch, roll. Default 0."
    )
    description: str = Field(default="", description="What it is.")


RECORD = Camera
