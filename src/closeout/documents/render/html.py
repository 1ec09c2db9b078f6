"""One HTML file that needs no other, for the screen and for print."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import assert_never

from closeout.documents import model
from closeout.documents.model import Block, Document, Image, Line, Text
from closeout.documents.render import theme

_TAGS: dict[model.Style, tuple[str, str]] = {
    "plain": ("", ""),
    "bold": ("<b>", "</b>"),
    "italic": ("<i>", "</i>"),
    "code": ("<code>", "</code>"),
    "small": ("<small>", "</small>"),
    **{tone: (f'<span class="status {tone}">', "</span>") for tone in theme.TONES},
}
_LONG_CELL = 40
_SHORT_CELL = 18


def render(document: Document) -> bytes:
    title = f"{document.title}: {document.subtitle or document.cover.project}"
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)}</title>\n<style>\n{_style(document)}</style>\n</head>",
        '<body class="wide">' if document.landscape else "<body>",
        *_cover(document),
        "<main>",
        *map(_block, document.blocks),
        "</main>\n</body>\n</html>\n",
    ]
    return "\n".join(parts).encode()


def _style(document: Document) -> str:
    orientation = "landscape" if document.landscape else "portrait"
    return (
        f":root {{ --accent: {theme.ACCENT}; --ink: {theme.INK}; --muted: {theme.MUTED}; "
        f"--rule: {theme.RULE}; --shade: {theme.SHADE}; }}\n"
        f"@page {{ size: {document.paper} {orientation}; }}\n"
        + Path(__file__).with_name("document.css").read_text(encoding="utf-8")
        + "".join(
            f".{tone} {{ color: {ink}; background: {ground}; }}\n"
            for tone, (ink, ground) in theme.TONES.items()
        )
    )


def _cover(document: Document) -> Iterator[str]:
    cover = document.cover
    yield "<header>"
    if cover.logo:
        yield f'<img class="logo" src="{_source(cover.logo)}" alt="Logo">'
    yield f'<p class="project">{escape(cover.owner)}</p>\n<h1>{escape(document.title)}</h1>'
    if document.subtitle:
        yield f'<p class="subtitle">{escape(document.subtitle)}</p>'
    yield _block(cover.fields)
    if cover.signatures:
        yield _table(model.signature_table(cover.signatures))
    yield "</header>"
    if document.contents:
        yield '<nav aria-label="Contents">\n<h2>Contents</h2>\n<ul>'
        for heading in document.contents:
            link = f'<a href="#section-{heading.number}">{_heading_text(heading)}</a>'
            yield f'<li class="level-{heading.level}">{link}</li>'
        yield "</ul>\n</nav>"


def _heading_text(heading: model.Heading) -> str:
    number = f'<span class="number">{heading.number}</span> ' if heading.number else ""
    return number + escape(heading.title)


def _block(block: Block) -> str:
    match block:
        case model.Heading():
            anchor = f' id="section-{block.number}"' if block.number else ""
            anchor += ' class="new-page"' * block.new_page
            return f"<h{block.level + 1}{anchor}>{_heading_text(block)}</h{block.level + 1}>"
        case model.Paragraphs():
            return _paragraphs(block.text)
        case model.Note():
            return f"<aside>{_paragraphs(block.text)}</aside>"
        case model.Listing():
            return f"<pre>{escape(block.text)}</pre>"
        case model.Items():
            tag = "ol" if block.numbered else "ul"
            return f"<{tag}>{''.join(f'<li>{_cell(item)}</li>' for item in block.items)}</{tag}>"
        case model.Table():
            return _table(block)
        case model.Fields():
            pairs = (f"<dt>{escape(name)}</dt><dd>{_cell(v)}</dd>" for name, v in block.fields)
            return f"<dl>{''.join(pairs)}</dl>"
        case model.Figure():
            caption = escape(block.caption)
            picture = f'<img src="{_source(block.image)}" alt="{caption}">'
            return f"<figure>{picture}<figcaption>{caption}</figcaption></figure>"
        case model.Blank():
            return f'<div class="blank">{"<hr>" * block.lines}</div>'
        case _:
            assert_never(block)


def _table(table: model.Table) -> str:
    kinds = [_column_class(table, index) for index in range(len(table.columns))]
    lines = [f'<div class="scroll" tabindex="0"><table{" class=form" if table.is_form else ""}>']
    if table.caption:
        lines.append(f"<caption>{escape(table.caption)}</caption>")
    titles = zip(kinds, table.columns, strict=True)
    header = "".join(
        f'<th scope="col"{kind}>{escape(column.title)}</th>' for kind, column in titles
    )
    lines.append(f"<thead><tr>{header}</tr></thead>\n<tbody>")
    row_format = f"<tr>{''.join(f'<td{kind}>%s</td>' for kind in kinds)}</tr>"
    lines.extend([row_format % row for row in table.written(_cell)])
    lines.append("</tbody></table></div>")
    return "\n".join(lines)


def _column_class(table: model.Table, index: int) -> str:
    """Keep short entries, such as IDs, on one line, and give prose room."""
    column = table.columns[index]
    lines = [line for text in table.distinct(index) for line in text]
    names: list[str] = [] if column.align == "left" else [column.align]
    if column.fill_in or _has_span_over(_LONG_CELL, lines):
        names.append("long")
    elif not _has_span_over(_SHORT_CELL, lines) and all(len(line) < 3 for line in lines):
        names.append("short")
    return f' class="{" ".join(names)}"' if names else ""


def _has_span_over(length: int, lines: list[Line]) -> bool:
    return any(len(span.text) > length for line in lines for span in line)


def _cell(text: Text) -> str:
    return _line(text[0]) if len(text) == 1 else _paragraphs(text)


def _paragraphs(text: Text) -> str:
    return "".join([f"<p>{_line(line)}</p>" for line in text])


def _line(line: Line) -> str:
    return "".join(
        [escape(words, quote=False).join(_TAGS[style]) for words, style in line]
    ).replace("\n", "<br>")


def _source(image: Image) -> str:
    kind = "png" if image.suffix == "png" else "jpeg"
    return f"data:image/{kind};base64,{base64.b64encode(image.data).decode()}"
