"""Progress of long work, on standard error. Work that ends within two seconds shows nothing."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

_QUIET_S = 2.0
_TERMINAL_INTERVAL_S = 0.2
_LOG_INTERVAL_S = 10.0


@contextmanager
def progress(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount done, out of `total`.

    A terminal gets one line that is redrawn and then wiped. A log gets a line now and then.
    """
    stream, start = sys.stderr, time.monotonic()
    terminal = stream.isatty()
    label = "".join(filter(str.isprintable, label))[:40]
    done, width, due = 0, 0, start + _QUIET_S

    def advance(amount: int) -> None:
        nonlocal done, width, due
        done += amount
        now = time.monotonic()
        if now < due or not done:
            return
        due = now + (_TERMINAL_INTERVAL_S if terminal else _LOG_INTERVAL_S)
        left = timedelta(seconds=round((now - start) * max(total - done, 0) / done))
        line = f"{label}: {done:,} of {total:,}, {left} left"
        stream.write(f"\r{line:<{width}}" if terminal else f"{line}\n")
        stream.flush()
        width = len(line)

    try:
        yield advance
    finally:
        if terminal and width:
            stream.write(f"\r{'':<{width}}\r")
            stream.flush()
