"""Reads a log of samples, however it was saved, and accounts for every row that it leaves out."""

from __future__ import annotations

import hashlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from closeout.analysis.arrays import Array
from closeout.records.dates import DateError
from closeout.records.errors import InputError, Place, did_you_mean
from closeout.records.files import collector_paused
from closeout.records.tables.archive import is_archive
from closeout.records.tables.columns import Column, Log
from closeout.records.tables.delimited import table_text
from closeout.records.tables.grid import Cell, Sheet, Shown, cell_text
from closeout.records.tables.headers import name_and_unit, setting
from closeout.records.tables.layout import Layout, find_layout
from closeout.records.tables.moments import past_midnight
from closeout.records.tables.numbers import is_number
from closeout.records.tables.plain import plain_columns
from closeout.records.tables.sheets import read_table_bytes
from closeout.records.tables.splitting import blocks, find_splitter, is_value, sample_lines
from closeout.records.tables.xlsx import Advance, ignore, read_workbook

__all__ = ["Column", "Log", "read_log"]

MAX_PREAMBLE_LINES = 10_000
MAX_LOG_CELLS = 100_000_000

_BLANK = "blank"
_BROKEN = "cut short or run together"
_WORDS = "without numbers"
_TOTALS = "a total or an average"
_MOST_TOTALS = 8
_SUMMARY = re.compile(r'\n[\t ,;"]*(?:totals?|sum|mean|average|std\w*)\b[^\n]*\Z', re.IGNORECASE)
_WITH_SHEET = re.compile(r"(.+)\[(.+)\]")

_Batch = tuple[np.ndarray, Sequence[Array | list[str]]]
"""The lines of some whole rows, and for each column their numbers or their cells."""


def read_log(path: Path, *, name: str | None = None, advance: Advance = ignore) -> Log:
    """Return the samples in a CSV, TSV, whitespace-separated or XLSX file.

    A path such as `book.xlsx[Sheet2]` picks a sheet. Errors call the file `name`.
    """
    sheet_name = None
    if (found := _WITH_SHEET.fullmatch(path.name)) and not path.exists():
        path, sheet_name = path.with_name(found[1]), found[2]
    name = (name or path.as_posix()).removesuffix(f"[{sheet_name}]")
    data = read_table_bytes(path, name)
    sha256 = hashlib.sha256(data).hexdigest()
    if is_archive(data):
        sheet = _data_sheet(
            read_workbook(data, name, lambda share: advance(0.8 * share)), sheet_name, Place(name)
        )
        log = _parse(_sheet_text(sheet), "\t", sheet.place(), lambda share: advance(0.2 * share))
    else:
        text, separator = table_text(data, name, noisy=True)
        del data
        log = _parse(text, separator, Place(name), advance)
    return replace(log, sha256=sha256)


def _data_sheet(sheets: Sequence[Sheet], name: str | None, place: Place) -> Sheet:
    names = [sheet.name for sheet in sheets]
    if name is not None:
        for sheet in sheets:
            if sheet.name.casefold() == name.casefold():
                return sheet
        remedy = f"{did_you_mean(name, names)}Its sheets are: {', '.join(names)}."
        raise InputError(f"the workbook has no sheet `{name}`", remedy, place)
    sizes = [
        0
        if sheet.hidden
        else sum(any(map(is_number, map(_plain, row.cells))) for row in sheet.rows[:2000])
        for sheet in sheets
    ]
    if not any(sizes):
        raise InputError("the workbook holds no rows of numbers", "Check the file.", place)
    filled = [sheet for sheet, size in zip(sheets, sizes, strict=True) if size > max(sizes) / 10]
    if len(filled) > 1:
        raise InputError(
            f"several sheets hold numbers: {', '.join(sheet.name for sheet in filled)}",
            f'Name one after the file, as in "{filled[0].place()}".',
            place,
        )
    return filled[0]


def _plain(cell: Cell) -> str:
    number = cell.value if isinstance(cell, Shown) else cell
    if isinstance(number, float):
        # An exponent keeps a stored 1.234 from ever being taken for grouped digits.
        return f"{number:.17e}"
    return " ".join(cell_text(number).replace('"', "″").split())


def _sheet_text(sheet: Sheet) -> str:
    """Return a sheet as tab-separated text, row for line, without its empty columns."""
    used = sorted({i for row in sheet.rows for i, cell in enumerate(row.cells) if cell is not None})
    lines, last = [], 0
    for row in sheet.rows:
        gap = "\n" * min(max(row.line - last - 1, 0), 2**20)
        lines.append(gap + "\t".join([_plain(row.cell(column)) for column in used]))
        last = row.line
    return "\n".join(lines)


