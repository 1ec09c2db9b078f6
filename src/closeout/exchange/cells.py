"""A record's fields as cells, and those cells as fields again.

An export has readable columns that people may edit. Whatever such a cell would not give back
exactly goes into one more column, as YAML, and counts for as long as the cell is left alone.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

from closeout.exchange import words
from closeout.records.editing.emitting import TRUE, inline, plain_copy
from closeout.records.errors import InputError, shortened
from closeout.records.yaml_reading import parse_yaml

EVIDENCE = frozenset({"result", "measured", "junit"})
"""The fields of a plan entry that no cell can set."""

_UNSEEN = r"\s\x00-\x1f\x7f-\x9f\xad\u200b\u2060\ufeff\ufffd-\uffff"
_IGNORED = re.compile(rf"^'+|[{_UNSEEN}]+")
# Spreadsheets, XML and XHTML each change some of these on the way.
_FRAGILE = re.compile(
    rf"^[-=+@'{_UNSEEN}]|[{_UNSEEN}]\Z|(?![ \n])[{_UNSEEN}]| \s|\n |_x[\dA-Fa-f]{{4}}_"
)
_STEP_NUMBER = re.compile(r"^\s*(?:\d+[.)]|[-•*])\s+")


def cell_for(field: str, value: Any) -> str:
    """Return what a person should see of a field or an attribute."""
    if value is None or isinstance(value, str):
        return value or ""
    if field in ("parents", "verifies"):
        return ", ".join(value)
    parts = value if isinstance(value, list) else [value]
    if field == "verification":
        return ", ".join(part if isinstance(part, str) else part["method"] for part in parts)
    if field == "procedure":
        actions = (part if isinstance(part, str) else part["action"] for part in parts)
        return "\n".join(f"{n}. {' '.join(action.split())}" for n, action in enumerate(actions, 1))
    if field == "limits":
        return "\n".join(f"{inline(name)}: {inline(limit)}" for name, limit in value.items())
    return inline(value)


def value_of(field: str, text: str) -> Any:
    """Return the field that a cell gives; None if its words are not all understood."""
    if field == "verification":
        methods, unread = words.methods_in(text)
        return None if unread else [{"method": method} for method in methods]
    if field == "method":
        methods, unread = words.methods_in(text)
        return methods[0] if len(methods) == 1 and not unread else None
    if field in ("level", "stage", "model", "status"):
        return words.choice(field, text)
    if field in ("parents", "verifies"):
        return [key.strip() for key in text.split(",")]
    if field == "procedure":
        return [_STEP_NUMBER.sub("", line).strip() for line in text.split("\n") if line.strip()]
    if field == "external":
        return TRUE if words.is_tick(text) else None
    if field == "limits":
        return yaml_map(text)
    return None if field in EVIDENCE else text


def survives(field: str, value: Any) -> bool:
    """Tell whether a value's cell, in any format, reads back as exactly that value."""
    cell = cell_for(field, value)
    return bool(cell) and not _FRAGILE.search(cell) and value_of(field, cell) == value


def is_unedited(field: str, value: Any, cell: str) -> bool:
    """Tell whether a cell still shows a value, but for what a file format does to text."""
    return _IGNORED.sub("", cell_for(field, value)) == _IGNORED.sub("", cell)


def yaml_map(text: str) -> dict[str, Any]:
    """Return the map in a cell that holds YAML."""
    return dict(plain_copy(_parsed_map(text)))


@lru_cache(maxsize=1024)
def _parsed_map(text: str) -> dict[str, Any]:
    try:
        documents, findings = parse_yaml(text, "")
    except InputError:
        documents, findings = [], []
    if findings or len(documents) != 1 or not isinstance(documents[0], dict):
        raise InputError(
            f"`{shortened(text)}` is not YAML of the form `name: value`",
            "Restore the cell from a new export, or clear it.",
        )
    return documents[0]
