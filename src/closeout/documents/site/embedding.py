"""Files as text that a page can hold."""

from __future__ import annotations

from base64 import b64encode

from closeout.documents.model import Image


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def image_url(image: Image) -> str:
    return data_url("image/png" if image.suffix == "png" else "image/jpeg", image.data)
