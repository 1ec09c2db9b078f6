"""Zip archives whose bytes depend on their content alone."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable

_UNIX = 3


def zipped(members: Iterable[tuple[str, bytes]]) -> bytes:
    """Return an archive with no time, owner or system in it."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        for name, content in members:
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = _UNIX, 0o100644 << 16
            file.writestr(member, content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def rezipped(archive: io.BytesIO) -> bytes:
    """Return the same members without the time at which a library saved them."""
    with zipfile.ZipFile(archive) as file:
        return zipped((name, file.read(name)) for name in file.namelist())
