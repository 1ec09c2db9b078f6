"""PDF through Typst. The text goes to it as JSON, so none of it is ever read as markup."""

from __future__ import annotations

import json
import re
import shutil
import tempfile
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any, assert_never

import typst

from closeout.documents import model
from closeout.documents.model import Block, Document, Image, Text
from closeout.documents.render import layout, theme
from closeout.documents.render.fonts import fonts_for

_TABLE_DIGIT_PT = 4.23
_CELL_PADDING_PT = 9.0
_LONGEST_WHOLE_WORD = 36
_TALLEST_WHOLE_ROW = 22
_TALLEST_WHOLE_TABLE = 14
_PIECE = re.compile(r"[^\W_]{1,4}[\u0300-\u036f]*[\W_]?|.")
_ID = re.compile(r"[A-Z]-[A-Z\d]|\d-\d\d-\d")
_WIDEST_LETTER = 1.7

Json = object


def render(document: Document) -> bytes:
    with tempfile.TemporaryDirectory(prefix="closeout-") as name:
        folder = Path(name)
        data = _Typesetter(document, folder).json()
        fonts, missing = fonts_for(data)
        # A character that no font has is named, since an empty box would hide what it was.
        if names := {ord(c): f"[U+{ord(c):04X}]" for c in missing if not c.isspace()}:
            data = _Typesetter(_translated(document, names), folder).json()
        (folder / "fonts").mkdir()
        for index, font in enumerate(fonts):
            shutil.copyfile(font, folder / "fonts" / f"{index}{font.suffix}")
        (folder / "document.json").write_text(data, encoding="utf-8")
        shutil.copyfile(Path(__file__).with_name("document.typ"), folder / "document.typ")
        return typst.compile(
            str(folder / "document.typ"),
            font_paths=[str(folder / "fonts")],
            ignore_system_fonts=True,
            pdf_tags=False,
        )


def _translated(part: Any, names: dict[int, str]) -> Any:
    """Return any part of a document with some of its characters replaced."""
    if isinstance(part, str):
        return part.translate(names)
    if isinstance(part, tuple):
        items = [_translated(item, names) for item in part]
        return model.Span(*items) if isinstance(part, model.Span) else tuple(items)
    if is_dataclass(part) and not isinstance(part, type):
        changes = {f.name: _translated(getattr(part, f.name), names) for f in fields(part)}
        return replace(part, **changes)
    return part


