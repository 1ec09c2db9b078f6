"""Writes text, lists and maps as the YAML that a person would type."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

WIDTH = 100

_UNPRINTABLE = (
    r"\x00-\x08\x0b-\x1f\x7f-\xa0\xad\u200b\u2028\u2029\u2060\ud800-\udfff\ufeff\ufffe\uffff"
)
_NEEDS_ESCAPE = re.compile(rf'[{_UNPRINTABLE}\t\n"\\]')
_HAS_UNPRINTABLE = re.compile(f"[{_UNPRINTABLE}]")
_MARKS = (*"?:,[]{}#&*!|>'\"%@`", "- ", "---", "...")
_NOT_PLAIN_IN_FLOW = re.compile(r"[,\[\]{}?:]")
# Other programs read these files too, and would take these for numbers, booleans or nothing.
_NOT_TEXT = re.compile(
    r"|~|null|true|false|yes|no|on|off|y|n|<<|=|-|[-+]?\.(inf|nan)"
    r"|[-+]?(0[box][\da-f_]+|[\d_:]*\.?[\d_]*(e[-+]?\d+)?)|\d{4}-\d\d?-\d\d?[t ].*",
    re.IGNORECASE,
)
_ESCAPES = {"\n": r"\n", "\t": r"\t", '"': r"\"", "\\": r"\\"}


class Bare(str):
    """Text that is written without quotes, such as `true`."""


TRUE = Bare("true")


def plain_copy(value: Any) -> Any:
    """Return YAML data as new dicts and lists, sharing none with the original."""
    if isinstance(value, str):
        return value
    if isinstance(value, dict):
        return {key: plain_copy(item) for key, item in value.items()}
    return [plain_copy(item) for item in value] if isinstance(value, list | tuple) else value


def inline(value: Any, *, in_flow: bool = False) -> str:
    """Return a value on one line."""
    if isinstance(value, str):
        return str(value) if isinstance(value, Bare) else _scalar(value, in_flow)
    if isinstance(value, dict):
        return "{" + ", ".join(inline_pair(key, item) for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(inline(item, in_flow=True) for item in value) + "]"
    return "null"


def inline_pair(key: str, value: Any) -> str:
    return f"{inline(key, in_flow=True)}: {inline(value, in_flow=True)}"


def after_key(value: Any, indent: int) -> str:
    """Return what follows the colon of a key that stands at column `indent`."""
    margin = "\n" + " " * (indent + 2)
    if isinstance(value, str):
        if "\n" in value and not _needs_escapes(value):
            return " |-" + "".join(margin + line if line else "\n" for line in value.split("\n"))
    elif isinstance(value, dict) and value and not _fits_a_line(value, indent):
        return margin + pairs(value, indent + 2)
    elif isinstance(value, list) and value and not _fits_a_line(value, indent):
        return "".join(margin + item(element, indent + 2) for element in value)
    return " " + inline(value)


def pairs(mapping: dict[str, Any], indent: int = 0) -> str:
    """Return a map with a key to a line. The first line is not indented."""
    lines = (f"{inline(key)}:{after_key(value, indent)}" for key, value in mapping.items())
    return ("\n" + " " * indent).join(lines)


def item(value: Any, indent: int) -> str:
    """Return a list's item whose dash stands at column `indent`."""
    if isinstance(value, dict) and value and ("id" in value or not _fits_a_line(value, indent)):
        return "- " + pairs(value, indent + 2)
    return "- " + inline(value)


def _fits_a_line(value: dict[str, Any] | list[Any], indent: int) -> bool:
    # A record's own maps get a line for each key, so that a change is one line of a diff.
    if isinstance(value, dict) and indent < 6:
        return False
    elements = value.values() if isinstance(value, dict) else value
    if any(isinstance(element, dict) for element in elements):
        return False
    return len(inline(value)) < WIDTH - 20 - indent


@lru_cache(maxsize=1024)
def _scalar(text: str, in_flow: bool) -> str:
    needs_quotes = (
        _needs_escapes(text)
        or text.startswith(_MARKS)
        or text.endswith(":")
        or any(mark in text for mark in ("\t", "\n", ": ", " #"))
        or (len(text) < 100 and _NOT_TEXT.fullmatch(text))
        or (in_flow and _NOT_PLAIN_IN_FLOW.search(text))
    )
    return f'"{_NEEDS_ESCAPE.sub(_escaped, text)}"' if needs_quotes else text


def _needs_escapes(text: str) -> bool:
    return text != text.strip() or bool(_HAS_UNPRINTABLE.search(text))


def _escaped(found: re.Match[str]) -> str:
    return _ESCAPES.get(found[0]) or f"\\u{ord(found[0]):04x}"
