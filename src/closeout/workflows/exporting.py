"""`closeout export`: writes a mission's requirements and test plan for other tools."""

from __future__ import annotations

import datetime
import os
from collections.abc import Sequence
from pathlib import Path

from closeout.exchange.exporting import add_reqif_structure, table_of
from closeout.exchange.listing import ATTACHMENTS, Kind, Table
from closeout.exchange.reqif import attachments
from closeout.exchange.reqif.writing import write_reqif, write_reqifz
from closeout.exchange.sheet_writing import write_csv, write_xlsx
from closeout.records.errors import InputError, Place, ProjectError
from closeout.records.files import read_bytes, write_atomically
from closeout.records.mission import Mission
from closeout.trace.graph import TraceGraph
from closeout.trace.rules.links import unknown_links
from closeout.workflows.checking import require_readable

__all__ = ["export_file"]


def export_file(
    mission: Mission, path: Path, kinds: Sequence[Kind] = (), *, notes: bool = True
) -> dict[Kind, int]:
    """Write the file, in the format of its extension, and return how many records it holds.

    By default a workbook holds the requirements and the test plan, and other files the former.
    """
    suffix, place = path.suffix.lower(), Place(path.as_posix())
    if suffix not in (".xlsx", ".csv", ".reqif", ".reqifz"):
        remedy = "Give a name that ends in .xlsx, .csv, .reqif or .reqifz."
        raise InputError("the extension names no format that can be exported", remedy, place)
    require_readable(mission)
    if broken := list(unknown_links(TraceGraph(mission))):
        raise ProjectError(broken)
    if not kinds:
        kinds = (
            ["requirements", "tests"] if suffix == ".xlsx" and mission.tests else ["requirements"]
        )
    if suffix.startswith(".reqif") and "tests" in kinds:
        kinds = ["requirements", "tests"]  # A relation needs both of its ends in the file.
    tables = [table_of(mission, kind, notes=notes) for kind in dict.fromkeys(kinds)]
    if suffix == ".xlsx":
        content = write_xlsx(tables, _now())
    elif suffix != ".csv":
        content = _reqif(tables, mission, path)
    elif len(tables) == 1:
        content = write_csv(tables[0])
    else:
        raise InputError("a CSV file holds one table", "Export each kind to its own file.", place)
    write_atomically(path, content)
    return {table.kind: len(table.items) for table in tables}


def _reqif(tables: list[Table], mission: Mission, path: Path) -> bytes:
    is_archive = path.suffix.lower() == ".reqifz"
    files: dict[str, bytes] = {}
    for table in tables:
        add_reqif_structure(table, mission)
        for item, record in zip(table.items, mission.section(table.kind).values(), strict=True):
            named = record.attributes.get(ATTACHMENTS) if is_archive else None
            for name in map(str, named if isinstance(named, list) else ()):
                inside = name.removeprefix(f"{attachments.FOLDER}/")
                if file := attachments.file_under(mission.root / attachments.FOLDER, inside):
                    files[name] = read_bytes(file, max_bytes=attachments.MAX_ATTACHMENT_BYTES)
                    item.attachments.append(name)
    document = write_reqif(tables, mission.name, mission.title, _now())
    return write_reqifz(document, path.stem, files) if is_archive else document


def _now() -> datetime.datetime:
    """The present, or the time that a reproducible build has fixed."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "")
    if fixed.isdecimal():
        return datetime.datetime.fromtimestamp(int(fixed), datetime.UTC)
    return datetime.datetime.now(datetime.UTC)