class _Typesetter:
    """Turns the model into the data that document.typ reads."""

    def __init__(self, document: Document, folder: Path) -> None:
        self._document, self._folder = document, folder
        self._images = 0

    def json(self) -> str:
        return json.dumps(self._whole(), ensure_ascii=False)

    def _whole(self) -> Json:
        document, cover = self._document, self._document.cover
        *header, footer = map(_words, theme.running_text(document))
        signatures = model.signature_table(cover.signatures)
        return {
            "title": document.title,
            "page": theme.page_size_pt(document),
            "margin": theme.margin_pt(document),
            "colours": [theme.ACCENT, theme.INK, theme.MUTED, theme.RULE, theme.SHADE],
            "tones": theme.TONES,
            "cover": {
                "title": _words(document.title, 24),
                "subtitle": _words(document.subtitle),
                "project": _words(cover.project),
                "organization": _words(cover.organization),
                "logo": cover.logo and self._image(cover.logo, 170.0, 56.0),
                "facts": self._block(cover.fields),
                "signatures": self._block(signatures) if cover.signatures else None,
            },
            "header": header,
            "footer": footer,
            "contents": len(document.contents),
            "blocks": [self._block(block) for block in document.blocks],
        }

    def _block(self, block: Block) -> Json:
        match block:
            case model.Heading():
                title = _words(block.title)
                return {
                    "is": "heading",
                    "level": block.level,
                    "number": block.number,
                    "text": title,
                    "new-page": block.new_page,
                }
            case model.Paragraphs():
                return {"is": "paragraphs", "text": _text(block.text)}
            case model.Note():
                return {"is": "note", "text": _text(block.text)}
            case model.Listing():
                lines = block.text.expandtabs(4).split("\n")
                indented = [(len(ln) - len(ln.lstrip()), _words(ln.strip())) for ln in lines]
                whole = layout.line_count(model.as_text(block.text), 80) < _TALLEST_WHOLE_TABLE
                return {"is": "listing", "lines": indented, "whole": whole}
            case model.Items():
                items = [_text(item) for item in block.items]
                return {"is": "items", "numbered": block.numbered, "items": items}
            case model.Table():
                return self._table(block)
            case model.Fields():
                pairs = [(_words(name, 20), _text(value)) for name, value in block.fields]
                lines_needed = sum(layout.line_count(value, 80) for _, value in block.fields)
                return {
                    "is": "fields",
                    "pairs": pairs,
                    "whole": lines_needed < _TALLEST_WHOLE_TABLE,
                }
            case model.Figure():
                picture = self._image(block.image, *theme.figure_box_pt(self._document))
                return {"is": "figure", "image": picture, "caption": _words(block.caption)}
            case model.Blank():
                return {"is": "blank", "lines": block.lines}
            case _:
                assert_never(block)

    def _table(self, table: model.Table) -> Json:
        padding = _CELL_PADDING_PT / _TABLE_DIGIT_PT
        total = theme.text_width_pt(self._document) / _TABLE_DIGIT_PT
        widths = layout.column_widths(table, total, padding)
        room = [max(1.0, width - padding) for width in widths]
        heights = [layout.row_lines(row, room) for row in table.rows]
        return {
            "is": "table",
            "caption": _words(table.caption),
            "widths": widths,
            "aligns": [column.align for column in table.columns],
            "form": table.is_form,
            "whole": sum(heights) <= _TALLEST_WHOLE_TABLE,
            "header": [_words(c.title, w) for c, w in zip(table.columns, room, strict=True)],
            "rows": [
                (height > _TALLEST_WHOLE_ROW, list(map(_text, row, room)))
                for row, height in zip(table.rows, heights, strict=True)
            ],
        }

    def _image(self, image: Image, width_pt: float, height_pt: float) -> Json:
        self._images += 1
        name = f"{self._images}.{image.suffix}"
        (self._folder / name).write_bytes(image.data)
        return {"file": name, "width": image.fitted(width_pt, height_pt)[0]}


def _text(text: Text, room: float = _LONGEST_WHOLE_WORD) -> Json:
    """Return plain text as a string, and any other as paragraphs of (style, words)."""
    is_plain = len(text) == 1 and len(text[0]) == 1 and text[0][0].style == "plain"
    if is_plain and isinstance(words := _words(text[0][0].text, room), str):
        return words
    return [
        [(style, _words(words, room * (0.9 if style == "code" else 1))) for words, style in line]
        for line in text
    ] or ""


def _words(words: str, room: float = _LONGEST_WHOLE_WORD) -> str | list[str | list[str]]:
    """Return text as it is or, where it needs help to wrap, in pieces to break between.

    A word wider than `room` is cut up. An ID is a piece in a list, and is not broken at a hyphen.
    """
    split = words.split()
    has_ids = len(split) > 1 and "-" in words and _ID.search(words)
    if not has_ids and max(map(len, split), default=0) * _WIDEST_LETTER <= room:
        return words
    pieces: list[str | list[str]] = []
    run = ""
    for word in re.split(r"(\s+)", words):
        if not _fits(word, room):
            first, *rest = _cut(word, room)
            *done, run = run + first, *rest
            pieces += done
        elif has_ids and _ID.search(word):
            pieces += [run, [word]]
            run = ""
        else:
            run += word
    return [*filter(None, [*pieces, run])] if pieces else words


def _fits(word: str, room: float) -> bool:
    short = len(word) * _WIDEST_LETTER <= room
    return short or word.isspace() or 1.04 * layout.width_of(word) <= room


def _cut(word: str, room: float) -> list[str]:
    """Cut a path or a name at its punctuation, and only failing that anywhere."""
    parts = re.split(r"(?<=[/_.:-])", word)
    return [
        cut for part in parts for cut in ([part] if _fits(part, room) else _PIECE.findall(part))
    ]
