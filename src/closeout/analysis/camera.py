"""A pinhole camera: pixels to directions and back."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from closeout.analysis.arrays import Array, Mask
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import unit

__all__ = ["BORESIGHT", "Camera"]

BORESIGHT = np.array([0.0, 0.0, 1.0])
"""Where a camera looks, in its own frame."""


@dataclass(frozen=True)
class Camera:
    """A camera whose +z axis looks out through the pixel `centre_px`.

    Pixel (0, 0) is the middle of the first pixel; x counts columns and y rows. A lens inverts its
    image, so a source toward the camera's +x falls on a lower x.
    """

    pixel_pitch_m: float
    focal_length_m: float
    size_px: tuple[int, int]
    centre_px: tuple[float, float]

    def __post_init__(self) -> None:
        if not (self.pixel_pitch_m > 0 and self.focal_length_m > 0):
            raise AnalysisError("a camera's pixel pitch and focal length must be above zero.")
        if not all(1 <= size <= 1e6 for size in self.size_px):
            raise AnalysisError(
                "a camera's size is its count of pixels: from 1 to a million a side."
            )
        if not self.on_sensor(np.array(self.centre_px)):
            raise AnalysisError(
                f"the camera's centre {self.centre_px} is off its sensor of {self.size_px} pixels. "
                "Give both as x (columns), then y (rows)."
            )

    @property
    def pixel_scale_rad(self) -> float:
        """The angle that one pixel spans at the centre."""
        return self.pixel_pitch_m / self.focal_length_m

    @property
    def field_of_view_rad(self) -> tuple[float, float]:
        """The full field along x and along y."""
        x, y = (2 * math.atan(size * self.pixel_scale_rad / 2) for size in self.size_px)
        return x, y

    @property
    def clear_radius_rad(self) -> float:
        """The angle from the centre to the nearest edge: a source within it is always seen."""
        low = np.array(self.centre_px) + 0.5
        return math.atan(min(*low, *(self.size_px - low)) * self.pixel_scale_rad)

    def direction(self, pixels: Array) -> Array:
        """Return the unit vectors, in the camera's frame, of sources seen at pixels (..., 2)."""
        slopes = (np.array(self.centre_px) - pixels) * self.pixel_scale_rad
        return unit(np.concatenate([slopes, np.ones_like(slopes[..., :1])], axis=-1))

    def pixel(self, directions: Array) -> Array:
        """Return where directions (..., 3) fall on the sensor's plane; NaN for those behind."""
        directions = np.asarray(directions, dtype=float)
        depth = np.where(directions[..., 2:] > 0, directions[..., 2:], np.nan)
        return np.asarray(self.centre_px - directions[..., :2] / depth / self.pixel_scale_rad)

    def on_sensor(self, pixels: Array) -> Mask:
        """Return which of the pixel positions (..., 2) the sensor covers."""
        inside = (pixels >= -0.5) & (pixels <= np.array(self.size_px) - 0.5)
        return np.asarray(inside.all(axis=-1))

    def sees(self, directions: Array) -> Mask:
        """Return which of the directions (..., 3), in the camera's frame, are in its field."""
        return self.on_sensor(self.pixel(directions))
