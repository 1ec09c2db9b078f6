"""Finds the records in sheets as teams lay them out, among titles, sections and legends."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from pathlib import Path

from closeout.exchange import words
from closeout.exchange.columns import choose_columns, header_score, kind_of, normalised
from closeout.exchange.listing import Item, Kind, Listing, Skipped, Table
from closeout.records.errors import Finding, InputError, Place, did_you_mean
from closeout.records.tables.grid import Row, Sheet, Unreadable, cell_text, column_letters
from closeout.records.tables.sheets import read_sheets

MAX_HEADER_ROW = 50
"""The header is looked for among this many filled rows."""

_LEGEND = re.compile(r"(?i)(legend|key|notes?|abbreviations|acronyms|glossary)\b ?(:.*)?", re.S)
_LONGEST_SECTION = 80


def read_spreadsheet(
    path: Path, name: str, kind: Kind | None, chosen: Mapping[str, str], only: Collection[str]
) -> Listing:
    """Read a workbook or a CSV file. `chosen` gives headers by field, and `only` names sheets."""
    listing = Listing()
    sheets = read_sheets(path, name=name)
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


def _texts(row: Row) -> list[str]:
    return [words.tidy(cell_text(cell)) for cell in row.cells]


def _line_of_text(cells: Collection[str]) -> str:
    return " | ".join(" ".join(cell.split()) for cell in cells if cell)


class _SheetReader:
    def __init__(self, sheet: Sheet, listing: Listing) -> None:
        self.sheet, self.listing = sheet, listing
        self.rows = sheet.filled()
        self.headers: list[str] = []

    def read(self, kind: Kind | None, chosen: Mapping[str, str]) -> None:
        top = self._header_index({header.casefold() for header in chosen.values() if header})
        if top is None:
            self._skip_sheet()
            return
        self.headers = self._unique_headers(top)
        body = [Item(self.sheet.place(row.line), self._cells(row)) for row in self.rows[top + 1 :]]
        kind = kind or kind_of(self.headers)
        full = [item.cells for item in body if len(item.cells) > 1]
        columns = choose_columns(kind, self.headers, full, chosen)
        main = {"text"} if kind == "requirements" else {"title", "verifies", "goal"}
        if "id" not in columns.values() or not main & set(columns.values()):
            self._skip_sheet(top)
            return
        for row in self.rows[:top]:
            self._skip(self.sheet.place(row.line), "above the header", _texts(row))
        table = Table(self.sheet.name, kind, columns, [])
        id_header = next(header for header, field in columns.items() if field == "id")
        body = self._joined(body, self.headers.index(id_header))
        table.items = body if table.is_export else self._records(table, body, id_header, main)
        self._check_cells(table, top)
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
            header = " ".join(typed[column].split()) if column < len(typed) else ""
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
            cells = joined[-1].cells
            for header, text in item.cells.items():
                if f"\n{text}\n" not in f"\n{cells.get(header, '')}\n":
                    cells[header] = f"{cells[header]}\n{text}" if header in cells else text
        return joined

    def _records(
        self, table: Table, body: list[Item], id_header: str, main: set[str]
    ) -> list[Item]:
        main_headers = [header for header, field in table.columns.items() if field in main]

        def statement(item: Item) -> str:
            return " ".join(item.cells.get(header, "") for header in main_headers).strip()

        stated = [item for item in body if id_header in item.cells and statement(item)]
        binding = [item for item in stated if words.states_requirement(statement(item))]
        shapes = {words.shape(item.cells[id_header]) for item in binding or stated}
        records, section, in_legend = [], "", False
        for item in body:
            identifier, said = item.cells.get(id_header, ""), list(item.cells.values())
            is_usual = bool(identifier) and words.shape(identifier) in shapes
            is_id = is_usual or words.looks_like_id(identifier)
            binds = any(map(words.states_requirement, said))
            if not said:
                continue
            if self._repeats_header(item, id_header):
                self._skip(item.place, "header repeated", said)
            elif not (is_id or binds) and (in_legend or _LEGEND.fullmatch(said[0])):
                in_legend = True
                self._skip(item.place, "legend", said)
            elif is_usual or binds or not self._is_label(item, identifier, statement(item)):
                item.section, in_legend = section, False
                records.append(item)
            elif len(" ".join(said)) > _LONGEST_SECTION or "=" in said[0]:
                self._skip(item.place, "note", said)
            else:
                section = " ".join(" ".join(said).split())
                self._skip(item.place, "section", said)
        return records

    def _repeats_header(self, item: Item, id_header: str) -> bool:
        same = [h for h, text in item.cells.items() if normalised(text) == normalised(h)]
        return id_header in same and len(item.cells) > 1 and header_score(item.cells.values()) > 1

    def _is_label(self, item: Item, identifier: str, statement: str) -> bool:
        """Tell whether a row names a section or makes a remark, rather than being a record."""
        if re.fullmatch(r"[\d.]+", identifier):
            return len(item.cells) <= 2 and len(statement.split()) <= 4 and "." not in statement
        if identifier:
            return not statement and len(item.cells) <= 2 and not words.looks_like_id(identifier)
        if len(item.cells) > 1:
            return False
        is_heading = statement.isupper() or statement.endswith(":")
        return not statement or is_heading or self._is_merged_across(item.place.line)

    def _is_merged_across(self, line: int) -> bool:
        return any(
            m.first_line == line and m.last_column > m.first_column for m in self.sheet.merged
        )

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

    def _skip(self, place: Place, reason: str, cells: Collection[str]) -> None:
        self.listing.skipped.append(Skipped(place, reason, _line_of_text(cells)))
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
