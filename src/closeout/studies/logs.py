"""Reading a log that may be long enough to need a sign of life."""

from pathlib import Path

from closeout.records.errors import shortened
from closeout.records.tables.log import Log, read_log
from closeout.studies.progress import progress


def read_showing_progress(path: Path, name: str | None = None) -> Log:
    """Return `read_log`'s result, showing the percentage read once that takes two seconds."""
    share = 0.0
    with progress(f"Reading {shortened(path.name, 22)}, per cent", 100) as advance:

        def add(more: float) -> None:
            nonlocal share
            advance(int(100 * (share + more)) - int(100 * share))
            share += more

        return read_log(path, name=name, advance=add)
