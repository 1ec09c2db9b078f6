"""Puts records into a file's documents, and says which file a new one belongs in."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from closeout.records import sections
from closeout.records.base import Record
from closeout.records.errors import InputError, shortened

FOLDERS = dict.fromkeys(sections.LISTED, "verification") | {"requirements": "requirements"}
"""Where each kind of record is usually kept."""


def records_in(documents: list[Any], section: str) -> Iterator[dict[str, Any]]:
    """Yield the data of each record under a section of a file that loads."""
    for document in documents:
        content = document.get(section) or []
        yield from content if isinstance(content, list) else [content]


def put_records(section: str, records: list[dict[str, Any]], documents: list[Any]) -> None:
    """Replace the records that have these IDs, and add the rest at the end."""
    left = {record["id"].strip(): record for record in records}
    for present in records_in(documents, section):
        if (record := left.pop(present["id"].strip(), None)) is not None:
            present.clear()
            present.update(record)
    if left:
        documents += [] if documents else [{}]
        last = next((d for d in reversed(documents) if section in d), documents[-1])
        last[section] = [*(last.get(section) or []), *left.values()]


def require_id(key: str) -> str:
    """Return an ID that was typed on the command line, if a file could hold it."""
    if not (0 < len(key) <= 200 and key == key.strip() and key.isprintable()):
        remedy = "Give 1 to 200 printable characters, with no space at either end."
        raise InputError(f"`{shortened(key)}` cannot be an ID", remedy)
    return key


def in_field_order(section: str, data: dict[str, Any]) -> dict[str, Any]:
    """Return a record's data in the order of the reference, with what all records share last."""
    order = _order(section)
    return dict(sorted(data.items(), key=lambda field: order.get(field[0], len(order))))


@cache
def _order(section: str) -> dict[str, int]:
    own = [
        name for name in sections.LISTED[section].model_fields if name not in Record.model_fields
    ]
    return {name: position for position, name in enumerate(own)}


def yaml_file_name(title: str) -> str:
    """Return a file name for a sheet's or a file's title, that every system accepts."""
    stem = "-".join(re.findall(r"[^\W_]+", title.lower()))[:60] or "imported"
    return (
        f"{stem}-1.yaml" if re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", stem) else f"{stem}.yaml"
    )
