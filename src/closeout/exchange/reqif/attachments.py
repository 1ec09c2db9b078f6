"""The files that rich text embeds. No name from outside is used as a path in the project."""

from __future__ import annotations

import hashlib
import itertools
import posixpath
import re
from pathlib import Path
from urllib.parse import unquote

from closeout.records.files import read_bytes
from closeout.records.tables.archive import Archive

FOLDER = "attachments"
"""Under the project's root, where no file is read as a record or run as a step."""

MAX_ATTACHMENT_BYTES = 64 * 2**20


def fetch(reference: str, folder: str, source: Archive | Path) -> bytes | None:
    """Return an embedded file from the archive, or from under the document's own folder.

    In an archive it is looked for from the document's `folder`, and then from the top.
    """
    for start, spelling in itertools.product((folder, ""), (reference, unquote(reference))):
        name = posixpath.normpath(posixpath.join(start, spelling.replace("\\", "/")))
        if isinstance(source, Archive):
            if name in source.names:
                return source.read(name)
        elif path := file_under(source, name):
            return read_bytes(path, max_bytes=MAX_ATTACHMENT_BYTES)
    return None


def file_under(folder: Path, name: str) -> Path | None:
    """Return the file of that name, unless it is hidden, missing, or outside the folder."""
    if re.search(r"^/|(^|/)\.|[:\\\x00-\x1f]", name) or len(name) > 240:
        return None
    path = (folder / name).resolve()
    return path if path.is_relative_to(folder.resolve()) and path.is_file() else None


def stored_path(reference: str, content: bytes) -> str:
    """Return where a file goes. Its checksum leads, so two of one name never overwrite."""
    checksum = hashlib.sha256(content).hexdigest()[:12]
    name = re.sub(r"[^A-Za-z0-9._-]+", "_", re.split(r"[/\\]", unquote(reference))[-1])
    return f"{FOLDER}/{checksum}-{name.removeprefix(checksum + '-')[-80:].strip('.')}"
