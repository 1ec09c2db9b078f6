"""ReqIF's XHTML to plain text and back."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape

from closeout.records.xml_reading import local_name

_BLOCKS = frozenset(
    {"p", "div", "ul", "ol", "dl", "dt", "dd", "table", "tr", "pre", "blockquote", "hr", "caption"}
    | {f"h{level}" for level in range(1, 7)}
)
_SUPERSCRIPTS = str.maketrans("-−+0123456789", "⁻⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹")
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# Marks that XML cannot hold stand for layout until the spaces have been collapsed.
_BLOCK_EDGE, _BREAK, _INDENT = "\x01", "\x02", "\x03"


def plain_text(element: Any) -> tuple[str, list[str]]:
    """Return the words under an element, and the files that it embeds.

    Lists keep their marks and tables their cells. 10<sup>3</sup> stays a power, and struck-out
    words are marked, since either would otherwise change what a requirement says.
    """
    files: list[str] = []
    text = " ".join("".join(_pieces(element, files, 0)).split())
    blocks = filter(None, (block.strip() for block in text.split(_BLOCK_EDGE)))
    lines = (line.strip() for block in blocks for line in block.split(_BREAK))
    return "\n".join(lines).replace(_INDENT, "  ").strip(), files


def _pieces(element: Any, files: list[str], depth: int) -> Iterator[str]:
    yield element.text or ""
    for number, child in enumerate(element, 1):
        tag = local_name(child)
        inner = "".join(_pieces(child, files, depth + (tag == "li")))
        if tag == "pre":
            inner = inner.replace("\n", _BREAK)
        if tag in ("object", "img") and (file := child.get("data") or child.get("src")):
            files.append(file)
            yield inner if len(child) else f" [{inner.strip() or file.rpartition('/')[2][:80]}] "
        elif tag == "li":
            mark = f"{number}." if local_name(element) == "ol" else "-"
            yield f"{_BLOCK_EDGE}{_INDENT * depth}{mark} {inner.strip().lstrip(_BLOCK_EDGE)}"
        elif tag in ("td", "th"):
            yield (" | " if number > 1 else "") + inner.replace(_BLOCK_EDGE, " ")
        elif tag in _BLOCKS:
            yield f"{_BLOCK_EDGE}{inner}{_BLOCK_EDGE}"
        else:
            yield _inline(tag, child, inner)
        yield child.tail or ""


def _inline(tag: str, element: Any, inner: str) -> str:
    if tag == "br":
        return _BREAK
    if tag == "sup":
        return inner.translate(_SUPERSCRIPTS) if re.fullmatch(r"[-−+\d]+", inner) else f"^{inner}"
    if tag == "sub":
        return f"_{inner}"
    if tag in ("del", "s", "strike") or "line-through" in element.get("style", ""):
        return f"[struck out: {inner}]" if inner.strip() else inner
    if tag == "a" and element.get("href", inner) != inner:
        return f"{inner} ({element.get('href')})"
    return inner


def xml_text(text: str) -> str:
    """Return text that is safe between tags or in quotes."""
    entities = {'"': "&quot;", "\n": "&#10;", "\t": "&#9;"}
    return escape(_NOT_XML.sub(" ", text), entities)


def xhtml(text: str) -> str:
    return "<xhtml:br/>".join(map(xml_text, text.split("\n")))
