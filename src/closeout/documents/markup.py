"""Reads what a template wrote, a small XML language much like HTML, into the document model."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from html.entities import html5
from typing import Literal, TypeVar, get_args
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from closeout.documents import model
from closeout.documents.model import Block, Cover, Document, Image, Line, Span, Style, Text, Tone
from closeout.records.errors import did_you_mean, shortened

LINE_BREAK = "\u2028"
"""Stands for a line feed in a user's text, since a template's own line feeds are only layout."""

_Choice = TypeVar("_Choice", bound=str)
_ALIGNMENTS: tuple[Literal["left", "center", "right"], ...] = ("left", "center", "right")
_TONES: tuple[Tone, ...] = get_args(Tone)
_STYLES: dict[str, Style] = {"b": "bold", "i": "italic", "code": "code", "small": "small"}
_INLINE_TAGS = (*_STYLES, "status", "br", "p")
_BLOCK_TAGS = ("h1", "h2", "h3", "p", "note", "pre", "ul", "ol", "table", "fields", "figure")
_MAX_DEPTH = 20
_MAX_BLANK_LINES = 60
_LAYOUT_SPACE = re.compile(r"[ \t\r\n]{2,}|[\t\r\n]")
_ENTITY = re.compile(r"&(?!amp;|lt;|gt;|quot;|apos;)([A-Za-z]\w*;)")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class MarkupError(Exception):
    """A template wrote something that is no document."""

    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(message, remedy)
        self.message, self.remedy = message, remedy


def parse(
    markup: str, cover: Cover, paper: Literal["a4", "letter"], read_image: Callable[[str], Image]
) -> Document:
    root = _tree(markup)
    if root.tag != "document" or not root.get("title"):
        raise MarkupError("there is no document", 'Put everything in <document title="...">.')
    return Document(
        title=_attribute(root, "title"),
        subtitle=_attribute(root, "subtitle"),
        landscape=_choice(root, "orientation", ("portrait", "landscape")) == "landscape",
        paper=paper,
        cover=cover,
        blocks=tuple(_Reader(read_image).blocks(root)),
    )


def storable(text: str) -> str:
    """Replace what XML cannot hold: a control character by its picture, such as ␛."""
    return _NOT_IN_XML.sub(lambda m: chr(0x2400 + ord(m[0])) if m[0] < " " else "\ufffd", text)


def _tree(markup: str) -> Element:
    markup = _ENTITY.sub(lambda match: html5.get(match[1], match[0]), storable(markup).strip())
    try:
        return ElementTree.fromstring(markup)
    except ElementTree.ParseError as error:
        line, column = error.position
        near = markup.split("\n")[line - 1][max(0, column - 50) : column + 30].strip()
        raise MarkupError(
            f"{expat.ErrorString(error.code)} in what the template wrote, near: {near}",
            "Close every tag (<br/>, not <br>), and write a plain < or & as &lt; or &amp;.",
        ) from None


class _Reader:
    """Reads blocks in order, numbering the headings, tables and figures."""

    def __init__(self, read_image: Callable[[str], Image]) -> None:
        self._read_image = read_image
        self._section = [0, 0, 0]
        self._captions: Counter[str] = Counter()

    def blocks(self, root: Element) -> Iterator[Block]:
        for element in _children(root, (*_BLOCK_TAGS, "blank", "signatures")):
            if block := self._block(element):
                yield block

    def _block(self, element: Element) -> Block | None:
        match element.tag:
            case "h1" | "h2" | "h3":
                return self._heading(element)
            case "p":
                return model.Paragraphs(text) if (text := _text(element)) else None
            case "note":
                return model.Note(text) if (text := _text(element)) else None
            case "pre":
                lines = "".join(element.itertext()).replace(LINE_BREAK, "\n")
                return model.Listing(lines.strip("\n").rstrip())
            case "ul" | "ol":
                items = tuple(_text(item) for item in _children(element, ("li",)))
                return model.Items(items, numbered=element.tag == "ol") if items else None
            case "table":
                return self._table(element)
            case "fields":
                fields = _children(element, ("field",))
                pairs = tuple((_attribute(field, "name"), _text(field)) for field in fields)
                return model.Fields(pairs) if pairs else None
            case "figure":
                image = self._read_image(_attribute(element, "src"))
                return model.Figure(image, self._caption("Figure", element))
            case "signatures":
                roles = (model.plain(_text(role)) for role in _children(element, ("role",)))
                return model.signature_table(tuple(roles))
            case _:
                return _blank(element)

    def _heading(self, element: Element) -> model.Heading:
        level = int(element.tag[1])
        number = ""
        if _choice(element, "numbered", ("yes", "no")) == "yes":
            self._section[level - 1 :] = [self._section[level - 1] + 1] + [0] * (3 - level)
            number = ".".join(map(str, self._section[:level]))
        title = " ".join(model.plain(_text(element)).split())
        return model.Heading(level, number, title, _flag(element, "new-page"))

    def _caption(self, kind: str, element: Element) -> str:
        if not (caption := _attribute(element, "caption")):
            return ""
        self._captions[kind] += 1
        return f"{kind} {self._captions[kind]}. {caption}"

    def _table(self, element: Element) -> Block | None:
        lines = _children(element, ("tr",))
        if not lines or not len(lines[0]):
            raise MarkupError("a <table> has no header", "Start it with a <tr> of <th> cells.")
        columns = tuple(
            model.Column(
                model.plain(_text(cell)),
                _choice(cell, "align", _ALIGNMENTS),
                _flag(cell, "fill-in"),
            )
            for cell in _children(lines[0], ("th",))
        )
        rows = tuple([tuple(map(_text, _children(line, ("td",)))) for line in lines[1:]])
        for number, row in enumerate(rows, start=1):
            if len(row) != len(columns):
                raise MarkupError(
                    f'row {number} of the table that starts with "{columns[0].title}" has '
                    f"{len(row)} cells, and its header has {len(columns)}",
                    "Give every row one <td> for each <th>.",
                )
        if not rows:
            words = _attribute(element, "empty")
            return model.Paragraphs(model.as_text(words)) if words else None
        caption = self._caption("Table", element)
        return model.Table(
            columns, rows, caption, _attribute(element, "sheet"), _flag(element, "main")
        )


def _blank(element: Element) -> model.Blank:
    lines = element.get("lines", "4")
    if lines not in map(str, range(1, _MAX_BLANK_LINES + 1)):
        raise MarkupError(
            f'<blank> has lines="{shortened(lines)}"', f"Give 1 to {_MAX_BLANK_LINES}."
        )
    return model.Blank(int(lines))


def _children(parent: Element, tags: Sequence[str]) -> list[Element]:
    """Return the children of an element that holds only these tags, and no text of its own."""
    loose = parent.text
    for child in parent:
        if child.tag not in tags:
            raise _misplaced(child.tag, parent.tag, tags)
        if not loose or loose.isspace():
            loose = child.tail
    if loose and not loose.isspace():
        raise MarkupError(
            f'the text "{shortened(loose.strip())}" stands loose in <{parent.tag}>',
            f"Put it in <{'p' if 'p' in tags else tags[0]}>.",
        )
    return list(parent)


def _misplaced(tag: str, parent: str, tags: Sequence[str]) -> MarkupError:
    return MarkupError(
        f"<{tag}> cannot stand in <{parent}>",
        f"{did_you_mean(tag, tags)}It may hold: {', '.join(tags)}.",
    )


def _attribute(element: Element, name: str) -> str:
    return " ".join(element.get(name, "").split())


def _flag(element: Element, name: str) -> bool:
    return _choice(element, name, ("no", "yes")) == "yes"


def _choice(element: Element, name: str, choices: Sequence[_Choice]) -> _Choice:
    """Return an attribute that has a few possible values. The first is the default."""
    value = element.get(name, choices[0])
    for choice in choices:
        if choice == value:
            return choice
    raise MarkupError(
        f'<{element.tag}> has {name}="{shortened(value)}"', f"Choose from: {', '.join(choices)}."
    )


def _text(element: Element) -> Text:
    if not len(element):  # Most cells, so they are spared the rest.
        return _plain_text(element.text or "")
    only = element[0]
    if only.tag == "status" and not (element.text or only.tail or len(only) or len(element) > 1):
        return _plain_text(only.text or "", _choice(only, "tone", _TONES))
    lines: list[list[Span]] = [[]]
    _gather(element, "plain", lines, 0)
    return tuple([trimmed for line in lines if line and (trimmed := _trimmed(line))])


@lru_cache(maxsize=256)
def _plain_text(words: str, style: Style = "plain") -> Text:
    return model.as_text(_tidy(words).strip(" \n"), style)


def _gather(element: Element, style: Style, lines: list[list[Span]], depth: int) -> None:
    if depth > _MAX_DEPTH:
        raise MarkupError(f"tags are nested more than {_MAX_DEPTH} deep", "Close some earlier.")
    if element.text:
        _append(element.text, style, lines[-1])
    for child in element:
        if child.tag == "p" and not len(child):  # Most paragraphs.
            words = _tidy(child.text or "").strip(" \n")
            lines += [[Span(words, style)] if words else [], []]
        elif child.tag == "p":
            lines.append([])
            _gather(child, style, lines, depth + 1)
            lines.append([])
        elif child.tag in _STYLES:
            _gather(child, _STYLES[child.tag], lines, depth + 1)
        elif child.tag == "status":
            _gather(child, _choice(child, "tone", _TONES), lines, depth + 1)
        elif child.tag == "br":
            _append(LINE_BREAK, style, lines[-1])
        else:
            raise _misplaced(child.tag, element.tag, _INLINE_TAGS)
        if child.tail:
            _append(child.tail, style, lines[-1])


def _append(words: str, style: Style, line: list[Span]) -> None:
    if not line and words.isspace():
        return
    words = _tidy(words)
    if not line or line[-1].text[-1] in " \n":
        words = words.lstrip(" ")
    if words:
        line.append(Span(words, style))


def _trimmed(line: list[Span]) -> Line:
    while line and line[-1].text[-1] in " \n":
        last = line.pop()
        if words := last.text.rstrip(" \n"):
            line.append(Span(words, last.style))
    return tuple(line)


def _tidy(words: str) -> str:
    if words.isprintable() and "  " not in words:
        return words
    return _LAYOUT_SPACE.sub(" ", words).replace(LINE_BREAK, "\n")
