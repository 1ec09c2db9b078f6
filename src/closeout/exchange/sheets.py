"""Finds the records in sheets as teams lay them out, among titles, sections and legends."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from pathlib import Path

from closeout.exchange import words
from closeout.exchange.columns import choose_columns
from closeout.exchange.headers import header_score, kind_of
from closeout.exchange.listing import Item, Kind, Listing, Skipped, Table
from closeout.exchange.rows import RowSorter, one_line
from closeout.records.errors import Finding, InputError, Place, did_you_mean, shortened
from closeout.records.files import detect_encoding
from closeout.records.tables.archive import is_archive
from closeout.records.tables.delimited import read_delimited
from closeout.records.tables.grid import Row, Sheet, Unreadable, cell_text, column_letters
from closeout.records.tables.sheets import read_table_bytes
from closeout.records.tables.xlsx import read_workbook

MAX_HEADER_ROW = 50
"""The header is looked for among this many filled rows."""

_LONGEST_HEADER = 200
_ROWS_NAMED = 25


def read_spreadsheet(
    path: Path,
    kind: Kind | None,
    chosen: Mapping[str, str],
    only: Collection[str],
    encoding: str | None,
) -> Listing:
    """Read a workbook or a CSV file. `chosen` gives headers by field, and `only` names sheets."""
    listing, name = Listing(), path.as_posix()
    sheets = _sheets(read_table_bytes(path, name), name, encoding, listing)
    names = [sheet.name for sheet in sheets if sheet.name]
    for wanted in set(only) - set(names):
        remedy = did_you_mean(wanted, names) + f"The sheets are: {', '.join(names) or 'none'}."
        raise InputError(f"there is no sheet `{wanted}`", remedy, Place(name))
    for sheet in sheets:
        if sheet.name not in only and (only or sheet.hidden):
            reason = "sheet not asked for" if only else "hidden sheet, which --sheet imports"
            listing.skipped.append(Skipped(sheet.place(), reason, sheet.name))
        elif sheet.rows:
            _SheetReader(sheet, listing).read(kind, chosen)
    return listing


def _sheets(data: bytes, name: str, encoding: str | None, listing: Listing) -> list[Sheet]:
    if is_archive(data):
        return read_workbook(data, name)
    remedy = "Save it as CSV UTF-8, or name its encoding, as in --encoding cp1251."
    if encoding:
        try:
            data = data.decode(encoding).encode("utf-8")
        except (LookupError, UnicodeError):
            raise InputError(f"the file is not in `{encoding}`", remedy, Place(name)) from None
    elif detect_encoding(data) == "cp1252":
        message = "the file is not UTF-8, so it was read as Western European (Windows-1252)"
        remedy = f"Check its accents and symbols. {remedy}"
        listing.findings.append(Finding("encoding", Place(name), message, remedy, None, "warning"))
    return [read_delimited(data, name)]


def _texts(row: Row) -> list[str]:
    return [words.tidy(cell_text(cell)) for cell in row.cells]


class _SheetReader:
    def __init__(self, sheet: Sheet, listing: Listing) -> None:
        self.sheet, self.listing = sheet, listing
        self.rows = sheet.filled()
        self.headers: list[str] = []
        self.joined_to: dict[int, int] = {}

    def read(self, kind: Kind | None, chosen: Mapping[str, str]) -> None:
        top = self._header_index({header.casefold() for header in chosen.values() if header})
        if top is None:
            self._skip_sheet()
            return
        self.headers = self._unique_headers(top)
        body = [Item(self.sheet.place(row.line), self._cells(row)) for row in self.rows[top + 1 :]]
        kind = kind or kind_of(self.headers, self.sheet.name or Path(self.sheet.file).stem)
        full = [item.cells for item in body if len(item.cells) > 1]
        columns = choose_columns(kind, self.headers, full, chosen)
        main = {"text"} if kind == "requirements" else {"title", "verifies", "goal"}
        if "id" not in columns.values() or not main & set(columns.values()):
            self._skip_sheet(top)
            return
        for row in self.rows[:top]:
            self._skip(self.sheet.place(row.line), "above the header", _texts(row))
        table = Table(self.sheet.name, kind, columns, [])

        body = self._joined(body, list(columns.values()).index("id"))
        if table.is_export:
            table.items = body
        else:
            sorter = RowSorter(columns, main, body, self.sheet.merged)
            table.items = sorter.records(self.listing.skipped)
        self._check_cells(table, top)
        self._check_deletions(table)
        self.listing.tables.append(table)

    def _header_index(self, named: Collection[str]) -> int | None:
        scores = [header_score(_texts(row), named) for row in self.rows[:MAX_HEADER_ROW]]
        if max(scores) == 0:
            return None
        top = scores.index(max(scores))
        # A header that is merged down two rows has its finer names in the lower one.
        line, below = self.rows[top].line, self.rows[top + 1 : top + 2]
        tall = any(merge.first_line == line < merge.last_line for merge in self.sheet.merged)
        return top + 1 if tall and below and below[0].line == line + 1 else top

    def _unique_headers(self, top: int) -> list[str]:
        typed = _texts(self.rows[top])
        headers: dict[str, None] = {}
        for column in range(max(len(row.cells) for row in self.rows[top:])):
            header = (
                " ".join(typed[column][:_LONGEST_HEADER].split()) if column < len(typed) else ""
            )
            header = header or f"Column {column_letters(column)}"
            while header in headers:
                header += f" {column_letters(column)}"
            headers[header] = None
        return list(headers)

    def _cells(self, row: Row) -> dict[str, str]:
        return {h: text for h, text in zip(self.headers, _texts(row), strict=False) if text}

    def _joined(self, body: list[Item], id_column: int) -> list[Item]:
        """Rows under one merged ID cell are one record."""
        merges = (merge for merge in self.sheet.merged if merge.first_column == id_column)
        last_lines = {merge.first_line: merge.last_line for merge in merges}
        joined: list[Item] = []
        for item in body:
            if not joined or item.place.line > last_lines.get(joined[-1].place.line, 0):
                joined.append(item)
                continue
            self.joined_to[item.place.line] = joined[-1].place.line
            cells = joined[-1].cells
            for header, text in item.cells.items():
                if f"\n{text}\n" not in f"\n{cells.get(header, '')}\n":
                    cells[header] = f"{cells[header]}\n{text}" if header in cells else text
        return joined

    def _check_cells(self, table: Table, top: int) -> None:
        kept = {item.place.line for item in table.items}
        width = len(self.rows[top].cells)
        id_column = list(table.columns.values()).index("id")
        for row in self.rows[top + 1 :]:
            place = self.sheet.place(row.line)
            for column, cell in enumerate(row.cells):
                if isinstance(cell, Unreadable):
                    message = f"the cell {self.sheet.cell_name(row.line, column)} {cell.cause}"
                    remedy = "Open the workbook in a spreadsheet program, mend it and save it."
                    self.listing.findings.append(Finding("invalid", place, message, remedy))
            if row.line in kept and hasattr(row.cell(id_column), "month"):
                message = f"the ID in {self.sheet.cell_name(row.line, id_column)} has become a date"
                remedy = "Format the column as text, and type the ID again."
                self.listing.findings.append(Finding("invalid", place, message, remedy))
            if row.line in kept and not self.sheet.name and len(row.cells) > width:
                message = "the row has more cells than the header, so its text may be cut short"
                remedy = "Put quotes around text that holds the separator, or name the column."
                finding = Finding("extra-cells", place, message, remedy, severity="warning")
                self.listing.findings.append(finding)

    def _check_deletions(self, table: Table) -> None:
        """Teams strike a row out, or write "deleted" in it, so that its ID is not used again."""
        lines = {self.joined_to.get(line, line) for line in self.sheet.struck}
        struck = [item for item in table.items if item.place.line in lines]
        self._warn_of_deletion(table, struck, "struck-through text was read as if it still stood")
        if table.kind == "requirements" and not table.is_export:
            others = (item for item in table.items if item.place.line not in lines)
            said = [item for item in others if any(map(words.states_deletion, item.cells.values()))]
            self._warn_of_deletion(table, said, "a requirement marked as deleted was read as live")

    def _warn_of_deletion(self, table: Table, items: list[Item], what: str) -> None:
        if not items:
            return
        header = next(header for header, field in table.columns.items() if field == "id")
        rows = ", ".join(
            f"{item.place.line} ({shortened(item.cells.get(header, 'no ID'))})"
            for item in items[:_ROWS_NAMED]
        )
        more = f" and {len(items) - _ROWS_NAMED:,} more" if len(items) > _ROWS_NAMED else ""
        message = f"{what}, in {'rows' if items[1:] else 'row'} {rows}{more}"
        remedy = "Remove what no longer holds from the file, and from the project if it is there."
        finding = Finding("marked-deleted", items[0].place, message, remedy, None, "warning")
        self.listing.findings.append(finding)

    def _skip(self, place: Place, reason: str, cells: Collection[str]) -> None:
        self.listing.skipped.append(Skipped(place, reason, one_line(cells)))
        if reason == "above the header" and _holds_requirement(cells):
            self._warn(place, "this row is above the header, and was not imported")

    def _skip_sheet(self, top: int = 0) -> None:
        place = self.sheet.place(self.rows[top].line)
        reason = f"no columns of IDs and text in {len(self.rows):,} rows"
        self._skip(place, reason, _texts(self.rows[top]))
        if any(_holds_requirement(_texts(row)) for row in self.rows):
            self._warn(place, "the sheet seems to hold requirements, but no usual header")

    def _warn(self, place: Place, message: str) -> None:
        remedy = (
            "Put one header above the records, or name columns: --map id=HEADER --map text=HEADER."
        )
        self.listing.findings.append(
            Finding("not-imported", place, message, remedy, None, "warning")
        )


def _holds_requirement(cells: Collection[str]) -> bool:
    return any(map(words.looks_like_id, cells)) and any(map(words.states_requirement, cells))
