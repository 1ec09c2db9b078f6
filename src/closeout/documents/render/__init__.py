"""One renderer for each format. Each is imported only when it is used, as some are slow to load."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path

from closeout.documents.model import Document
from closeout.documents.render.markdown import image_path
from closeout.records.files import write_atomically

_MODULES = {"pdf": "pdf", "docx": "word", "xlsx": "excel", "html": "html", "md": "markdown"}
FORMATS = tuple(_MODULES)


def render(document: Document, format: str) -> bytes:
    """Return a document's file. The same document always gives the same bytes."""
    content: bytes = import_module(f"{__name__}.{_MODULES[format]}").render(document)
    return content


def files(document: Document, path: Path) -> dict[Path, bytes]:
    """Return the document in the format of the path's suffix, and any pictures to lie beside it."""
    format = path.suffix.removeprefix(".")
    pictures = document.images if format == "md" else ()
    return {
        path: render(document, format),
        **{path.parent / image_path(image): image.data for image in pictures},
    }


def write(document: Document, path: Path) -> list[Path]:
    """Write a document, and return every file written."""
    contents = files(document, path)
    for file, content in contents.items():
        write_atomically(file, content)
    return list(contents)
