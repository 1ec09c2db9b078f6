"""Where each value of a YAML text starts and ends."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import yaml
from yaml import events

_Parser: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_PROPERTIES = re.compile(r"(?:[&!]\S*\s+)*")
_COMMENT = re.compile(r"(?<!\S)#.*")


@dataclass(slots=True)
class Span:
    """One value, without its anchor or the comments after it. A map's children alternate."""

    kind: Literal["scalar", "alias", "map", "list"]
    start: int
    end: int
    value: str = ""
    style: str = ""
    """A scalar's quote or block mark, or `flow` for a collection in brackets."""
    children: list[Span] = field(default_factory=list)

    def leaves(self) -> Iterator[Span]:
        if self.kind in ("scalar", "alias"):
            yield self
        for child in self.children:
            yield from child.leaves()


def document_spans(text: str) -> list[Span]:
    """Return the span of each document that is not empty. The text must be valid YAML."""
    stack = [Span("list", 0, 0)]
    for event in iter(_Parser(text).get_event, None):
        start, end = event.start_mark.index, event.end_mark.index
        if isinstance(event, events.ScalarEvent):
            if (event.anchor or event.tag) and (properties := _PROPERTIES.match(text, start, end)):
                start = properties.end()
            if event.style in ("|", ">"):
                end = start + len(text[start:end].rstrip(" \n"))
            stack[-1].children.append(Span("scalar", start, end, event.value, event.style or ""))
        elif isinstance(event, events.AliasEvent):
            stack[-1].children.append(Span("alias", start, end))
        elif isinstance(event, events.CollectionStartEvent):
            kind: Any = "map" if isinstance(event, events.MappingStartEvent) else "list"
            # The event ends just after the opening bracket or dash, or just before the first key.
            start = end - 1 if event.flow_style or text[end - 1 : end] == "-" else end
            stack.append(Span(kind, start, end, style="flow" if event.flow_style else ""))
        elif isinstance(event, events.CollectionEndEvent):
            span = stack.pop()
            span.end = end if span.style else span.children[-1].end
            stack[-1].children.append(span)
    return [span for span in stack[0].children if span.kind != "scalar" or span.value]


def comments_in(text: str, start: int, span: Span) -> list[str]:
    """Return the comments from `start` to the end of a span."""
    gaps = []
    for leaf in span.leaves():
        gaps.append(text[start : leaf.start])
        if leaf.style in ("|", ">"):
            gaps.append(text[leaf.start : leaf.end].partition("\n")[0])
        start = leaf.end
    gaps.append(text[start : span.end])
    return [comment for gap in gaps for comment in _COMMENT.findall(gap)]
