"""Text whose cells are set apart by commas, semicolons, tabs or bars."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from closeout.records.errors import InputError, Place
from closeout.records.files import decode, detect_encoding
from closeout.records.tables.grid import Row, Sheet

SEPARATORS = ("\t", ";", ",", "|")
MAX_CELL_CHARACTERS = 131_072
"""The csv module's own limit."""

_DECLARED = re.compile(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', re.IGNORECASE)
_FENCE = re.compile(r"\A(\s*)```\w*(?=\n)")
_UTF8_SIGN = re.compile("µ|μ|°|²".encode())
_SAMPLE_CHARACTERS = 100_000


def table_text(data: bytes, name: str, *, noisy: bool = False) -> tuple[str, str | None]:
    """Return a file's text, and the separator if its first line declares one, as Excel allows.

    In a `noisy` file, as from a serial link, a byte that is no character spoils only its cell.
    """
    if noisy and detect_encoding(data) == "cp1252":
        encoding = "utf-8" if _UTF8_SIGN.search(data[:4096]) else "cp1252"
        data = data.decode(encoding, errors="replace").encode("utf-8")
    text = decode(data, name)
    if "\0" in text:
        # A serial link leaves a few of these; a binary file has them throughout.
        body = text.strip("\0")
        if body.count("\0") > 0.002 * len(body) + 8:
            raise InputError(
                "this is a binary file, not a table",
                "Save the data as CSV or XLSX.",
                Place(name),
            )
        text = body.replace("\0", "\N{REPLACEMENT CHARACTER}")
    if _FENCE.match(text):
        text = _FENCE.sub(r"\1", text).rstrip().removesuffix("```")
    if declared := _DECLARED.match(text):
        return text[declared.end() :], declared[1]
    return text, None


def read_delimited(data: bytes, name: str) -> Sheet:
    """Return a CSV or TSV file as a sheet. A quoted cell may run over several lines."""
    text, separator = table_text(data, name)
    separator = separator or max(SEPARATORS, key=lambda choice: _regularity(text, choice))
    rows = []
    for line, texts in _records(text, separator, name):
        cells = [cell if cell.strip() else None for cell in texts]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            rows.append(Row(line, tuple(cells)))
    return Sheet(name, "", rows)


def _reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _regularity(text: str, separator: str) -> tuple[int, int]:
    """Return how many of the first records have the usual number of cells, and that number."""
    records = _reader(io.StringIO(text[:_SAMPLE_CHARACTERS]), separator)
    widths = [len(record) for record in records if len(record) > 1]
    width, count = max(Counter(widths).items(), key=lambda item: item[::-1], default=(0, 0))
    # Records short of cells are common in real files, so they count for something.
    return count + sum(other <= width for other in widths), width


def _records(text: str, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    lines_read, past_the_end = 0, False

    def lines() -> Iterator[str]:
        nonlocal lines_read, past_the_end
        for line in io.StringIO(text):
            lines_read += 1
            yield line
        past_the_end = True

    first_line = 1
    try:
        for record in _reader(lines(), separator):
            if past_the_end:
                raise csv.Error
            yield first_line, record
            first_line = lines_read + 1
    except csv.Error:
        raise InputError(
            f"a quotation mark is never closed, or a cell is over {MAX_CELL_CHARACTERS:,}"
            " characters long",
            'Close the quotation, and write "" for a quotation mark inside one.',
            Place(name, first_line),
        ) from None
