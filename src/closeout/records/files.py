"""Reading text however it was saved, and writing files so that none is ever half written."""

from __future__ import annotations

import codecs
import gc
import hashlib
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from closeout.records.errors import InputError, Place

MAX_TEXT_BYTES = 32 * 2**20

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_LETTERS = re.compile(rb"([\xc2\xc3\xce\xd0\xd1][\x80-\xbf]|\xe2[\x80-\xbf]{2})+")
_OTHER_SCRIPT_BYTES = 4
"""So many different bytes beyond ASCII, side by side, spell no Western word."""
_PLAIN_NAME = re.compile(r"[A-Z0-9]([A-Z0-9._-]{0,78}[A-Z0-9])?")
_WINDOWS_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|COM\d|LPT\d)(\.|$)")


def read_bytes(path: Path, *, name: str | None = None, max_bytes: int = MAX_TEXT_BYTES) -> bytes:
    """Return a file's content. Errors call it `name`, by default its path."""
    place = Place(name or path.as_posix())
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("this is a folder", "Name a file in it.", place)
        if status.st_size <= max_bytes:
            with path.open("rb") as file:
                # A pipe or a device has no size, so its end is found by reading.
                data = file.read() if status.st_size else file.read(max_bytes + 1)
            if len(data) <= max_bytes:
                return data
    except FileNotFoundError:
        raise InputError("there is no such file", "Check the path.", place) from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", place=place) from None
    raise InputError(
        f"the file is larger than the limit of {max_bytes / 2**20:g} MiB",
        "Split it into smaller files.",
        place,
    )


def detect_encoding(data: bytes) -> str:
    """Return the encoding that a mark or the bytes show; Windows-1252 where they are not UTF."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:1024]
    even_zeros, odd_zeros = head[0::2].count(0), head[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(head) / 4:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    if not data.isascii():
        try:
            data.decode("utf-8")
        except UnicodeDecodeError:
            return "cp1252"
    return "utf-8"


def decode(data: bytes, name: str) -> str:
    """Return the text in `data`, with every kind of line end as a line feed."""
    try:
        text = data.decode(detect_encoding(data))
    except UnicodeDecodeError as error:
        raise InputError(
            "this is not text in UTF-8, UTF-16 or Windows-1252",
            "Save the file as UTF-8.",
            Place(name, data.count(b"\n", 0, error.start) + 1),
        ) from None
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def read_text(path: Path, *, name: str | None = None, max_bytes: int = MAX_TEXT_BYTES) -> str:
    """Return a user's file as text."""
    data, name = read_bytes(path, name=name, max_bytes=max_bytes), name or path.as_posix()
    if detect_encoding(data) == "cp1252":
        _require_western(data, name)
    return decode(data, name)


def _require_western(data: bytes, name: str) -> None:
    """Almost any bytes can be read as Windows-1252, so refuse those that would be garbled."""
    for run in re.finditer(rb"[\x80-\xff]{2,}", data):
        if _UTF8_LETTERS.fullmatch(run[0]):
            cause = "the file mixes UTF-8 with another encoding"
            at = len(data.decode("utf-8", "replace").partition("\ufffd")[0].encode())
        elif len(set(run[0])) >= _OTHER_SCRIPT_BYTES:
            cause, at = "this text is not in UTF-8, nor Western European", run.start()
        else:
            continue
        raise InputError(cause, "Save it as UTF-8.", Place(name, data.count(b"\n", 0, at) + 1))


def stamp_of(path: Path) -> tuple[int, int] | None:
    """Return a file's size and time of change; None if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, making its folder if need be. Text is written as UTF-8."""
    path = path.resolve() if path.is_symlink() else path
    draft = path.with_name(f".{path.name[:80]}.{os.getpid()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
            if path.exists():
                draft.chmod(stat.S_IMODE(path.stat().st_mode))
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise locked(path, error) from None


def locked(path: Path, error: OSError) -> InputError:
    """Return the error for an output that cannot be written or removed."""
    return InputError(
        f"cannot write the file: {error.strerror}",
        "Close it in any program that has it open, and check that you may write to its folder.",
        Place(path.as_posix()),
    )


@contextmanager
def collector_paused() -> Iterator[None]:
    """For reading many records: they hold no cycles, and would be rescanned as they pile up."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            # This files them with the oldest objects, so the next collection does not scan them.
            gc.freeze()
            gc.unfreeze()
            gc.enable()


def file_name_for(identifier: str) -> str:
    """Return a file stem that every system accepts, and that no other ID shares.

    Windows and macOS ignore letter case, so an ID with small letters gets a checksum too.
    """
    if _PLAIN_NAME.fullmatch(identifier) and not _WINDOWS_DEVICE.match(identifier):
        return identifier
    readable = re.sub(r"[^A-Za-z0-9-]+", "_", identifier)[:60]
    return f"{readable}~{hashlib.sha256(identifier.encode()).hexdigest()[:8]}"
