"""Reads each row's cells into the fields of a record."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from closeout.exchange import cells, words
from closeout.exchange.importing.outcome import ImportOptions, ImportOutcome
from closeout.exchange.listing import ATTACHMENTS, EXACT, LINK_FIELDS, SECTION, Item, Kind, Table
from closeout.records import sections
from closeout.records.dates import AmbiguousDateError, DateError, day_first_in, iso_date
from closeout.records.editing.emitting import TRUE, Bare
from closeout.records.errors import InputError

SCOPE = ("level", "stage", "model")
"""What narrows a method of verification."""

_SWITCHES = ("external", "derived", "verified_by_children")
_EXCEL_DAY = re.compile(r"[3-6]\d{4}(\.\d+)?")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


@dataclass(slots=True)
class Draft:
    """A record in the making, as the data that its YAML would hold."""

    table: Table
    item: Item
    fields: dict[str, Any] = field(default_factory=dict)
    attributes: dict[str, Any] = field(default_factory=dict)
    link_cells: dict[str, str] = field(default_factory=dict)
    """Cells that name other records, by column. They are read once all IDs are known."""

    @property
    def id(self) -> str:
        return str(self.fields.get("id", ""))

    @property
    def data(self) -> dict[str, Any]:
        return self.fields | ({"attributes": self.attributes} if self.attributes else {})


def read_drafts(table: Table, options: ImportOptions, outcome: ImportOutcome) -> list[Draft]:
    reader = _RowReader(table, options, outcome)
    return [reader.draft(item) for item in table.items]


@cache
def _field_type(kind: Kind, name: str) -> TypeAdapter[Any]:
    declared = sections.LISTED[kind].model_fields[name]
    return TypeAdapter(declared.rebuild_annotation())


class _RowReader:
    def __init__(self, table: Table, options: ImportOptions, outcome: ImportOutcome) -> None:
        self.table, self.options, self.outcome = table, options, outcome
        self.headers = {name: header for header, name in table.columns.items() if name}
        dates = (item.cells.get(self.headers.get("date", ""), "") for item in table.items)
        self.day_first = day_first_in(dates) if options.day_first is None else options.day_first

    def draft(self, item: Item) -> Draft:
        draft = Draft(self.table, item)
        try:
            settled = self._take_exact(draft) if EXACT in item.cells else set()
            for header, text in item.cells.items():
                if header not in settled:
                    self._take(draft, header, text)
        except InputError as error:
            self.outcome.fault("invalid", item.place, error.message, error.remedy)
        if self.table.kind == "requirements":
            self._finish_requirement(draft)
        if item.section:
            draft.attributes.setdefault(SECTION, item.section)
        if item.attachments:
            draft.attributes[ATTACHMENTS] = list(dict.fromkeys(item.attachments))
        return draft

    def _take_exact(self, draft: Draft) -> set[str]:
        """Take each exact value whose cell has not been edited, and return those cells' headers."""
        row, settled = draft.item.cells, {EXACT}
        exact = cells.yaml_map(row[EXACT])
        try:
            for name, value in exact.pop("attributes", {}).items():
                if self.table.columns.get(name, "") is not None or name == EXACT:
                    draft.attributes[name] = value
                elif cells.is_unedited("", value, row.get(name, "")):
                    draft.attributes[name] = value
                    settled.add(name)
                elif isinstance(value, dict | list) and row.get(name, "").startswith(("{", "[")):
                    draft.attributes[name] = cells.yaml_map(f"value: {row[name]}")["value"]
                    settled.add(name)
            for name, value in exact.items():
                _field_type(self.table.kind, name).validate_python(value)
                header = self.headers.get(name, "")
                if header in draft.item.links:
                    continue
                if not header or cells.is_unedited(name, value, row.get(header, "")):
                    draft.fields[name] = Bare(value) if name in _SWITCHES else value
                    settled.add(header)
        except (AttributeError, KeyError, TypeError, ValueError):
            message = f"the cell under `{EXACT}` is not as it was exported"
            raise InputError(message, "Restore it from a new export, or clear it.") from None
        return settled

    def _take(self, draft: Draft, header: str, text: str) -> None:
        name = self.table.columns.get(header)
        if name is None:
            draft.attributes[header] = text
        elif name == "id":
            if self.table.is_export or not words.is_nothing(text):
                draft.fields["id"] = text if self.table.is_export else words.tidy_id(text)
        elif name == LINK_FIELDS[self.table.kind]:
            draft.link_cells[header] = text
        elif name == "verification":
            self._take_methods(draft, header, text)
        elif name == "date":
            self._take_date(draft, header, text)
        elif name in ("status", "result"):
            # A status typed in a sheet must never bring a result into force.
            status = (
                cells.value_of(name, text) if not cells.EVIDENCE & draft.fields.keys() else None
            )
            draft.fields |= {"status": status} if status else {}
            if not (self.table.is_export and text == status):
                draft.attributes[header] = text
        elif value := cells.value_of(name, text):
            draft.fields[name] = value
        else:
            self._set_aside(draft, header, text)

    def _take_methods(self, draft: Draft, header: str, text: str) -> None:
        methods, unread = words.methods_in(header if words.is_tick(text) else text)
        listed = draft.fields.setdefault("verification", []) if methods else []
        listed += [{"method": method} for method in methods if {"method": method} not in listed]
        if unread or not methods:
            self._set_aside(draft, header, text)

    def _take_date(self, draft: Draft, header: str, text: str) -> None:
        if _EXCEL_DAY.fullmatch(text):
            text = (_EXCEL_EPOCH + datetime.timedelta(days=int(text[:5]))).isoformat()
        try:
            draft.fields["date"] = iso_date(text, day_first=self.day_first)
        except AmbiguousDateError as error:
            remedy = "Add --day-first or --month-first, or write it as YYYY-MM-DD."
            message = f"{error.message}, and the rest of its column does not settle it"
            self.outcome.fault("invalid", draft.item.place, message, remedy)
        except DateError:
            self._set_aside(draft, header, text)

    def _finish_requirement(self, draft: Draft) -> None:
        fields = draft.fields
        for name in (name for name in SCOPE if name in fields):
            value = fields.pop(name)
            for verification in fields.get("verification", ()):
                verification[name] = value
            if "verification" not in fields:
                header = self.headers[name]
                self._set_aside(draft, header, draft.item.cells.get(header, value))
        if self.options.external:
            fields["external"] = TRUE
        if "external" not in fields:
            fields.setdefault("text", "")
        if fields.get("title") == draft.id and not self.table.is_export:
            del fields["title"]

    def _set_aside(self, draft: Draft, header: str, text: str) -> None:
        if not words.is_nothing(text) or words.is_undecided(text):
            draft.attributes[header] = text
            self.outcome.unread.setdefault(header, []).append(draft.item.place)
