"""Writes text into worksheet cells so that it stays text, and so that all of it shows."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from closeout.documents.model import Span, Style, Text, as_text, plain
from closeout.documents.render import layout, theme

LINE_PT = 13.2
_SIZE_PT = 10
_TALLEST_ROW_PT = 400.0
_LONGEST_CELL_BYTES = 2 * 32_767
_PIECE = re.compile(r".{1,16000}(?:\s|\Z)|.{16000}", re.DOTALL)
"""As much as surely fits in a cell, since a character can take four bytes of UTF-16."""


class Look(NamedTuple):
    size: float = _SIZE_PT
    bold: bool = False
    italic: bool = False
    font: str = "Arial"
    ink: str = theme.INK
    ground: str = ""
    border: str = ""
    align: str = "left"

    def styled(self, style: Style) -> Look:
        if style in theme.TONES:
            ink, ground = theme.TONES[style]
            return self._replace(bold=True, ink=ink, ground=ground)
        return self._replace(**_CHANGES[style])


_CHANGES: dict[Style, dict[str, Any]] = {
    "plain": {},
    "bold": {"bold": True},
    "italic": {"italic": True},
    "code": {"font": "Courier New"},
    "small": {"ink": theme.MUTED},
}


class Cell(NamedTuple):
    text: Text
    look: Look
    width: float
    """In digits."""
    span: int


class Rows:
    """A worksheet that is filled from the top."""

    def __init__(self, book: Any, sheet: Any) -> None:
        self._book, self.sheet = book, sheet
        self._formats: dict[tuple[Look, Style], Any] = {}
        self.count = 0

    def skip(self, height_pt: float) -> None:
        self.sheet.set_row(self.count, height_pt)
        self.count += 1

    def add(self, cells: Sequence[Cell], least_pt: float = 0) -> None:
        """Add a row. Text that is too tall or too long for one takes as many as it needs."""
        words = [plain(cell.text) for cell in cells]
        if any(len(whole.encode("utf-16-le")) > _LONGEST_CELL_BYTES for whole in words):
            for pieces in zip_longest(*map(_PIECE.findall, words), fillvalue=""):
                self.add([c._replace(text=as_text(p)) for c, p in zip(cells, pieces, strict=True)])
            return
        # Excel fits no row to merged cells, and other programs none at all.
        height_pt = max(least_pt, *map(_height_pt, cells))
        depth = math.ceil(height_pt / _TALLEST_ROW_PT)
        column = 0
        for cell in cells:
            if cell.span > 1 or depth > 1:
                corner = self.count + depth - 1, column + cell.span - 1
                self.sheet.merge_range(self.count, column, *corner, "", self._format(cell.look))
            self._write(column, cell)
            column += cell.span
        for _ in range(depth):
            self.skip(height_pt / depth)

    def _write(self, column: int, cell: Cell) -> None:
        spans = [span for line in cell.text for span in (Span("\n"), *line) if span.text][1:]
        if not spans:
            self.sheet.write_blank(self.count, column, None, self._format(cell.look))
            return
        words, style = spans[0]
        # XlsxWriter takes a string that starts with <r> for its own XML.
        if len(spans) == 1 and words.startswith("<r>"):
            spans = [Span(words[0], style), Span(words[1:], style)]
        if len(spans) == 1:
            self.sheet.write_string(self.count, column, words, self._format(cell.look, style))
        else:
            runs = [part for s in _joined(spans) for part in (self._format(cell.look, s[1]), s[0])]
            self.sheet.write_rich_string(self.count, column, *runs, self._format(cell.look))

    def _format(self, base: Look, style: Style = "plain") -> Any:
        if (base, style) not in self._formats:
            look = base.styled(style)
            self._formats[base, style] = self._book.add_format(
                {
                    "font_name": look.font,
                    "font_size": look.size,
                    "font_color": look.ink,
                    "bold": look.bold,
                    "italic": look.italic,
                    "align": look.align,
                    # Without it, a cell's text runs into its neighbour's.
                    "indent": int(look.align != "center"),
                    "valign": "top",
                    "text_wrap": True,
                    "quote_prefix": True,
                    **({"bg_color": look.ground} if look.ground else {}),
                    **_BORDERS[look.border],
                }
            )
        return self._formats[base, style]


_BORDERS: dict[str, dict[str, object]] = {
    "": {},
    "rule": {"bottom": 1, "bottom_color": theme.RULE},
    "box": {"border": 1, "border_color": theme.RULE},
}


def _joined(spans: list[Span]) -> list[Span]:
    """Join each run of white space to the one before it, as some readers drop it alone."""
    joined = spans[:1]
    for span in spans[1:]:
        if span.text.isspace():
            joined[-1] = Span(joined[-1].text + span.text, joined[-1].style)
        else:
            joined.append(span)
    return joined


def _height_pt(cell: Cell) -> float:
    scale = cell.look.size / _SIZE_PT
    return layout.line_count(cell.text, (cell.width - 2) / scale) * LINE_PT * scale + 5
