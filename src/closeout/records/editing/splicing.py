"""Brings a YAML text in line with changed data, touching only the characters that must change.

A library that loads and dumps would reflow the whole file, and take ten times as long.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from closeout.records.editing import emitting
from closeout.records.editing.spans import Span, comments_in, document_spans
from closeout.records.errors import InputError, Place, ProjectError
from closeout.records.yaml_reading import parse_yaml


def rewritten(text: str, file: str, edit: Callable[[list[Any]], None]) -> str:
    """Return the text after `edit` has changed its documents in place.

    The result is read back, and is returned only if it holds exactly the changed data.
    """
    before, findings = parse_yaml(text, file)
    if findings:
        raise ProjectError(findings)
    after = emitting.plain_copy(before)
    edit(after)
    if after == before:
        return text
    spans = document_spans(text)
    for cautious in (False, True):
        splicer = _Splicer(text, cautious)
        for span, old, new in zip(spans, before, after, strict=False):
            splicer.update(span, old, new)
        result = splicer.result()
        for document in after[len(before) :]:
            result += "\n" if result and not result.endswith("\n") else ""
            result += "---\n" if before else ""
            result += emitting.pairs(document) + "\n"
        if _holds(result, file, after):
            return result
    raise InputError(
        "the change cannot be made here without changing something else too",
        "Write out the values that this file shares through `&anchors`, and try again.",
        Place(file),
    )


def _holds(text: str, file: str, documents: list[Any]) -> bool:
    try:
        return parse_yaml(text, file) == (documents, [])
    except InputError:
        return False


class _Splicer:
    """Gathers edits. A cautious one writes values on one line, and writes out what aliases gave."""

    def __init__(self, text: str, cautious: bool) -> None:
        self.text, self.cautious = text, cautious
        self.edits: list[tuple[int, int, str]] = []

    def result(self) -> str:
        pieces, position = [], 0
        for start, end, replacement in sorted(self.edits, key=lambda edit: edit[:2]):
            pieces += [self.text[position:start], replacement]
            position = max(position, end)
        return "".join([*pieces, self.text[position:]])

    def update(
        self, span: Span, old: Any, new: Any, key: Span | None = None, in_flow: bool = False
    ) -> None:
        if old == new or (span.kind == "alias" and not self.cautious):
            return
        if span.kind == "map" and isinstance(new, dict) and new and old:
            self._update_map(span, old, new)
        elif span.kind == "list" and isinstance(new, list) and 0 < len(old) <= len(new):
            self._update_list(span, old, new)
        elif span.kind == "scalar" and old is not None and _is_one_line(new):
            self._replace(span.start, span, self._scalar(span, new, in_flow))
        elif key is None:
            self._replace(span.start, span, emitting.inline(new, in_flow=in_flow))
        else:
            self._replace(key.end, span, ":" + self._after_key(new, key, in_flow))

    def _update_map(self, span: Span, old: dict[str, Any], new: dict[str, Any]) -> None:
        in_flow = bool(span.style)
        typed = list(zip(span.children[::2], span.children[1::2], strict=True))
        renamed = {
            was: now
            for was, now in zip(old, new, strict=False)
            if was not in new and now not in old and old[was] == new[now]
        }
        written = {renamed.get(key.value, key.value) for key, _ in typed}
        removed = written - new.keys() - {"<<"}
        if removed and (in_flow or removed == written):
            self._replace(span.start, span, emitting.inline(new))
            return
        for key, value in typed:
            if key.value in renamed:
                self._replace(key.start, key, self._scalar(key, renamed[key.value], in_flow))
            elif key.value in new:
                self.update(value, old[key.value], new[key.value], key, in_flow)
            elif key.value in old:
                self._remove(key, value)
        for name, value in new.items():
            inherited = name in old and (old[name] == value or not self.cautious)
            if name not in written and not inherited:
                first = span.children[0]
                pair = f"{emitting.inline(name, in_flow=in_flow)}:"
                self._append(span, pair + self._after_key(value, first, in_flow), first.start)

    def _update_list(self, span: Span, old: list[Any], new: list[Any]) -> None:
        for child, was, now in zip(span.children, old, new, strict=False):
            self.update(child, was, now, in_flow=bool(span.style))
        ends = span.children[-2:]
        is_spaced = "\n\n" in self.text[ends[0].end : ends[-1].start]
        for value in new[len(old) :]:
            if span.style or self.cautious:
                words = ("" if span.style else "- ") + emitting.inline(value, in_flow=True)
            else:
                words = emitting.item(value, self._column(span.start))
            self._append(span, words, span.start, "\n\n" if is_spaced else "\n")

    def _append(self, span: Span, words: str, under: int, gap: str = "\n") -> None:
        end = span.children[-1].end
        if span.style:
            self.edits.append((end, end, f", {words}"))
        else:
            # Comments that are indented under the last value stay with it.
            column, end = self._column(under), self._line_end(end)
            if deeper := re.compile(rf"(\n+ {{{column + 1},}}#.*)+").match(self.text, end):
                end = deeper.end()
            self.edits.append((end, end, gap + " " * column + words))

    def _remove(self, key: Span, value: Span) -> None:
        start = key.start - self._column(key.start)
        rest = self.text[value.end : self._line_end(value.end)]
        if self.text[start : key.start].strip() or rest.strip():
            self._replace(key.start, value, "")
        else:
            self._replace(start - 1, value, "")

    def _replace(self, start: int, span: Span, words: str) -> None:
        """Replace up to the end of a span. Comments that stood there move to the line above."""
        if comments := comments_in(self.text, start, span):
            line = self.text.rfind("\n", 0, start + 1) + 1
            margin = re.split(r"\S", self.text[line : self._line_end(line)], maxsplit=1)[0]
            if line > start:
                words += "".join(f"\n{margin}{comment}" for comment in comments)
            else:
                self.edits.append((line, line, "".join(f"{margin}{c}\n" for c in comments)))
        self.edits.append((start, span.end, words))

    def _after_key(self, value: Any, key: Span, in_flow: bool) -> str:
        if in_flow or self.cautious:
            return " " + emitting.inline(value, in_flow=in_flow)
        return emitting.after_key(value, self._column(key.start))

    def _scalar(self, span: Span, value: str, in_flow: bool) -> str:
        words = emitting.inline(value, in_flow=in_flow)
        if span.style in ("'", '"') and words == value and not re.search(r"""['"\\]""", value):
            return span.style + value + span.style
        return words

    def _column(self, index: int) -> int:
        return index - self.text.rfind("\n", 0, index) - 1

    def _line_end(self, index: int) -> int:
        end = self.text.find("\n", index)
        return len(self.text) if end < 0 else end


def _is_one_line(value: Any) -> bool:
    return isinstance(value, str) and "\n" not in value
