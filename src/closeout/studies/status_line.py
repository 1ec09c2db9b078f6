"""One line on a terminal, which a thread keeps up to date and which gives way to other output."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, TextIO, cast

_INTERVAL_S = 0.2


@contextlib.contextmanager
def status_line(text: Callable[[], str], quiet_s: float) -> Iterator[None]:
    """Show `text()` on standard error whenever nothing has been printed for `quiet_s`."""
    line = _Line(sys.stderr, text, quiet_s)
    thread = threading.Thread(target=line.keep_drawing, daemon=True)
    with (
        contextlib.redirect_stdout(cast(TextIO, _Ahead(sys.stdout, line))),
        contextlib.redirect_stderr(cast(TextIO, _Ahead(sys.stderr, line))),
    ):
        thread.start()
        try:
            yield
        finally:
            line.ended.set()
            thread.join()
            line.draw("")


class _Line:
    def __init__(self, terminal: TextIO, text: Callable[[], str], quiet_s: float) -> None:
        self.ended, self._lock = threading.Event(), threading.RLock()
        self._terminal, self._text, self._quiet_s = terminal, text, quiet_s
        self._shown, self._due, self._mid_line = "", time.monotonic() + quiet_s, False

    def keep_drawing(self) -> None:
        while not self.ended.wait(_INTERVAL_S):
            with self._lock:
                if time.monotonic() >= self._due and not self._mid_line:
                    self.draw(self._text())

    def draw(self, text: str) -> None:
        with contextlib.suppress(OSError, ValueError):
            # A line that wraps cannot be wiped. Some terminals give their width as zero.
            text = text[: (os.get_terminal_size(self._terminal.fileno()).columns or 80) - 1]
        if text != self._shown:
            # A terminal that has been closed must not stop the work.
            with contextlib.suppress(OSError, ValueError):
                self._terminal.write(f"\r{text:<{len(self._shown)}}" + ("" if text else "\r"))
                self._terminal.flush()
            self._shown = text

    def give_way(self, stream: TextIO, text: str) -> int:
        # The lock is held while a pager blocks the write, so nothing is drawn over the pager.
        with self._lock:
            if self._shown:
                self.draw("")
            count = stream.write(text)
            if text:
                self._due = time.monotonic() + self._quiet_s
                self._mid_line = not text.endswith("\n") and stream.isatty()
            return count


class _Ahead:
    """A stream that wipes the line before it writes."""

    def __init__(self, stream: TextIO, line: _Line) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        return self._line.give_way(self._stream, text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