def _parse(text: str, declared: str | None, place: Place, advance: Advance) -> Log:
    left_out: dict[str, list[int]] = defaultdict(list)
    text = text.rstrip("\n\x1a")
    for _ in range(_MOST_TOTALS):
        if not (summary := _SUMMARY.search(text, max(len(text) - 2000, 0))):
            break
        left_out[_TOTALS].insert(0, text.count("\n") + 1)
        text = text[: summary.start()].rstrip("\n")
    sample = sample_lines(text)
    splitter = find_splitter(sample, declared)
    layout = find_layout(splitter.rows("\n".join(sample)), splitter.separator, place)

    above: list[str] = []
    for line in chain.from_iterable(block.split("\n") for block in blocks(text, 0)):
        if layout.is_data(splitter.rows(line)[0]):
            break
        above.append(line)
        if len(above) > MAX_PREAMBLE_LINES:
            raise InputError(
                f"no samples begin within the limit of {MAX_PREAMBLE_LINES:,} lines",
                "Remove the text above them.",
                place,
            )
    filled = [(number, line) for number, line in enumerate(above, 1) if re.search(r"\w", line)]
    headings = [splitter.heading(line, len(layout.kinds)) for _, line in filled]
    headers, header_rows = layout.header(headings)
    if splitter.labelled:
        headers, header_rows = splitter.labels(line), range(0)
    elif headings and not headers and splitter.separator == ",":
        _refuse_short_header(headings[-1], layout, Place(place.file, filled[-1][0]))
    if len(headers) > len(layout.kinds):
        layout = layout.widened(len(headers))

    preamble = {}
    for index, (number, line) in enumerate(filled):
        if index in header_rows:
            continue
        if found := setting(line):
            preamble[found[0]] = found[1]
        elif (headers and index >= header_rows.stop) or _is_end_of_a_row(headings[index]):
            left_out[_BROKEN].append(number)

    def batches() -> Iterator[_Batch]:
        line = len(above) + 1
        for block in blocks(text, sum(map(len, above)) + len(above)):
            at = np.arange(line, line + block.count("\n") + 1)
            line += len(at)
            plain = plain_columns(block, splitter, layout)
            yield (at, plain) if plain else _by_row(splitter.rows(block), at, layout, left_out)
            advance(len(block) / len(text))

    # A whole row has a separator for every cell but one, whatever else the file holds.
    most = min(text.count("\n") + 1, len(text) // min(layout.widths) + 1)
    if most * len(layout.kinds) > MAX_LOG_CELLS:
        raise InputError(
            f"the log has more than the limit of {MAX_LOG_CELLS:,} cells",
            "Split it into smaller files, or remove columns.",
            place,
        )
    with collector_paused():
        lines, columns = _join(batches(), most, layout, headers, place)
    log = Log(
        place, tuple(columns), lines, preamble, {why: tuple(at) for why, at in left_out.items()}
    )
    return _without_empty_rows(log)


def _is_end_of_a_row(cells: Sequence[str]) -> bool:
    """Tell what a serial link caught of its first line from a title such as `Run 7`."""
    return bool(cells) and is_value(cells[-1]) and not cells[0][:1].isalpha()


def _refuse_short_header(heading: Sequence[str], layout: Layout, place: Place) -> None:
    names = [cell for cell in heading if 0 < len(cell.split()) < 3 and not is_value(cell)]
    if 1 < len(names) == len(heading) < len(layout.kinds):
        raise InputError(
            f"the header has {len(names)} names, but the rows have {len(layout.kinds)} cells",
            "Name every column. If commas also mark decimals, separate cells with semicolons.",
            place,
        )


def _by_row(
    rows: list[list[str]], at: np.ndarray, layout: Layout, left_out: dict[str, list[int]]
) -> _Batch:
    width = len(layout.kinds)
    if set(map(len, rows)) != {width}:
        kept = list(_whole_rows(rows, at.tolist(), layout, left_out))
        at, rows = np.array([number for number, _ in kept], int), [row for _, row in kept]
    cells = list(chain.from_iterable(rows))
    return at, [cells[index::width] for index in range(width)]


def _join(
    batches: Iterable[_Batch], most: int, layout: Layout, headers: Sequence[str], place: Place
) -> tuple[np.ndarray, list[Column]]:
    lines, count = np.empty(most, int), 0
    numbers = [np.empty(most) for _ in layout.kinds]
    texts: list[list[str]] = [[] for _ in layout.kinds]
    for at, batch in batches:
        rows = slice(count, count := count + len(at))
        lines[rows] = at
        for index, column in enumerate(batch):
            if isinstance(column, np.ndarray):
                numbers[index][rows] = column
            elif layout.kinds[index] == "text":
                numbers[index][rows] = np.nan
                texts[index] += map(sys.intern, map(str.strip, column))
            else:
                try:
                    numbers[index][rows] = layout.values(index, column)
                except DateError as error:
                    where = Place(place.file, int(at[0]))
                    raise InputError(error.message, error.remedy, where) from None

    columns = []
    for index, kind in enumerate(layout.kinds):
        values = numbers[index][:count]
        unreadable = np.isinf(values)
        values[unreadable] = np.nan
        header = headers[index] if index < len(headers) else ""
        if header or kind == "text" or not np.isnan(values).all():
            name, unit = name_and_unit(header or str(index + 1))
            values = past_midnight(values) if kind == "clock" else values
            columns.append(
                Column(index, header, name, unit, kind, values, unreadable, texts[index])
            )
    return lines[:count], columns


def _whole_rows(
    rows: list[list[str]], lines: list[int], layout: Layout, left_out: dict[str, list[int]]
) -> Iterator[tuple[int, list[str]]]:
    width = len(layout.kinds)
    for line, row in zip(lines, rows, strict=True):
        if len(row) == width:
            yield line, row
        elif len(row) in layout.widths:
            yield line, row + [""] * (width - len(row))
        elif not "".join(row).strip():
            left_out[_BLANK].append(line)
        elif len(row) > width and not "".join(row[width:]).strip():
            yield line, row[:width]
        else:
            left_out[_BROKEN if any(map(is_value, row[:width])) else _WORDS].append(line)


def _without_empty_rows(log: Log) -> Log:
    empty, garbled = np.ones(len(log), bool), np.zeros(len(log), bool)
    for column in log.columns:
        empty &= np.isnan(column.values)
        garbled |= column.unreadable
    log = log.without(empty & garbled, _WORDS).without(empty[~(empty & garbled)], _BLANK)
    if not len(log):
        raise InputError("the file holds no whole row of numbers", "Check the file.", log.place)
    return log
