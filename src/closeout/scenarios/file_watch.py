"""Notices the project's files that a team's step opens itself, so none escapes the ledger."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from closeout.records.mission import SOURCE_FOLDERS
from closeout.studies.ledger import Ledger

_watching: list[Ledger] = []


@contextmanager
def noting_opened_files(ledger: Ledger) -> Iterator[None]:
    _install_hook()
    _watching.append(ledger)
    try:
        yield
    finally:
        _watching.clear()


@cache
def _install_hook() -> None:
    sys.addaudithook(_on_event)


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "open" or not _watching:
        return
    target, _, flags = arguments
    if isinstance(target, int) or flags & os.O_WRONLY:
        return
    ledger = _watching.pop()  # The ledger opens the file too.
    try:
        path = Path(os.path.abspath(os.fsdecode(target)))  # noqa: PTH100
        if _is_data(path, ledger.mission.root):
            ledger.data_file(path.relative_to(ledger.mission.root).as_posix())
    finally:
        _watching.append(ledger)


def _is_data(path: Path, root: Path) -> bool:
    """Code, installed packages and closeout's own output are no data."""
    if not path.is_relative_to(root) or path.suffix in (".py", ".pyc") or not path.is_file():
        return False
    top = path.relative_to(root).parts[0]
    installed = (Path(sys.prefix), Path(__file__).parents[1])
    return top in SOURCE_FOLDERS or not (
        top == "generated" or top.startswith(".") or any(map(path.is_relative_to, installed))
    )
