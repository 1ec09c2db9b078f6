"""Checksums of meaning: the same for two spellings of one record, different for any other.

Approvals store these, so the canonical form is a file format. A field at its default is left
out, which lets a later release add fields without reopening anything.
"""

from __future__ import annotations

import ast
import hashlib
import json
import unicodedata
from collections.abc import Collection
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from closeout.records.parameters import Input
from closeout.records.units import Quantity, QuantityArray
from closeout.records.units.unit import BASES

_REMARKS = frozenset(
    {"origin", "notes", "attributes", "silence", "imported_from", "reqif_identifier"}
)
_DIGEST_LENGTH = 20


def digest(*values: Any) -> str:
    """Return the checksum of records, quantities, text, and lists and maps of them."""
    text = json.dumps(canonical(values), sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()[:_DIGEST_LENGTH]


def fields_of(record: BaseModel, *, without: Collection[str] = ()) -> dict[str, Any]:
    """Return the fields that say something: not remarks, and not at their defaults."""
    fields = type(record).model_fields
    return {
        name: value
        for name, value in record
        if name not in _REMARKS
        and name not in without
        and value != fields[name].get_default(call_default_factory=True)
    }


def canonical(value: Any) -> Any:
    if isinstance(value, str):
        return " ".join(unicodedata.normalize("NFC", value).split())
    if isinstance(value, dict):
        return {str(key): canonical(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [canonical(item) for item in value]
    if isinstance(value, BaseModel):
        return canonical(fields_of(value))
    if isinstance(value, Quantity):
        powers = zip(BASES, value.unit.dimension, strict=True)
        return [canonical(value.si), {base: power for base, power in powers if power}]
    if isinstance(value, QuantityArray):
        return canonical(value.nested(list(value.elements)))
    if isinstance(value, Input):
        return value.name or canonical(value.inline)
    if isinstance(value, float):
        # Twelve digits, so that 500 mW is 0.5 W. Adding zero drops the sign of -0.0.
        return f"{value + 0.0:.12g}"
    return value if value is None or isinstance(value, int) else str(value)


def file_digest(path: Path) -> str:
    """Return a file's checksum. Git changes line ends on Windows, so in text they do not count."""
    data = path.read_bytes()
    if b"\0" not in data[:8000]:
        data = data.replace(b"\r\n", b"\n")
    return hashlib.sha256(data).hexdigest()[:_DIGEST_LENGTH]


def code_digest(source: bytes) -> str:
    """Return the checksum of Python code, without its comments and layout."""
    try:
        return digest(_syntax(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError):  # Early 3.11 gives ValueError for a null.
        return hashlib.sha256(source).hexdigest()[:_DIGEST_LENGTH]


def _syntax(node: Any) -> Any:
    """Like `ast.dump`, but the same in every Python version, since new fields start empty or 0."""
    if isinstance(node, list):
        return [_syntax(item) for item in node if not _is_docstring(item)]
    if isinstance(node, ast.JoinedStr):
        # Some releases of 3.12 leave empty text between the fields of an f-string.
        node.values = [part for part in node.values if getattr(part, "value", None) != ""]
    if isinstance(node, ast.Constant | ast.MatchSingleton):
        # As hex, because `canonical` would fold the spaces in a string.
        return ascii(node.value).encode().hex()
    if isinstance(node, ast.AST):
        fields = {name: value for name, value in ast.iter_fields(node) if value}
        return [type(node).__name__, {name: _syntax(value) for name, value in fields.items()}]
    return node


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
