"""XLSX workbooks, read in one streaming pass.

openpyxl needs one pass for values, one for formulas and the whole sheet in memory for merged
cells, and all three matter here.
"""

from __future__ import annotations

import itertools
import posixpath
import re
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cache
from xml.parsers import expat

from closeout.records.errors import InputError
from closeout.records.tables.archive import Archive
from closeout.records.tables.formats import BUILT_IN, Formatter, formatter
from closeout.records.tables.grid import MAX_COLUMNS, Cell, Merge, Row, Sheet, Unreadable

MAX_CELLS = 20_000_000
"""Empty cells to the left of a filled one count too, as they take room."""

_ESCAPE = re.compile(r"_x([0-9A-CEF][0-9A-F]{3})_", re.IGNORECASE)
_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")
_NOT_CALCULATED = "holds a formula whose value was never saved"

_Attributes = dict[str, str]
_Elements = list[tuple[str, _Attributes]]
Advance = Callable[[float], None]
"""Is told each further share of a file that has been read."""


def ignore(share: float) -> None:
    """The `Advance` of a caller that shows no progress."""


def read_workbook(data: bytes, name: str, advance: Advance = ignore) -> list[Sheet]:
    """Return the worksheets of a workbook, in its order."""
    archive = Archive(data, name)
    try:
        return _Workbook(archive, advance).sheets()
    except (expat.ExpatError, KeyError, IndexError, ValueError, OverflowError):
        raise archive.damaged() from None


@cache
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@cache
def _column(letters: str) -> int:
    column = 0
    for letter in letters[:4]:
        column = column * 26 + ord(letter) - ord("A") + 1
    if not 0 < column <= MAX_COLUMNS:
        raise ValueError(letters)
    return column - 1


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _is_on(attributes: _Attributes) -> bool:
    return attributes.get("val", "1") in ("1", "true")


def _cell_styles(styles: _Elements) -> Iterator[tuple[str, _Attributes]]:
    """Yield each cell style, with its number as cells write it."""
    numbers, in_cell_styles = itertools.count(), False
    for tag, attributes in styles:
        if tag in ("cellXfs", "cellStyleXfs"):
            in_cell_styles = tag == "cellXfs"
        elif tag == "xf" and in_cell_styles:
            yield str(next(numbers)), attributes


def _formatters(styles: _Elements, counts_from_1904: bool) -> dict[str, Formatter | None]:
    codes = dict(BUILT_IN)
    # Conditional formats, which come later, may use the same numbers.
    for tag, attributes in itertools.takewhile(lambda element: element[0] != "cellXfs", styles):
        if tag == "numFmt":
            codes[int(attributes["numFmtId"])] = attributes["formatCode"][:255]
    return {
        number: formatter(codes.get(int(style.get("numFmtId", 0)), ""), counts_from_1904)
        for number, style in _cell_styles(styles)
    }


def _struck_styles(styles: _Elements) -> set[str]:
    font, struck = -1, set()
    for tag, attributes in styles:
        if tag == "font":
            font += 1
        elif tag == "strike" and _is_on(attributes):
            struck.add(str(font))
    return {number for number, style in _cell_styles(styles) if style.get("fontId") in struck}


