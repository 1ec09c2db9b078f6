"""Writes tables as a workbook or as CSV. Every cell is text, so that no program reinterprets it."""

from __future__ import annotations

import csv
import datetime
import io

from closeout.exchange.listing import EXACT, Item, Table
from closeout.records.errors import InputError
from closeout.records.tables.delimited import MAX_CELL_CHARACTERS

MAX_XLSX_CELL_CHARACTERS = 32_767
"""Excel's own limit."""

_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")
_NARROWEST, _WIDEST = 10, 70
_LINE_POINTS, _TALLEST_POINTS = 15, 409


def write_csv(table: Table) -> bytes:
    """Return UTF-8 with the mark by which Excel knows it. A leading ' keeps text from running."""
    _require_short_cells(table, MAX_CELL_CHARACTERS - 1)
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(table.columns)
    for item in table.items:
        texts = (item.cells.get(header, "").replace("\0", "") for header in table.columns)
        writer.writerow(f"'{text}" if text.startswith(_FORMULA_MARKS) else text for text in texts)
    return buffer.getvalue().encode("utf-8-sig")


def write_xlsx(tables: list[Table], now: datetime.datetime) -> bytes:
    """Return a workbook with a sheet for each table, with filters and a frozen header."""
    import xlsxwriter

    buffer = io.BytesIO()
    workbook = xlsxwriter.Workbook(buffer, {"in_memory": True})
    workbook.set_properties({"created": now})
    as_text = {"num_format": "@", "valign": "top"}
    heading = workbook.add_format(as_text | {"bold": True, "bg_color": "#DDE5EE", "bottom": 1})
    wrapped = workbook.add_format(as_text | {"text_wrap": True})
    faint = workbook.add_format(as_text | {"font_color": "#808080"})
    for table in tables:
        _require_short_cells(table, MAX_XLSX_CELL_CHARACTERS)
        sheet = workbook.add_worksheet(table.name)
        for column, header in enumerate(table.columns):
            style = faint if header == EXACT else wrapped
            texts = [item.cells.get(header, "") for item in table.items]
            widest = max(len(text) + 3 for text in (header, *texts))
            sheet.set_column(column, column, min(max(widest, _NARROWEST), _WIDEST), style)
            sheet.write_string(0, column, _plain(header), heading)
            for row, text in enumerate(texts, 1):
                if text:
                    sheet.write_string(row, column, _plain(text), style)
        for row, item in enumerate(table.items, 1):
            # LibreOffice does not grow a row to fit its wrapped text when it opens the file.
            if (lines := _lines(item)) > 1:
                sheet.set_row(row, min(lines * _LINE_POINTS, _TALLEST_POINTS))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(table.items), len(table.columns) - 1)
    workbook.close()
    return buffer.getvalue()


def _plain(text: str) -> str:
    # XlsxWriter takes text between <r> and </r> for rich-text markup.
    return f" {text}" if text.startswith("<r>") else text


def _lines(item: Item) -> int:
    texts = (text for header, text in item.cells.items() if header != EXACT)
    return max(sum(len(line) // _WIDEST + 1 for line in text.split("\n")) for text in texts)


def _require_short_cells(table: Table, limit: int) -> None:
    for item in table.items:
        for header, text in item.cells.items():
            if len(text) > limit:
                message = f"the cell under `{header}` would pass the limit of {limit:,} characters"
                raise InputError(message, "Shorten the record, or export as ReqIF.", item.place)
