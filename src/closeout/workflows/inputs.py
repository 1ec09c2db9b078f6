"""Checksums of a mission's inputs, which tell whether an earlier result still holds."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

import closeout
from closeout.records.errors import CloseoutError, Place
from closeout.records.files import stamp_of
from closeout.records.loading import holds_records, mission_files
from closeout.records.mission import SOURCE_FOLDERS, Mission
from closeout.records.settings import PROJECT_FILE

_LIBRARIES = ("matplotlib", "numba", "numpy", "pint", "ppigrf", "pyerfa", "scipy", "sgp4")


def scenario_inputs(mission: Mission) -> str:
    """Return the checksum of all that a scenario can depend on, data files' content apart."""
    # Approving is frequent and changes no result, so a file of approvals alone is left out.
    approvals = {approval.place.file for approval in mission.approvals}
    approvals -= {record.place.file for _, record in mission.records()}
    files = [file for file in mission.files if file not in approvals]
    return _checksum(mission.root, files, [*filter(holds_records, files), *_other_python(mission)])


def document_inputs(mission: Mission) -> str:
    """Return the checksum of all that documents depend on. Data counts by its size and time."""
    named = [mission.locate(data.path, data.place.file) for data in mission.data.values()]
    named += (file for entry in mission.tests.values() for file in mission.files_of(entry))
    entries = mission.tests.values()
    named += (mission.locate(report.file, e.place.file) for e in entries for report in e.junit)
    data = sorted({file for file in (*mission.files, *named) if file and not holds_records(file)})
    stamps = (f"{file} {stamp_of(mission.root / file)}" for file in data)
    sources = [PROJECT_FILE, *filter(holds_records, mission.files), *_other_python(mission)]
    return _checksum(mission.root, stamps, sources)


def require_unchanged(mission: Mission) -> None:
    """Refuse a result if the records were edited while it was being worked out."""
    files = filter(holds_records, mission_files(mission.root, mission.name))
    now = {file: stamp_of(mission.root / file) for file in files}
    if changed := sorted(file for file, _ in now.items() ^ mission.stamps.items()):
        raise CloseoutError("the file changed during the run", "Run again.", Place(changed[0]))


def _other_python(mission: Mission) -> Iterator[str]:
    """Yield the code elsewhere in the project, which a team's steps may import."""
    for folder, subfolders, files in os.walk(mission.root) if mission.step_files else ():
        is_environment = "pyvenv.cfg" in files or "conda-meta" in subfolders
        skipped = SOURCE_FOLDERS if Path(folder) == mission.root else ()
        searched = (name for name in subfolders if name not in skipped and name[0] != ".")
        subfolders[:] = [] if is_environment else sorted(searched)
        paths = (Path(folder, file) for file in sorted(files) if file.endswith(".py"))
        yield from (path.relative_to(mission.root).as_posix() for path in paths)


def _checksum(root: Path, names: Iterable[str], files: Iterable[str]) -> str:
    checksum = hashlib.sha256(repr((_code(), *names)).encode())
    for file in files:
        checksum.update(repr((file, _content(root / file))).encode())
    return checksum.hexdigest()


def _content(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return "unreadable"


@cache
def _code() -> str:
    sources = sorted(Path(closeout.__file__).parent.rglob("*.py"))
    versions = [metadata.version(name) for name in _LIBRARIES]
    return hashlib.sha256(repr((versions, [*map(_content, sources)])).encode()).hexdigest()
