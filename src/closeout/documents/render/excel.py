"""XLSX: a sheet that reads like the document, and one with filters for each of its main tables."""

from __future__ import annotations

import io
import itertools
import re
from collections.abc import Sequence
from datetime import datetime
from typing import assert_never

import xlsxwriter

from closeout.documents import model
from closeout.documents.model import Block, Document, Image, Text, as_text
from closeout.documents.render import layout, theme
from closeout.documents.render.excel_cells import LINE_PT, Cell, Look, Rows
from closeout.documents.zipping import rezipped

_GRID = 40
"""The first sheet has this many narrow columns, which are merged to any width."""
_GRID_COLUMN_PX = 19
_LABEL_COLUMNS = 10
_DIGIT_PX = 7
_PADDING = 3.0
_FORM_ROW_PT = 30.0
_PAPERS = {"a4": 9, "letter": 1}

_PROSE = Look()
_RULED = Look(border="rule")
_LABEL = Look(bold=True, ground=theme.SHADE, border="rule")
_PANEL = Look(ground=theme.SHADE)
_CAPTION = Look(ink=theme.MUTED)


def render(document: Document) -> bytes:
    return _Writer(document).content()


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document, self._saved = document, io.BytesIO()
        self._book = xlsxwriter.Workbook(self._saved, {"in_memory": True})
        self._book.set_properties({"title": document.title[:255], "created": datetime(1980, 1, 1)})
        self._names = {"history"}  # Excel keeps this one for itself.
        self._page = self._sheet("Document", landscape=False)
        self._page.sheet.set_column_pixels(0, _GRID - 1, _GRID_COLUMN_PX)

    def content(self) -> bytes:
        self._cover()
        for block in self._document.blocks:
            self._block(block)
            if not isinstance(block, model.Heading):
                self._page.skip(8)
        self._book.close()
        return rezipped(self._saved)

    def _sheet(self, title: str, *, landscape: bool) -> Rows:
        stem = re.sub(r"[\[\]:*?/\\']", " ", title)[:27].strip() or "Table"
        names = itertools.chain([stem], (f"{stem} {number}" for number in itertools.count(2)))
        name = next(name for name in names if name.lower() not in self._names)
        self._names.add(name.lower())
        sheet = self._book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_paper(_PAPERS[self._document.paper])
        if landscape:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        left, right, foot = (t.replace("&", "&&") for t in theme.running_text(self._document))
        sheet.set_header(f"&L&8 {left}&R&8 {right}")
        sheet.set_footer(f"&L&8 {foot}&R&8 Page &P of &N")
        # An ID such as 1.10 is text on purpose.
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return Rows(self._book, sheet)

    def _cover(self) -> None:
        document, cover = self._document, self._document.cover
        if cover.logo:
            self._picture(cover.logo, 170, 56, "Logo")
        self._across(as_text(cover.owner), Look(size=13, ink=theme.MUTED))
        self._across(as_text(document.title), Look(size=22, bold=True, ink=theme.ACCENT))
        if document.subtitle:
            self._across(as_text(document.subtitle), Look(size=14))
        self._page.skip(10)
        self._block(cover.fields)
        self._page.skip(10)
        if cover.signatures:
            self._table(model.signature_table(cover.signatures))

    def _block(self, block: Block) -> None:
        match block:
            case model.Heading():
                self._page.skip(8)
                look = Look(size=(14, 12, 10)[block.level - 1], bold=True, ink=theme.ACCENT)
                self._across(as_text(str(block)), look)
            case model.Paragraphs():
                self._across(block.text, _PROSE)
            case model.Note():
                self._across(block.text, _PANEL)
            case model.Listing():
                self._across(as_text(block.text, "code"), _PANEL)
            case model.Items():
                for number, item in enumerate(block.items, start=1):
                    mark = as_text(f"{number}." if block.numbered else "•")
                    self._split([(mark, _PROSE), (item, _PROSE)], [2, _GRID - 2])
            case model.Table():
                self._table(block)
            case model.Fields():
                for name, value in block.fields:
                    spans = [_LABEL_COLUMNS, _GRID - _LABEL_COLUMNS]
                    least_pt = 0 if value else _FORM_ROW_PT
                    self._split([(as_text(name), _LABEL), (value, _RULED)], spans, least_pt)
            case model.Figure():
                self._picture(block.image, *theme.figure_box_pt(self._document), block.caption)
                self._across(as_text(block.caption), _CAPTION)
            case model.Blank():
                for _ in range(block.lines):
                    self._split([((), _RULED)], [_GRID], 22)
            case _:
                assert_never(block)

    def _across(self, text: Text, look: Look) -> None:
        self._split([(text, look)], [_GRID])

    def _split(
        self, parts: Sequence[tuple[Text, Look]], spans: Sequence[int], least_pt: float = 0
    ) -> None:
        digits = _GRID_COLUMN_PX / _DIGIT_PX
        cells = [Cell(*part, span * digits, span) for part, span in zip(parts, spans, strict=True)]
        self._page.add(cells, least_pt)

    def _table(self, table: model.Table) -> None:
        if table.caption:
            self._across(as_text(table.caption), _CAPTION)
        if table.sheet or len(table.columns) > _GRID // 4:
            self._own_sheet(table)
            return
        digits = _GRID_COLUMN_PX / _DIGIT_PX
        widths = layout.column_widths(table, _GRID * digits, _PADDING + digits / 2)
        _add_table(self._page, table, [(n * digits, n) for n in _grid_spans(widths)])

    def _own_sheet(self, table: model.Table) -> None:
        rows = self._sheet(table.sheet or table.caption, landscape=True)
        total = min(max(120.0, 21.0 * len(table.columns)), 1000.0)
        # A filter's button takes room beside each title.
        widths = [min(width, 250.0) for width in layout.column_widths(table, total, _PADDING + 2)]
        for index, width in enumerate(widths):
            rows.sheet.set_column(index, index, round(width, 1))
        _add_table(rows, table, [(width, 1) for width in widths])
        rows.sheet.autofilter(0, 0, rows.count - 1, len(widths) - 1)
        rows.sheet.freeze_panes(1, 1)
        rows.sheet.repeat_rows(0)
        if table.main:
            rows.sheet.activate()
        name, link = rows.sheet.name, Look(bold=True, ink=theme.TONES["fair"][0])
        self._page.sheet.write_url(self._page.count, 0, f"internal:'{name}'!A1")
        self._across(as_text(f"See the sheet “{name}”."), link)

    def _picture(self, image: Image, width_pt: float, height_pt: float, description: str) -> None:
        # XlsxWriter sizes a picture by the resolution stored in it, so that is measured first.
        picture = xlsxwriter.image.Image(io.BytesIO(image.data))
        width_pt, height_pt = image.fitted(width_pt, height_pt)
        options = {
            "x_scale": width_pt / (picture.width * 72 / picture.x_dpi),
            "y_scale": height_pt / (picture.height * 72 / picture.y_dpi),
            "description": description,
            "object_position": 2,
        }
        self._page.sheet.insert_image(self._page.count, 0, picture, options)
        self._page.skip(height_pt + LINE_PT)


def _grid_spans(widths: Sequence[float]) -> list[int]:
    """Share the grid's columns in proportion to the widths."""
    shares = [width * _GRID / sum(widths) for width in widths]
    spans = [1] * len(shares)
    while sum(spans) < _GRID:
        spans[max(range(len(spans)), key=lambda index: shares[index] / spans[index])] += 1
    return spans


def _add_table(rows: Rows, table: model.Table, sizes: Sequence[tuple[float, int]]) -> None:
    """Write a table whose columns each have a width in digits and a span."""
    head = Look(bold=True, ink="#ffffff", ground=theme.ACCENT)
    columns = list(zip(table.columns, sizes, strict=True))
    rows.add([Cell(as_text(c.title), head._replace(align=c.align), *size) for c, size in columns])
    border = "box" if table.is_form else "rule"
    shapes = [(Look(border=border, align=column.align), *size) for column, size in columns]
    for row in table.rows:
        cells = [Cell(text, *shape) for text, shape in zip(row, shapes, strict=True)]
        rows.add(cells, _FORM_ROW_PT if table.is_form else 0)
