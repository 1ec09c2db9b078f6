"""Telling the user why a first run pauses."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

__all__ = ["compiling_notice"]

_QUIET_S = 2.0


class _Notice(event.Listener):
    def __init__(self) -> None:
        self._due: float | None = None

    def on_start(self, _: Any) -> None:
        self._due = self._due or time.monotonic() + _QUIET_S

    def on_end(self, _: Any) -> None:
        if self._due and time.monotonic() > self._due:
            self._due = float("inf")
            print("compiling for this computer; later runs start at once", file=sys.stderr)


@contextmanager
def compiling_notice() -> Iterator[None]:
    """Say once, on standard error, that kernels are being compiled, if that takes a while."""
    with event.install_listener("numba:compile", _Notice()):
        yield
