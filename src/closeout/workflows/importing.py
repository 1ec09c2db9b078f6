"""`closeout import`: reads a file, plans the change, and makes it whole or not at all."""

from __future__ import annotations

from pathlib import Path

from closeout.exchange.headers import FIELDS, own_field
from closeout.exchange.importing.outcome import ImportOptions, ImportOutcome
from closeout.exchange.importing.planning import plan_import
from closeout.exchange.importing.recall import recall_columns
from closeout.exchange.listing import Listing
from closeout.exchange.reqif.reading import read_reqif
from closeout.exchange.sheets import read_spreadsheet
from closeout.records.errors import InputError, Place, did_you_mean
from closeout.records.files import collector_paused
from closeout.records.mission import Mission
from closeout.studies.progress import progress
from closeout.workflows.checking import require_readable

__all__ = ["ImportOptions", "ImportOutcome", "import_file"]

_SHEETS = (".xlsx", ".xlsm", ".xls", ".csv", ".tsv", ".txt")
_REQIF = (".reqif", ".reqifz", ".xml")


def import_file(
    mission: Mission, path: Path, options: ImportOptions, *, dry_run: bool = False
) -> ImportOutcome:
    """Import requirements or a test plan. If the outcome is `refused`, nothing was written."""
    require_readable(mission)
    with collector_paused(), progress("Importing, step", 3, even=False) as advance:
        listing = _read(path, options)
        _require_columns(listing, options, Place(path.as_posix()))
        for table in listing.tables:
            recall_columns(table, mission, options.columns)
        advance(1)
        outcome, changes = plan_import(listing, path.name, mission, options)
        advance(1)
        if outcome.files and not dry_run:
            changes.apply()
            outcome.written = True
    return outcome


def _read(path: Path, options: ImportOptions) -> Listing:
    name, suffix = path.as_posix(), path.suffix.lower()
    if suffix in _REQIF:
        return read_reqif(path, name, options.kind, options.columns)
    if suffix in _SHEETS:
        return read_spreadsheet(
            path, options.kind, options.columns, options.sheets, options.encoding
        )
    remedy = "Give a file that ends in .xlsx, .csv, .reqif or .reqifz."
    raise InputError("the extension names no format that can be imported", remedy, Place(name))


def _require_columns(listing: Listing, options: ImportOptions, place: Place) -> None:
    if not listing.tables and not listing.counts:
        seen = "".join(f"\n  {s.place}: {s.reason}: {s.text[:200]}" for s in listing.skipped)
        raise InputError(
            "found no header with a column of IDs and a column of text",
            f'Name them, as in --map "id=Req. no." --map text=Statement.{seen}',
            place,
        )
    for field, header in options.columns.items():
        if header:
            _require_column(listing, field, header, place)


def _require_column(listing: Listing, field: str, header: str, place: Place) -> None:
    found = [
        (table.kind, filled)
        for table in listing.tables
        for other, filled in table.columns.items()
        if other.casefold() == header.casefold()
    ]
    if any(filled == own_field(kind, field) for kind, filled in found):
        return
    if not found:
        headers = {other: None for table in listing.tables for other in table.columns}
        remedy = did_you_mean(header, headers) + f"The columns are: {', '.join(headers)}."
        raise InputError(f"there is no column `{header}` for `{field}`", remedy, place)
    kind, filled = found[0]
    if own_field(kind, field) in FIELDS[kind]:
        message = f"the column `{header}` cannot fill both `{field}` and `{filled or 'attributes'}`"
        raise InputError(message, "Give each column one field, and each field one column.", place)
    raise InputError(
        f"the column `{header}` is in a list of {kind}, which have no field `{field}`",
        f"Their fields are: {', '.join(FIELDS[kind])}. If the list is not of {kind}, add --kind.",
        place,
    )
