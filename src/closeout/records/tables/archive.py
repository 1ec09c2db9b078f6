"""Zip archives, read in memory and within limits. Nothing is ever unpacked to disk."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Iterator

from closeout.records.errors import InputError, Place

MAX_UNPACKED_BYTES = 2**30
MAX_MEMBERS = 10_000

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def is_archive(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class Archive:
    """The members of a zip archive. Errors call it `name`."""

    def __init__(self, data: bytes, name: str, max_unpacked: int = MAX_UNPACKED_BYTES) -> None:
        self.place = Place(name)
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise self.damaged() from None
        members = self._zip.infolist()
        # zipfile never reads past a member's stated size, so the stated sizes are a true bound.
        if len(members) > MAX_MEMBERS or sum(m.file_size for m in members) > max_unpacked:
            raise InputError(
                f"the archive unpacks to more than the limit of {max_unpacked / 2**20:g} MiB"
                f" or {MAX_MEMBERS:,} files",
                "Split it into smaller files.",
                self.place,
            )
        self.names = [member.filename for member in members if not member.is_dir()]

    def blocks(self, member: str) -> Iterator[bytes]:
        """Yield a member's content a little at a time."""
        try:
            with self._zip.open(member) as file:
                while block := file.read(2**18):
                    yield block
        except (KeyError, *_DAMAGE):
            raise self.damaged() from None

    @property
    def unpacked_size(self) -> int:
        return sum(member.file_size for member in self._zip.infolist())

    def read(self, member: str) -> bytes:
        return b"".join(self.blocks(member))

    def damaged(self) -> InputError:
        return InputError(
            "the file is damaged, cut short or locked with a password",
            "Copy or save it again.",
            self.place,
        )
