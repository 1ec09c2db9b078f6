"""What the commands that rewrite or compare a project share."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from closeout.records.errors import ProjectError
from closeout.records.mission import Mission


def require_readable(mission: Mission) -> None:
    """Stop if a record was left out on reading, since its ID and its links would be missed."""
    if any(finding.severity == "error" for finding in mission.findings):
        raise ProjectError(mission.findings)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Records hold no cycles, and the collector would rescan them all as they pile up."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
