"""Progress of long work, on standard error. Work that ends within two seconds shows nothing.

A terminal gets one line about the innermost work, which is redrawn and then wiped. A log gets a
line now and then, from work that is counted.
"""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import timedelta

from closeout.studies.status_line import status_line

# Under two seconds, as Python takes a moment to start and the line a moment to be drawn.
_TERMINAL_QUIET_S = 1.5
_LOG_QUIET_S = 2.0
_LOG_INTERVAL_S = 10.0
_WORTH_NAMING_S = 0.5
_ENOUGH_FOR_A_PACE_S = 1.0


class _Work:
    def __init__(self, label: str, total: int, even: bool) -> None:
        self.label = "".join(filter(str.isprintable, label))[:40]
        self.total, self.even, self.done = total, even, 0
        self.start = time.monotonic()
        self._first: tuple[float, int] | None = None

    def add(self, amount: int) -> None:
        self.done += amount
        if self.done and not self._first:
            self._first = time.monotonic(), self.done

    def __str__(self) -> str:
        if not self.label:
            return ""
        now = time.monotonic()
        count = f"{self.done:,} of {self.total:,}, " if self.total > 1 else ""
        # The first part also pays for importing and compiling, so the pace is taken after it.
        since, before = self._first or (now, self.done)
        if self.even and before < self.done < self.total and now - since >= _ENOUGH_FOR_A_PACE_S:
            left_s = (now - since) * (self.total - self.done) / (self.done - before)
            return f"{self.label}: {count}about {timedelta(seconds=math.ceil(left_s))} left"
        return f"{self.label}: {count}{timedelta(seconds=int(now - self.start))} so far"


_under_way: list[_Work] = []


@contextmanager
def progress(label: str, total: int, *, even: bool = True) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount done, out of `total`.

    The time left is estimated only if the parts are `even`: each takes about as long as the last.
    """
    work, terminal = _Work(label, total, even), sys.stderr.isatty()
    due = work.start + _LOG_QUIET_S

    def advance(amount: int) -> None:
        nonlocal due
        work.add(amount)
        if not terminal and work.done < total and time.monotonic() >= due:
            due = time.monotonic() + _LOG_INTERVAL_S
            print(work, file=sys.stderr, flush=True)

    outermost = terminal and not _under_way
    _under_way.append(work)
    try:
        with status_line(_innermost, _TERMINAL_QUIET_S) if outermost else nullcontext():
            yield advance
    finally:
        _under_way.remove(work)


def working(label: str) -> AbstractContextManager[object]:
    """Show a terminal that work which cannot be counted is going on, and for how long."""
    return progress(label, 0)


def terminal_left_alone() -> AbstractContextManager[object]:
    """Draw nothing, while another process shows its own progress."""
    return working("")


def _innermost() -> str:
    """Pass over work that has only just begun, or a loop of brief parts would flicker."""
    begun = time.monotonic() - _WORTH_NAMING_S
    shown = [work for work in _under_way.copy() if work.start <= begun or not work.label]
    return str(shown[-1]) if shown else ""