class _Workbook:
    def __init__(self, archive: Archive, advance: Advance) -> None:
        self.archive, self.advance = archive, advance
        self.unpacked_size = archive.unpacked_size
        self.cells_left = MAX_CELLS
        parts = self.links("").values() if "_rels/.rels" in archive.names else []
        main = next((path for kind, path in parts if kind == "officeDocument"), "")
        self.outline = self.elements(main) if main.endswith(".xml") else []
        if not any(tag == "workbook" for tag, _ in self.outline):
            raise InputError(
                "this archive is not an XLSX workbook", "Save it as XLSX or CSV.", archive.place
            )
        self.parts = self.links(main)
        settings = {
            key
            for tag, attributes in self.outline
            if tag in ("workbookPr", "calcPr")
            for key, value in attributes.items()
            if value in ("1", "true")
        }
        # Libraries that cannot calculate store 0 for a formula, and ask Excel to do it on opening.
        self.never_calculated = "fullCalcOnLoad" in settings
        by_kind = dict(self.parts.values())
        self.struck_strings: set[int] = set()
        self.strings = self.shared_strings(by_kind.get("sharedStrings"))
        styles = self.elements(by_kind["styles"]) if "styles" in by_kind else []
        self.formatters = _formatters(styles, "date1904" in settings)
        self.struck_styles = _struck_styles(styles)

    def sheets(self) -> list[Sheet]:
        sheets = []
        for tag, attributes in self.outline:
            if tag != "sheet":
                continue
            kind, path = self.parts[attributes["id"]]
            if kind == "worksheet":
                hidden = attributes.get("state", "visible") != "visible"
                sheet = Sheet(self.archive.place.file, attributes["name"], [], [], hidden)
                reader = _CellReader(self, sheet)
                self.parse(path, reader.start, reader.end, reader.text.append)
                sheets.append(sheet)
        return sheets

    def parse(
        self,
        path: str,
        start: Callable[[str, _Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        def refuse_entities(*_: object) -> None:
            raise InputError(
                "the workbook declares XML entities, which no spreadsheet program writes",
                "Open it in a spreadsheet program and save it again.",
                self.archive.place,
            )

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_entities
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text
        for block in self.archive.blocks(path):
            parser.Parse(block, False)
            self.advance(len(block) / self.unpacked_size)
        parser.Parse(b"", True)

    def elements(self, path: str) -> _Elements:
        found: _Elements = []

        def start(tag: str, attributes: _Attributes) -> None:
            self.spend(20)
            found.append((_local(tag), {_local(key): text for key, text in attributes.items()}))

        self.parse(path, start)
        return found

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and path of each part that `part` refers to, by the link's ID."""
        folder, name = posixpath.split(part)
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for tag, link in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }

    def shared_strings(self, path: str | None) -> list[str]:
        if path is None or path not in self.archive.names:
            return []
        reader = _TextReader()
        strings: list[str] = []

        def end(tag: str) -> None:
            if _local(tag) == "si":
                self.spend(1)
                if reader.struck:
                    self.struck_strings.add(len(strings))
                strings.append(reader.take())
            else:
                reader.end(tag)

        self.parse(path, reader.start, end, reader.text.append)
        return strings

    def spend(self, cells: int) -> None:
        self.cells_left -= cells
        if self.cells_left < 0:
            raise InputError(
                f"the workbook has more than the limit of {MAX_CELLS:,} cells",
                "Save the sheet that you need as CSV.",
                self.archive.place,
            )


class _TextReader:
    """Joins the runs of a rich text, without the phonetic guides that follow them."""

    def __init__(self) -> None:
        self.text: list[str] = []
        self.runs: list[str] = []
        self.phonetic = self.struck = False

    def start(self, tag: str, attributes: _Attributes) -> None:
        self.text.clear()
        tag = _local(tag)
        if tag == "rPh":
            self.phonetic = True
        elif tag == "strike":
            self.struck |= _is_on(attributes)

    def end(self, tag: str) -> None:
        if _local(tag) == "t" and not self.phonetic:
            self.runs += self.text

    def take(self) -> str:
        text, self.runs = "".join(self.runs), []
        self.phonetic = self.struck = False
        return _unescaped(text)


class _CellReader(_TextReader):
    def __init__(self, workbook: _Workbook, sheet: Sheet) -> None:
        super().__init__()
        self.workbook, self.sheet = workbook, sheet
        self.struck_styles = workbook.struck_styles
        self.line, self.column = 0, -1
        self.cells: list[Cell] = []
        self.attributes: _Attributes = {}
        self.stored: str | None = None
        self.formula: str | None = None

    def start(self, tag: str, attributes: _Attributes) -> None:
        tag = _local(tag)
        if tag == "c":
            self.attributes, self.stored, self.formula = attributes, None, None
            name = attributes.get("r")
            self.column = _column(name.rstrip("0123456789")) if name else self.column + 1
        elif tag == "v":
            self.text.clear()
        elif tag == "row":
            self.line, self.column = int(attributes.get("r", self.line + 1)), -1
        elif tag == "mergeCell":
            if ends := _RANGE.fullmatch(attributes["ref"]):
                self.workbook.spend(4)
                merge = Merge(int(ends[2]), int(ends[4]), _column(ends[1]), _column(ends[3]))
                self.sheet.merged.append(merge)
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        tag = _local(tag)
        if tag == "v":
            self.stored = "".join(self.text)
        elif tag == "c":
            if (cell := self.cell()) is not None:
                if (gap := self.column - len(self.cells)) > 0:
                    self.cells += [None] * gap
                self.cells.append(cell)
                if self.struck_styles and self.attributes.get("s", "0") in self.struck_styles:
                    self.sheet.struck.add(self.line)
        elif tag == "row":
            if self.cells:
                self.workbook.spend(len(self.cells))
                self.sheet.rows.append(Row(self.line, tuple(self.cells)))
                self.cells.clear()
        elif tag == "f":
            self.formula = "=" + "".join(self.text)
        else:
            super().end(tag)

    def cell(self) -> Cell:
        kind, stored = self.attributes.get("t", "n"), self.stored
        if self.formula is not None and (
            stored is None
            or (not stored and kind != "str")
            or (stored == "0" and self.workbook.never_calculated)
        ):
            return Unreadable(self.formula, _NOT_CALCULATED)
        if kind == "inlineStr":
            if self.struck:
                self.sheet.struck.add(self.line)
            text = self.take()
        elif not stored:
            return None
        elif kind == "n":
            number = float(stored)
            if number.is_integer() and abs(number) < 1e15:
                number = int(number)
            styled = self.workbook.formatters.get(self.attributes.get("s", "0"))
            return styled(number) if styled else number
        elif kind == "b":
            return stored in ("1", "true")
        elif kind == "e":
            return Unreadable(stored, f"holds the error {stored}")
        elif kind == "d":
            return datetime.fromisoformat(stored) if "-" in stored else stored
        elif kind == "s":
            text = self.workbook.strings[index := int(stored)]
            if index in self.workbook.struck_strings:
                self.sheet.struck.add(self.line)
        else:
            text = _unescaped(stored)
        return text if text.strip() else None
