"""Files and fields in a form that a page can hold."""

from __future__ import annotations

from base64 import b64encode
from typing import Any

from closeout.documents.model import Image

Content = dict[str, Any]


def facts(**values: object) -> list[tuple[str, str]]:
    """Return a label and a text for each value that is there."""
    return [(name.replace("_", " "), str(value)) for name, value in values.items() if value]


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def image_url(image: Image) -> str:
    return data_url("image/png" if image.suffix == "png" else "image/jpeg", image.data)
