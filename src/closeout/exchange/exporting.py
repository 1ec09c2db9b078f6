"""A mission's requirements or test plan as a table, with nothing lost."""

from __future__ import annotations

from typing import Any

from closeout.exchange import cells
from closeout.exchange.headers import EXPORT_HEADERS
from closeout.exchange.listing import EXACT, LINK_FIELDS, SECTION, Item, Kind, Table
from closeout.exchange.reqif.writing import (
    CHAPTER,
    FILES,
    STANDARD_NAMES,
    derived_identifier,
    valid_identifier,
)
from closeout.records.editing.emitting import inline, plain_copy
from closeout.records.mission import Mission

SHEET_NAMES: dict[Kind, str] = {"requirements": "Requirements", "tests": "Test plan"}

_ALWAYS = ("id", "title", "text", "parents", "verifies", "verification")
# Names that mean something of their own to an importer: ours, or StrictDoc's.
_RESERVED = (
    *(EXACT, CHAPTER, FILES, *STANDARD_NAMES.values()),
    *("Test ID", "Parents", "Verifies", "UID", "MID", "Statement", "Relations"),
)


def table_of(mission: Mission, kind: Kind, *, notes: bool = True) -> Table:
    """Return the records as they were typed. Columns that no record fills are left out."""
    headers = EXPORT_HEADERS[kind]
    items, attribute_headers = [], _attribute_headers(mission, kind)
    for record in mission.section(kind).values():
        typed = {k: v for k, v in plain_copy(record.origin.node).items() if v is not None}
        if not notes:
            typed.pop("notes", None)
        attributes = typed.pop("attributes", {})
        row = {headers[f]: cells.cell_for(f, value) for f, value in typed.items() if f in headers}
        exact = {f: v for f, v in typed.items() if f not in headers or not cells.survives(f, v)}
        if cells.EVIDENCE & typed.keys() and "status" in typed:
            exact["status"] = typed["status"]
        shown = {name: value for name, value in attributes.items() if name in attribute_headers}
        row |= {name: cells.cell_for("", value) for name, value in shown.items()}
        exact |= _inexact(attributes, shown)
        row[EXACT] = inline(exact) if exact else ""
        items.append(Item(record.place, {header: text for header, text in row.items() if text}))
    filled = {header for item in items for header in item.cells}
    columns: dict[str, str | None] = {
        header: field for field, header in headers.items() if header in filled or field in _ALWAYS
    }
    return Table(SHEET_NAMES[kind], kind, columns | attribute_headers | {EXACT: None}, items)


def _attribute_headers(mission: Mission, kind: Kind) -> dict[str, None]:
    """Return the attributes that get a column: those whose names cannot be taken for another."""
    taken = {name.casefold() for name in (*_RESERVED, *EXPORT_HEADERS[kind].values())}
    names = (name for record in mission.section(kind).values() for name in record.attributes)
    headers: dict[str, None] = {}
    for name in dict.fromkeys(names):
        is_plain = "\n" not in name and len(name) < 80 and cells.survives("", name)
        if is_plain and name.casefold() not in taken:
            headers[name] = None
            taken.add(name.casefold())
    return headers


def _inexact(attributes: dict[str, Any], shown: dict[str, Any]) -> dict[str, Any]:
    rest = {n: v for n, v in attributes.items() if n not in shown or not cells.survives("", v)}
    return {"attributes": rest} if rest else {}


def reqif_identifiers(mission: Mission) -> dict[str, str]:
    """Return the identifier of each requirement and plan entry: another tool's, or else our own."""
    identifiers: dict[str, str] = {}
    taken = set()
    for key, record in (mission.requirements | mission.tests).items():
        identifier = valid_identifier(record.reqif_identifier)
        # A record that was copied to make another brings the same identifier along.
        if not identifier or identifier in taken:
            identifier = derived_identifier(mission.name, key)
        identifiers[key] = identifier
        taken.add(identifier)
    return identifiers


def add_reqif_structure(table: Table, mission: Mission) -> None:
    """Give the items their identifiers and sections, and turn their links into relations."""
    identifiers = reqif_identifiers(mission)
    field = LINK_FIELDS[table.kind]
    for item, record in zip(table.items, mission.section(table.kind).values(), strict=True):
        item.identifier = identifiers[record.id]
        targets = [identifiers[key] for key in dict.fromkeys(getattr(record, field))]
        item.links = {EXPORT_HEADERS[table.kind][field]: targets}
        section = record.attributes.get(SECTION)
        item.section = section.strip() if isinstance(section, str) else ""
