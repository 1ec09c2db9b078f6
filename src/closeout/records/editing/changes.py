"""A change to several files that lands whole or not at all.

The whole change goes to a journal in one atomic write before any file is touched. If the process
is killed after that, the next command that opens the project finishes the change.
"""

from __future__ import annotations

import base64
import hashlib
import json
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from closeout.records.editing import JOURNAL
from closeout.records.editing.splicing import rewritten
from closeout.records.errors import InputError, Place
from closeout.records.files import (
    MAX_TEXT_BYTES,
    decode,
    detect_encoding,
    locked,
    read_bytes,
    write_atomically,
)

_MAX_JOURNAL_BYTES = 2**31


class Changes:
    """New contents for files of one project, by their paths from its root."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._before: dict[str, bytes | None] = {}
        self._after: dict[str, bytes | None] = {}

    @property
    def files(self) -> list[str]:
        """The files that would be written or removed."""
        return sorted(file for file, data in self._after.items() if data != self._before[file])

    def content(self, file: str) -> bytes | None:
        """Return a file as it would be; None if it would not exist."""
        if file not in self._after:
            self._before[file] = self._after[file] = _current(self.root, file)
        return self._after[file]

    def put(self, file: str, content: bytes | None) -> None:
        """Set a file's content, or remove it with None."""
        self.content(file)
        self._after[file] = content

    def edit_text(self, file: str, edit: Callable[[str], str]) -> None:
        """Change a text file, which may be new, keeping its encoding and its line ends."""
        data = self.content(file) or b""
        before = decode(data, file)
        if (text := edit(before)) == before:
            return
        encoding = detect_encoding(data)
        if 2 * data.count(b"\r") > data.count(b"\n"):
            text = text.replace("\n", "\r\n")
        try:
            data = text.encode(encoding)
        except UnicodeEncodeError:
            data = text.encode("utf-8")
        if len(data) > MAX_TEXT_BYTES:
            message = f"the file would pass the limit of {MAX_TEXT_BYTES // 2**20} MiB"
            raise InputError(message, "Split it into smaller files.", Place(file))
        self.put(file, data)

    def edit_yaml(self, file: str, edit: Callable[[list[Any]], None]) -> None:
        """Let `edit` change a YAML file's documents in place. Comments and layout stay."""
        self.edit_text(file, lambda text: rewritten(text, file, edit))

    def apply(self) -> None:
        """Write every file, or none."""
        files = self.files
        for file in files:
            if _current(self.root, file) != self._before[file]:
                raise InputError("the file has just changed", "Run this again.", Place(file))
        journal = {
            file: {"before": _digest(self._before[file]), "after": _packed(self._after[file])}
            for file in files
        }
        with _uninterrupted():
            if len(files) > 1:
                write_atomically(self.root / JOURNAL, json.dumps(journal))
            for done, file in enumerate(files):
                try:
                    _store(self.root / file, self._after[file])
                except InputError:
                    for written in files[:done]:
                        _store(self.root / written, self._before[written])
                    _store(self.root / JOURNAL, None)
                    raise
            _store(self.root / JOURNAL, None)


def finish_interrupted(root: Path) -> None:
    """Finish the change in the project's journal, unless its files have been edited since."""
    remedy = f"Restore the files that it lists from git, delete {JOURNAL} and run it again."
    data = read_bytes(root / JOURNAL, name=JOURNAL, max_bytes=_MAX_JOURNAL_BYTES)
    try:
        steps = [
            (f, step["before"], _unpacked(step["after"])) for f, step in json.loads(data).items()
        ]
    except (ValueError, KeyError, TypeError, AttributeError):
        message = "the journal of an interrupted change is damaged"
        raise InputError(message, remedy, Place(JOURNAL)) from None
    changes = Changes(root)
    for file, before, after in steps:
        # A journal can arrive with a clone, and so can a link that leads elsewhere.
        if (root / file).resolve() != root.resolve() / file:
            raise InputError(
                f"the journal names {file}, outside the project", remedy, Place(JOURNAL)
            )
        if _digest(changes.content(file)) not in (before, _digest(after)):
            message = "an import or a rename was interrupted, and this file has changed since"
            raise InputError(message, remedy, Place(file))
        changes.put(file, after)
    changes.apply()


def _current(root: Path, file: str) -> bytes | None:
    path = root / file
    parts = Path(file).parts
    if Path(file).anchor or any(part == ".." or part.lower() == ".git" for part in parts):
        raise InputError("this file is outside the project", "Name one inside it.", Place(file))
    return read_bytes(path, name=file, max_bytes=_MAX_JOURNAL_BYTES) if path.exists() else None


def _store(path: Path, content: bytes | None) -> None:
    if content is not None:
        write_atomically(path, content)
        return
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise locked(path, error) from None


def _digest(content: bytes | None) -> str | None:
    return None if content is None else hashlib.sha256(content).hexdigest()


def _packed(content: bytes | None) -> str | None:
    return None if content is None else base64.b64encode(content).decode("ascii")


def _unpacked(text: str | None) -> bytes | None:
    return None if text is None else base64.b64decode(text)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and a request to terminate until the block is over."""
    held: list[int] = []
    in_main = threading.current_thread() is threading.main_thread()
    handlers = {
        number: signal.signal(number, lambda number, _: held.append(number))
        for number in ((signal.SIGINT, signal.SIGTERM) if in_main else ())
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])
