"""Docutils nodes, for a team's own Sphinx documents."""

from __future__ import annotations

from collections.abc import Iterable

from docutils import nodes

from closeout.documents import model
from closeout.documents.model import Block, Line, Span, Text
from closeout.documents.render import layout, theme
from closeout.records.errors import InputError

STYLE_SHEET = (
    ".closeout .closeout-small { font-size: 0.88em; opacity: 0.8; }\n"
    ".closeout td { vertical-align: top; overflow-wrap: break-word; }\n"
    ".closeout td p, .closeout dd p { margin: 0.25em 0; }\n"
    ".closeout table { width: 100%; font-size: 0.9em; }\n"
    "div.closeout.closeout-requirement { padding: 0 1em; border-left: 3px solid #8888; }\n"
    ".closeout-status { padding: 0.05em 0.4em; border-radius: 0.25em; white-space: nowrap; }\n"
) + "".join(
    f".closeout-{tone} {{ color: {ink}; background: {ground}; }}\n"
    for tone, (ink, ground) in theme.TONES.items()
)

_INLINE = {"bold": nodes.strong, "italic": nodes.emphasis, "code": nodes.literal}


def container(blocks: Iterable[Block], name: str) -> nodes.container:
    children = [node for block in blocks for node in _block(block)]
    # Smart quotes would turn a user's -- and " into other characters.
    return nodes.container("", *children, classes=["closeout", name], support_smartquotes=False)


def _block(block: Block) -> list[nodes.Element]:
    match block:
        case model.Paragraphs():
            return _paragraphs(block.text)
        case model.Table():
            return [_table(block)]
        case model.Fields():
            fields = (
                nodes.field(
                    "", nodes.field_name("", name), nodes.field_body("", *_paragraphs(text))
                )
                for name, text in block.fields
            )
            return [nodes.field_list("", *fields)]
    raise InputError(
        "a directive's template may hold only <p>, <table> and <fields>",
        "Write anything else in the page itself.",
    )


def _table(table: model.Table) -> nodes.table:
    group = nodes.tgroup(cols=len(table.columns))
    group.extend(nodes.colspec(colwidth=round(w)) for w in layout.column_widths(table, 100, 3))
    group += nodes.thead("", _row(model.as_text(column.title) for column in table.columns))
    group += nodes.tbody("", *map(_row, table.rows))
    return nodes.table("", group, classes=["colwidths-given"])


def _row(cells: Iterable[Text]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", *_paragraphs(text)) for text in cells))


def _paragraphs(text: Text) -> list[nodes.Element]:
    return [nodes.paragraph("", "", *map(_span, part)) for line in text for part in _split(line)]


def _split(line: Line) -> list[list[Span]]:
    """Cut a line at its line breaks, which docutils has no node for."""
    parts: list[list[Span]] = [[]]
    for words, style in line:
        first, *rest = words.split("\n")
        parts[-1].append(Span(first, style))
        parts += [[Span(piece, style)] for piece in rest]
    return parts


def _span(span: Span) -> nodes.Node:
    words, style = span
    if style in theme.TONES:
        return nodes.strong("", words, classes=["closeout-status", f"closeout-{style}"])
    if style == "small":
        return nodes.inline("", words, classes=["closeout-small"])
    return nodes.Text(words) if style == "plain" else _INLINE[style]("", words)
