"""Markdown as GitHub shows it."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Iterator
from typing import assert_never

from closeout.documents import model
from closeout.documents.model import Block, Document, Image, Line, Span, Text

# An underscore inside a word and an ampersand before a space mean nothing, so they stay readable.
_SPECIAL = re.compile(r"[\\`*\[\]|~$<>]|&(?=[#\w])|_(?:(?![^\W_])|(?<![^\W_]_))")
_MAY_BE_SPECIAL = re.compile(r"[\\`*\[\]|~$<>&_]")
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_STARTS_A_BLOCK = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[#+=-]))")
_ALIGNMENTS = {"left": "---", "center": ":-:", "right": "--:"}


def render(document: Document) -> bytes:
    parts = [*_cover(document), *(_block(block) for block in document.blocks)]
    return ("\n\n".join(parts) + "\n").encode()


def image_path(image: Image) -> str:
    """Return where a picture lies, from the Markdown file's folder."""
    return f"images/{hashlib.sha256(image.data).hexdigest()[:16]}.{image.suffix}"


def _cover(document: Document) -> Iterator[str]:
    cover = document.cover
    if cover.logo:
        yield f'<img src="{image_path(cover.logo)}" alt="Logo" height="60">'
    yield _block(model.Heading(0, "", document.title))
    if document.subtitle:
        yield _line((Span(document.subtitle, "bold"),))
    yield _paragraph((Span(cover.owner),))
    yield " · ".join(f"{label}: {_escaped(value)}" for label, value in cover.facts)
    if cover.signatures:
        yield _block(model.signature_table(cover.signatures))
    if document.contents:
        yield "\n".join(
            f"{'  ' * (heading.level - 1)}- [{_escaped(str(heading))}](#{_anchor(heading)})"
            for heading in document.contents
        )


def _anchor(heading: model.Heading) -> str:
    return re.sub(r"[^\w -]", "", str(heading).lower()).replace(" ", "-")


def _block(block: Block) -> str:
    match block:
        case model.Heading():
            return "#" * (block.level + 1) + " " + re.sub(r"#$", r"\\#", _escaped(str(block)))
        case model.Paragraphs():
            return "\n\n".join(map(_paragraph, block.text))
        case model.Note():
            return "\n>\n".join(f"> {_paragraph(line)}" for line in block.text)
        case model.Listing():
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", block.text))])
            return f"{fence}text\n{block.text}\n{fence}"
        case model.Items():
            return "\n".join(
                f"{f'{number}.' if block.numbered else '-'} {'<br>'.join(map(_paragraph, item))}"
                for number, item in enumerate(block.items, start=1)
            )
        case model.Table():
            return _table(block)
        case model.Fields():
            return "\n".join(
                f"- **{_escaped(name)}:** {_cell(value) or '…' * 12}"
                for name, value in block.fields
            )
        case model.Figure():
            caption = _escaped(block.caption)
            picture = f"![{caption}]({image_path(block.image)})"
            return f"{picture}\n\n*{caption}*" if caption else picture
        case model.Blank():
            return "<br>".join(["…" * 40] * block.lines)
        case _:
            assert_never(block)


def _table(table: model.Table) -> str:
    lines = [f"*{_escaped(table.caption)}*", ""] if table.caption else []
    lines.append(_row(_escaped(column.title) for column in table.columns))
    lines.append(_row(_ALIGNMENTS[column.align] for column in table.columns))
    lines.extend(map(_row, table.written(_cell)))
    return "\n".join(lines)


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _cell(text: Text) -> str:
    return "<br>".join(map(_line, text))


def _paragraph(line: Line) -> str:
    return _STARTS_A_BLOCK.sub(r"\1\\", _line(line))


def _line(line: Line) -> str:
    if len(line) == 1:
        return _span(line[0], stands_alone=True)
    # Asterisks mark emphasis only where they border on a space or the edge of the line.
    edges = [" ", *(span.text for span in line), " "]
    return "".join(
        _span(span, stands_alone=before[-1].isspace() and after[0].isspace())
        for before, span, after in zip(edges, line, edges[2:], strict=False)
    )


def _span(span: Span, *, stands_alone: bool) -> str:
    words = _escaped(span.text)
    if span.style in ("plain", "small", "idle"):
        return words
    if span.style == "code":
        return f"<code>{words}</code>" if words != span.text else f"`{words}`"
    mark, tag = ("*", "i") if span.style == "italic" else ("**", "b")
    if stands_alone and span.text == span.text.strip():
        return f"{mark}{words}{mark}"
    return f"<{tag}>{words}</{tag}>"


def _escaped(words: str) -> str:
    if _MAY_BE_SPECIAL.search(words):
        words = _SPECIAL.sub(lambda match: _ENTITIES.get(match[0], "\\" + match[0]), words)
    return words.replace("\n", "<br>")
