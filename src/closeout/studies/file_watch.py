"""Notices the project's files that a team's code opens itself, so none escapes the ledger."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from closeout.records.mission import SOURCE_FOLDERS

_watchers: list[tuple[Path, Callable[[str], object]]] = []


@contextmanager
def watching(root: Path, note: Callable[[str], object]) -> Iterator[None]:
    """Call `note` with each data file that is opened for reading, as `./` and its path."""
    _install_hook()
    _watchers.append((root, note))
    try:
        yield
    finally:
        _watchers.pop()


@cache
def _install_hook() -> None:
    sys.addaudithook(_on_event)


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "open" or not _watchers:
        return
    target, _, flags = arguments
    if isinstance(target, int) or flags & os.O_WRONLY:
        return
    watchers = _watchers.copy()
    _watchers.clear()  # A watcher may open the file too.
    try:
        path = Path(os.path.abspath(os.fsdecode(target)))  # noqa: PTH100
        for root, note in watchers:
            if _is_data(path, root):
                note(f"./{path.relative_to(root).as_posix()}")
    finally:
        _watchers[:0] = watchers


def _is_data(path: Path, root: Path) -> bool:
    """Code, installed packages and closeout's own output are no data."""
    if not path.is_relative_to(root) or path.suffix in (".py", ".pyc") or not path.is_file():
        return False
    top = path.relative_to(root).parts[0]
    installed = (Path(sys.prefix), Path(__file__).parents[1])
    return top in SOURCE_FOLDERS or not (
        top == "generated" or top.startswith(".") or any(map(path.is_relative_to, installed))
    )
