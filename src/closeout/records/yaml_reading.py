"""Reads YAML with every scalar as the text that was typed, and every value's line.

YAML 1.1 would turn `1.10`, `007` and `NO` into other things and let a repeated key pass, so the
data is built here from the parser's events. That also bounds nesting before any recursion.
"""

from __future__ import annotations

import re
from typing import Any

import yaml
from yaml import events

from closeout.records.errors import Finding, InputError, Place, shortened

MAX_DEPTH = 50
MAX_ALIASED_VALUES = 200_000

_Parser: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CONFLICT_MARKER = re.compile(r"^(<{7}|>{7})( |$)", re.MULTILINE)
_NULLS = frozenset({"", "~", "null"})
_NO_KEY = object()
_TOO_DEEP = f"values are nested more than {MAX_DEPTH} deep"


class LinedMap(dict[str, Any]):
    """A YAML mapping that knows its first line, and the line of each key."""

    __slots__ = ("line", "lines")
    line: int
    lines: dict[str, int]


class LinedList(list[Any]):
    """A YAML sequence that knows its first line, and the line of each item."""

    __slots__ = ("line", "lines")
    line: int
    lines: list[int]


def line_of(node: Any, path: tuple[str | int, ...], default: int) -> int:
    """Return the line of the value at `path` under `node`, as far as that path exists."""
    line = default
    for step in path:
        if isinstance(node, LinedMap) and isinstance(step, str) and step in node.lines:
            line, node = node.lines[step], node.get(step)
        elif isinstance(node, LinedList) and isinstance(step, int) and step < len(node):
            line, node = node.lines[step], node[step]
    return line


def refuse_conflict_markers(text: str, file: str) -> None:
    if ("<<<<<<<" in text or ">>>>>>>" in text) and (marker := _CONFLICT_MARKER.search(text)):
        raise InputError(
            "a merge conflict is not resolved here",
            "Keep one version, and delete the <<<<<<<, ======= and >>>>>>> lines.",
            Place(file, text.count("\n", 0, marker.start()) + 1),
        )


def parse_yaml(text: str, file: str) -> tuple[list[Any], list[Finding]]:
    """Return a file's documents, and a finding for each repeated key."""
    refuse_conflict_markers(text, file)
    builder = _Builder(file)
    try:
        return builder.build(_Parser(text)), builder.findings
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None
    except yaml.reader.ReaderError as error:
        control = re.search(
            r"[^\t\n\x20-\x7e\x85\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", text
        )
        raise InputError(
            f"the file holds a control character ({error.reason})",
            "Delete it, or save the file as plain UTF-8 text.",
            Place(file, text.count("\n", 0, control.start() if control else 0) + 1),
        ) from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> InputError:
    lines = text.split("\n")
    problem = error.problem or "cannot be read"
    # A bracket or quote that never closes is noticed later than it starts.
    unclosed = any(word in (error.context or "") for word in ("flow", "quoted", "simple key"))
    mark = (error.context_mark if unclosed else error.problem_mark) or error.problem_mark
    index = min(mark.line if mark else 0, len(lines) - 1)
    if "nesting depth" in problem:  # A recent libyaml has a limit too, and can reach it first.
        return InputError(_TOO_DEEP, "Flatten them.", Place(file, index + 1))
    if "\t" in lines[index]:
        remedy = "Indent with spaces, not tabs."
    elif "mapping values" in problem:
        remedy = "Check the indentation, and put text that holds `: ` in quotes."
    elif unclosed:
        remedy = "Close the bracket or quote that opens here, and put a space after each colon."
    else:
        remedy = "Check the indentation, and put text that starts with a symbol in quotes."
    return InputError(f"not valid YAML: {problem}", remedy, Place(file, index + 1))


