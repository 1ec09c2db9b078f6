"""Changes single cells of a workbook in its XML, and leaves every other part as it is.

openpyxl would drop the shapes, charts, form controls and newer validations of a file it saves.
"""

from __future__ import annotations

import posixpath
import re
from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from lxml import etree
from openpyxl.utils.cell import column_index_from_string, range_boundaries

from closeout.documents.markup import storable
from closeout.documents.model import as_text
from closeout.documents.render.layout import line_count
from closeout.documents.zipping import zipped
from closeout.records.tables.archive import Archive
from closeout.records.tables.grid import column_letters

MAX_UNPACKED_BYTES = 64 * 2**20

_LONGEST_CELL = 16_000
_TRUE = ("1", "true")
_USUAL_WIDTH, _LINE_PT, _TALLEST_ROW_PT = 8.43, 15.0, 409.0
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_PARSER = etree.XMLParser(resolve_entities=False)


class Package:
    """A workbook that is open for changes."""

    def __init__(self, data: bytes, name: str) -> None:
        self._archive = Archive(data, name, MAX_UNPACKED_BYTES)
        self._trees: dict[str, Any] = {}

    def worksheet(self, name: str) -> Worksheet:
        styles = map(self._tree, self._links(self._book, "styles").values())
        looks = [look for part in styles for look in part.iterfind("{*}cellXfs/{*}xf")]
        wrapping = {
            str(number)
            for number, look in enumerate(looks)
            if any(alignment.get("wrapText") in _TRUE for alignment in look.iter("{*}alignment"))
        }
        return Worksheet(self._tree(self._sheet_parts[name]), wrapping)

    def content(self) -> bytes:
        # A total such as "12 compliant" was calculated before the change, and must not be shown.
        for part in self._sheet_parts.values():
            for formula in self._tree(part).iter("{*}f"):
                for stored in formula.getparent().findall("{*}v"):
                    formula.getparent().remove(stored)
        for settings in self._tree(self._book).iterfind("{*}calcPr"):
            settings.set("fullCalcOnLoad", "1")
        return zipped((name, self._part(name)) for name in self._archive.names)

    def _part(self, name: str) -> bytes:
        if name not in (self._book, *self._sheet_parts.values()):
            return self._archive.read(name)
        xml: bytes = etree.tostring(
            self._trees[name], xml_declaration=True, encoding="UTF-8", standalone=True
        )
        return xml

    def _tree(self, part: str) -> Any:
        if part not in self._trees:
            try:
                self._trees[part] = etree.fromstring(self._archive.read(part), _PARSER)
            except etree.XMLSyntaxError:
                raise self._archive.damaged() from None
        return self._trees[part]

    def _links(self, part: str, kind: str) -> dict[str, str]:
        folder, name = posixpath.split(part)
        return {
            link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip(
                "/"
            )
            for link in self._tree(posixpath.join(folder, "_rels", f"{name}.rels"))
            if link.get("Type", "").endswith(f"/{kind}")
        }

    @cached_property
    def _book(self) -> str:
        return next(iter(self._links("", "officeDocument").values()))

    @cached_property
    def _sheet_parts(self) -> dict[str, str]:
        parts = self._links(self._book, "worksheet")
        return {
            sheet.get("name"): parts[link]
            for sheet in self._tree(self._book).iter("{*}sheet")
            for key, link in sheet.attrib.items()
            if key.endswith("}id") and link in parts
        }


class Worksheet:
    """One sheet. Lines count from 1 and columns from 0."""

    def __init__(self, root: Any, wrapping_styles: set[str]) -> None:
        self._root, self._wrapping_styles = root, wrapping_styles
        self._namespace = root.tag.removesuffix("worksheet")
        self._rows: dict[int, Any] = {}
        line = 0
        for row in root.iterfind("{*}sheetData/{*}row"):
            line = int(row.get("r", line + 1))
            self._rows[line] = row
        self._columns = [
            (range(int(look.get("min", 0)) - 1, int(look.get("max", 0))), look)
            for look in root.iterfind("{*}cols/{*}col")
        ]

    def has_formula(self, line: int, column: int) -> bool:
        return self._cell(line, column).find("{*}f") is not None

    def write(self, line: int, column: int, text: str) -> None:
        """Put text in a cell, which keeps its style."""
        cell = self._cell(line, column)
        cell[:] = []
        cell.set("t", "inlineStr")
        holder = etree.SubElement(cell, f"{self._namespace}is")
        words = etree.SubElement(holder, f"{self._namespace}t", {_SPACE: "preserve"})
        if len(text) > _LONGEST_CELL:
            text = f"{text[:_LONGEST_CELL]}… (continued in the compliance matrix)"
        words.text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", storable(text))

    def fit(self, line: int, texts: Mapping[int, str]) -> bool:
        """Let a row grow with its wrapped texts. Return False if its height is fixed too low."""
        row, lines = self._rows[line], 1
        for column, text in texts.items():
            if self._cell(line, column).get("s", "0") in self._wrapping_styles:
                widths = (look.get("width") for span, look in self._columns if column in span)
                width = float(next(filter(None, widths), _USUAL_WIDTH))
                lines = max(lines, line_count(as_text(text), width))
        height_pt = min(lines * _LINE_PT, _TALLEST_ROW_PT)
        if lines == 1 or height_pt <= float(row.get("ht", 0)):
            return True
        if row.get("customHeight") not in _TRUE:
            row.set("ht", f"{height_pt:g}")
            return True
        return False

    def choices(self, line: int, column: int) -> list[str]:
        """Return the entries of a cell's drop-down list, if they are typed into it."""
        for rule in self._root.iterfind("{*}dataValidations/{*}dataValidation[@type='list']"):
            entries = rule.findtext("{*}formula1", "")
            if entries.startswith('"') and _holds(rule.get("sqref", ""), line, column):
                return [entry.strip() for entry in entries.strip('"').split(",")]
        return []

    def _cell(self, line: int, column: int) -> Any:
        row = self._rows[line]
        cells, columns = row.findall("{*}c"), [-1]
        for cell in cells:
            letters = cell.get("r", "").rstrip("0123456789")
            columns.append(column_index_from_string(letters) - 1 if letters else columns[-1] + 1)
            cell.set("r", f"{column_letters(columns[-1])}{line}")
        index = bisect_left(columns, column) - 1
        if column in columns:
            return cells[index]
        # An empty cell is often not stored, and then shows the style of its row or its column.
        styles = [row.get("s")] if row.get("customFormat") in _TRUE else []
        styles += [look.get("style") for span, look in self._columns if column in span]
        cell = row.makeelement(f"{self._namespace}c", r=f"{column_letters(column)}{line}")
        if styles and styles[0]:
            cell.set("s", styles[0])
        row.insert(index, cell)
        row.attrib.pop("spans", None)
        for extent in self._root.findall("{*}dimension"):
            if not _holds(extent.get("ref", ""), line, column):
                self._root.remove(extent)
        return cell


def _holds(ranges: str, line: int, column: int) -> bool:
    for cells in re.findall(r"[A-Z]{1,3}\d+(?::[A-Z]{1,3}\d+)?", ranges):
        left, top, right, bottom = range_boundaries(cells)
        if left <= column + 1 <= right and top <= line <= bottom:
            return True
    return False
