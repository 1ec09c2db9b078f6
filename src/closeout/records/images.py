"""A camera's frame as counts, from an image file or a NumPy array."""

from __future__ import annotations

import io
import warnings
from pathlib import Path

import numpy as np
from PIL import Image

from closeout.analysis.arrays import Matrix
from closeout.records.errors import InputError, Place
from closeout.records.files import read_bytes

__all__ = ["IMAGE_SUFFIXES", "read_image"]

IMAGE_SUFFIXES = (".png", ".tif", ".tiff", ".pgm", ".bmp", ".jpg", ".jpeg", ".npy")
MAX_PIXELS = 25_000_000

_FORMATS = ("PNG", "TIFF", "PPM", "BMP", "JPEG")


def read_image(path: Path, *, name: str | None = None) -> Matrix:
    """Return the counts, shape (rows, columns). Of a colour image, each pixel's brightest channel.

    That keeps a saturated channel at its ceiling, where the fit can tell it.
    """
    place = Place(name or path.as_posix())
    data = read_bytes(path, name=name, max_bytes=8 * MAX_PIXELS + 2**20)
    too_large = InputError(f"the image has over {MAX_PIXELS:,} pixels", "Crop it.", place)
    try:
        if data.startswith(b"\x93NUMPY"):
            counts = np.load(io.BytesIO(data), allow_pickle=False)
        else:
            with warnings.catch_warnings(action="ignore"):
                image = Image.open(io.BytesIO(data), formats=_FORMATS)
            if image.width * image.height > MAX_PIXELS:
                raise too_large
            is_grey = image.mode[0] in "IF" or image.mode == "L"
            counts = np.asarray(image) if is_grey else np.asarray(image.convert("RGB")).max(axis=-1)
        if counts.size > MAX_PIXELS:
            raise too_large
        if counts.ndim != 2 or counts.dtype.kind not in "biuf":
            raise InputError("the array is no image", "Save rows and columns of counts.", place)
        return np.asarray(counts, dtype=float)
    except (Image.DecompressionBombError, MemoryError):
        raise too_large from None
    except (OSError, ValueError, TypeError, SyntaxError, EOFError):
        raise InputError(
            "this is not an image that can be read",
            "Give a whole PNG, TIFF, PGM, BMP or JPEG file, or a NumPy array.",
            place,
        ) from None