class _Builder:
    def __init__(self, file: str) -> None:
        self.file = file
        self.findings: list[Finding] = []
        self.anchors: dict[str, Any] = {}
        self.aliased = 0

    def build(self, parser: Any) -> list[Any]:
        # One flat loop, since this is where a large project's time goes.
        documents = LinedList()
        documents.lines = []
        node: Any = documents
        key: Any = _NO_KEY
        key_line = 0
        stack: list[tuple[Any, Any, int, str | None]] = []
        value: Any
        for event in iter(parser.get_event, None):
            kind = type(event)
            if kind is events.ScalarEvent:
                value, line = event.value, event.start_mark.line + 1
                if event.tag:
                    self._require_standard_tag(event.tag, line)
                elif value in _NULLS and not event.style and _may_be_null(node, key, value):
                    value = None
                if event.anchor:
                    self.anchors[event.anchor] = value
            elif kind is events.MappingStartEvent or kind is events.SequenceStartEvent:
                stack.append((node, key, key_line, event.anchor))
                node, key = self._open(event, len(stack)), _NO_KEY
                continue
            elif kind is events.MappingEndEvent or kind is events.SequenceEndEvent:
                value, line = node, node.line
                if kind is events.MappingEndEvent and "<<" in value:
                    self._merge(value)
                node, key, key_line, anchor = stack.pop()
                if anchor:
                    self.anchors[anchor] = value
            elif kind is events.AliasEvent:
                line = event.start_mark.line + 1
                value = self._aliased(event.anchor, line, len(stack))
            else:
                continue

            if type(node) is LinedList:
                node.append(value)
                node.lines.append(line)
            elif key is _NO_KEY:
                if type(value) is not str:
                    raise self._error(line, "a key must be text", "Put the value in quotes.")
                key, key_line = value, line
            else:
                if key in node:
                    self._repeated(key, key_line, node.lines[key])
                else:
                    node[key], node.lines[key] = value, key_line
                key = _NO_KEY
        return [document for document in documents if document is not None]

    def _open(self, event: Any, depth: int) -> LinedMap | LinedList:
        line = event.start_mark.line + 1
        self._require_depth(depth, line)
        if event.tag:
            self._require_standard_tag(event.tag, line)
        node: Any
        if type(event) is events.MappingStartEvent:
            node = LinedMap()
            node.lines = {}
        else:
            node = LinedList()
            node.lines = []
        node.line = line
        return node  # type: ignore[no-any-return]

    def _aliased(self, anchor: str, line: int, depth: int) -> Any:
        if anchor not in self.anchors:
            raise self._error(
                line,
                f"the alias *{shortened(anchor)} has no finished anchor before it",
                "Put text that starts with `*` in quotes.",
            )
        pending = [(self.anchors[anchor], depth)]
        while pending:
            value, depth = pending.pop()
            self._require_depth(depth, line)
            self.aliased += 1 + (len(value) // 100 if isinstance(value, str) else 0)
            if self.aliased > MAX_ALIASED_VALUES:
                raise self._error(
                    line,
                    f"aliases expand to more than {MAX_ALIASED_VALUES:,} values",
                    "Use fewer aliases, or split the file.",
                )
            if isinstance(value, dict | list):
                children = value.values() if isinstance(value, dict) else value
                pending.extend((child, depth + 1) for child in children)
        return self.anchors[anchor]

    def _merge(self, node: LinedMap) -> None:
        merged = node.pop("<<")
        for source in merged if isinstance(merged, list) else [merged]:
            if not isinstance(source, LinedMap):
                raise self._error(node.lines["<<"], "`<<` merges mappings only", "Check the alias.")
            for key in source.keys() - node.keys():
                node.lines[key] = source.lines[key]
            node.update({key: value for key, value in source.items() if key not in node})

    def _require_depth(self, depth: int, line: int) -> None:
        if depth > MAX_DEPTH:
            raise self._error(line, _TOO_DEEP, "Flatten them.")

    def _require_standard_tag(self, tag: str, line: int) -> None:
        if not re.fullmatch(r"tag:yaml\.org,2002:(str|int|float|bool|timestamp|map|seq)", tag):
            raise self._error(
                line,
                f"the YAML tag `{shortened(tag)}` is not supported",
                "Remove it, or put text that starts with `!` in quotes.",
            )

    def _repeated(self, key: str, line: int, first_line: int) -> None:
        self.findings.append(
            Finding(
                "invalid",
                Place(self.file, line),
                f"the key `{shortened(key)}` is repeated; it is first on line {first_line}",
                "Keep one. If this starts a new record, it needs a `-` in front.",
            )
        )

    def _error(self, line: int, message: str, remedy: str) -> InputError:
        return InputError(message, remedy, Place(self.file, line))


def _may_be_null(node: Any, key: Any, typed: str) -> bool:
    """Keys and IDs are text whatever they say, and lists are mostly of IDs."""
    if type(node) is LinedList or key == "id":
        return not typed
    return key is not _NO_KEY
