"""Reading the pictures that documents show."""

from __future__ import annotations

import io
import os
from pathlib import Path

from closeout.documents.model import Image
from closeout.records.errors import InputError, Place
from closeout.records.files import read_bytes

_MAX_PIXELS = 50_000_000
_KEPT_PIXELS = (2400, 2400)


def read_image(root: Path, name: str) -> Image:
    """Return a picture of the project, upright and in a form that every format can hold."""
    from PIL import Image as pillow
    from PIL import ImageOps

    path = Path(os.path.normpath(root / name.replace("\\", "/")))
    if not path.is_relative_to(root):
        raise InputError("the picture is outside the project", "Copy it in.", Place(name))
    data = read_bytes(path, name=name)
    try:
        with pillow.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as picture:
            if picture.width * picture.height > _MAX_PIXELS:
                raise pillow.DecompressionBombError
            picture.load()
            if picture.format == "PNG" and max(picture.size) <= max(_KEPT_PIXELS):
                return Image(data, "png", *picture.size)
            # A camera's file is large, and may be stored on its side.
            is_png = picture.format == "PNG"
            upright = ImageOps.exif_transpose(picture).convert("RGBA" if is_png else "RGB")
    except pillow.DecompressionBombError:
        raise InputError(
            f"the picture has more than {_MAX_PIXELS:,} pixels", "Scale it down.", Place(name)
        ) from None
    except (OSError, SyntaxError, ValueError):
        raise InputError(
            "this is not a whole PNG or JPEG picture", "Save it as PNG or JPEG.", Place(name)
        ) from None
    upright.thumbnail(_KEPT_PIXELS)
    saved = io.BytesIO()
    upright.save(saved, "PNG" if is_png else "JPEG", quality=90)
    return Image(saved.getvalue(), "png" if is_png else "jpg", *upright.size)
