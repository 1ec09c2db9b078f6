"""Works out an earlier import's `--map` from the records that it left, so none is stored."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from typing import Any

from closeout.exchange import cells, words
from closeout.exchange.headers import FIELDS, own_field
from closeout.exchange.importing.drafts import SCOPE
from closeout.exchange.listing import LINK_FIELDS, Table
from closeout.records.dates import DateError, iso_date
from closeout.records.mission import Mission

_Pairs = list[tuple[Mapping[str, str], Any]]
"""Rows' cells, each with the record that an import made of that row."""

_SAMPLE = 200
# An import needs the first two, and may keep the others as attributes although it read them.
_NEVER_DROPPED = ("id", "text", "status", *SCOPE)


def recall_columns(table: Table, mission: Mission, chosen: Mapping[str, str]) -> None:
    """Give each column the use that it had before, but for what the user has `chosen` now."""
    if table.is_export:
        return
    before, columns = dict(table.columns), table.columns
    named = {header.casefold() for header in chosen.values()}
    headers = [header for header in columns if header.casefold() not in named]
    settled = {own_field(table.kind, field) for field, header in chosen.items() if not header}
    settled |= {field for header, field in columns.items() if field and header not in headers}
    pairs = _known_rows(table, mission, [] if "id" in settled else headers)
    unplaced = []
    for header in (header for header in headers if columns[header] != "id"):
        field, filled = columns[header], _filled(pairs, header)
        elsewhere = [(row, record) for row, record in filled if header not in record.attributes]
        if field and any(_holds(record, field, row[header]) for row, record in filled):
            settled.add(field)
        elif elsewhere:
            unplaced.append((header, elsewhere))
        elif field and field not in _NEVER_DROPPED:
            was_readable = (_is_readable(field, r.attributes[header]) for _, r in filled)
            columns[header] = None if any(was_readable) else field
    for header, rows in unplaced:
        for field in (f for f in FIELDS[table.kind] if f != "id" and f not in settled):
            agreeing = sum(_holds(record, field, row[header]) for row, record in rows)
            if 2 * agreeing > len(rows) and columns[header] != "text":
                _assign(table, header, field)
                settled.add(field)
                break
    table.recalled = {header for header in columns if columns[header] != before[header]}


def _known_rows(table: Table, mission: Mission, other_ids: list[str]) -> _Pairs:
    """Return the rows that were imported before, perhaps under the IDs of another column."""
    if not (records := mission.section(table.kind)):
        return []

    def by(header: str) -> _Pairs:
        rows = (item.cells for item in table.items if header in item.cells)
        found = ((row, records.get(words.tidy_id(row[header]))) for row in rows)
        return list(islice(((row, r) for row, r in found if r and r.imported_from), _SAMPLE))

    ours = next(header for header, field in table.columns.items() if field == "id")
    if pairs := by(ours):
        return pairs
    for header in other_ids:
        pairs = by(header)
        agreeing = sum(ours in row and r.attributes.get(ours) == row[ours] for row, r in pairs)
        if 2 * agreeing > len(pairs) and table.columns[header] != LINK_FIELDS[table.kind]:
            _assign(table, header, "id")
            return pairs
    return []


def _filled(pairs: _Pairs, header: str) -> _Pairs:
    return [(row, record) for row, record in pairs if not words.is_nothing(row.get(header, ""))]


def _assign(table: Table, header: str, field: str) -> None:
    table.columns |= {other: None for other, filled in table.columns.items() if filled == field}
    table.columns[header] = field


def _is_readable(field: str, cell: object) -> bool:
    """Tell whether a cell would have filled a field, rather than been set aside."""
    if not isinstance(cell, str):
        return False
    if field in LINK_FIELDS.values():
        ids, unread = words.ids_in(cell)
        return bool(ids) and not unread
    return bool(_dates(cell) if field == "date" else cells.value_of(field, cell))


def _holds(record: Any, field: str, cell: str) -> bool:
    """Tell whether a record's field has what a cell says."""
    if field in LINK_FIELDS.values():
        links = getattr(record, field)
        cited = {key.casefold() for key in words.ids_in(cell, links)[0]}
        return any(key.casefold() in cited for key in links)
    if field == "verification":
        methods = set(words.methods_in(cell)[0])
        return bool(methods) and methods <= {planned.method for planned in record.verification}
    if field == "date":
        return record.origin.node.get("date") in _dates(cell)
    value = cells.value_of(field, cell)
    if field in SCOPE and hasattr(record, "verification"):
        return bool(value) and any(getattr(v, field) == value for v in record.verification)
    return bool(value) and record.origin.node.get(field) == value


def _dates(cell: str) -> list[str]:
    try:
        return [iso_date(cell, day_first=day_first) for day_first in (True, False)]
    except DateError:
        return []
