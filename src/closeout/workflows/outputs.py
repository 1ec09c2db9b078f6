"""A mission's folder under `generated/`. Whatever is in it is current, or it is empty."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout
from pydantic import TypeAdapter

from closeout.records.files import locked, write_atomically
from closeout.records.mission import Mission
from closeout.verdicts.report import ComplianceReport
from closeout.workflows.inputs import document_inputs

REPORT_FILE = "compliance.json"
_STAMP_FILE = "outputs.sha256"


def empty(folder: Path) -> None:
    """Remove a folder's content, going on past a file that is open elsewhere."""
    refused = None
    for path in sorted(folder.iterdir()) if folder.is_dir() else ():
        try:
            shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()
        except FileNotFoundError:
            continue
        except OSError as error:
            refused = locked(path, error)
    if refused:
        raise refused


@contextmanager
def exclusive(mission: Mission) -> Iterator[None]:
    """Let one process at a time run a mission's scenarios and write its outputs."""
    path = mission.cache_folder / "lock"
    lock = FileLock(path, is_singleton=True)
    try:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            lock.acquire(timeout=1)
        except Timeout:
            print(f"waiting for another run on {mission.name} to end", file=sys.stderr, flush=True)
            lock.acquire()
    except OSError as error:
        raise locked(path, error) from None
    try:
        yield
    finally:
        lock.release()


def discard_outdated(mission: Mission) -> str:
    """Empty the folder if any input has changed since it was written. Return their checksum."""
    inputs, stamp = document_inputs(mission), mission.cache_folder / _STAMP_FILE
    if _content(stamp) != inputs.encode():
        stamp.unlink(missing_ok=True)
        empty(mission.output_folder)
    return inputs


def publish(mission: Mission, report: ComplianceReport, inputs: str, *, again: bool) -> None:
    """Write the report, the matrix and the site. `again` does so even if they are there."""
    folder, stamp = mission.output_folder, mission.cache_folder / _STAMP_FILE
    content = TypeAdapter(ComplianceReport).dump_json(report, indent=1) + b"\n"
    figures = {figure.file for scenario in report.scenarios for figure in scenario.figures}
    if _content(folder / REPORT_FILE) != content:
        empty(folder)
    elif not again and all((folder / file).is_file() for file in figures):
        return

    from closeout.documents.matrix import write_matrix
    from closeout.documents.site import write_site

    for file in figures:
        write_atomically(folder / file, (mission.cache_folder / file).read_bytes())
    write_matrix(mission, report, folder)
    write_site(mission, report, folder)
    write_atomically(folder / REPORT_FILE, content)
    write_atomically(stamp, inputs)


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None
