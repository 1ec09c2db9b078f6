"""Tells the records under a header from the sections, legends and notes among them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Literal

from closeout.exchange import words
from closeout.exchange.headers import header_score, normalised
from closeout.exchange.listing import Item, Skipped
from closeout.records.tables.grid import Merge

Role = Literal["record", "section", "legend", "note", "header repeated"]

_LEGEND = re.compile(r"(?is)(legend|key|notes?|abbreviations|acronyms|glossary) ?(?::(.*))?")
_LONGEST_SECTION = 80


def one_line(cells: Iterable[str]) -> str:
    return " | ".join(" ".join(cell.split()) for cell in cells if cell)


class RowSorter:
    """When in doubt a row is a record, so that a missing ID is a fault rather than a loss."""

    def __init__(
        self,
        columns: Mapping[str, str | None],
        main: set[str],
        body: list[Item],
        merged: list[Merge],
    ) -> None:
        self._body = [item for item in body if item.cells]
        self._id = next(header for header, field in columns.items() if field == "id")
        self._main = [header for header, field in columns.items() if field in main]
        self._titles = [header for header, field in columns.items() if field == "title"]
        self._label_columns = {next(iter(columns)), self._id, *self._main, *self._titles}
        self._banners = {m.first_line for m in merged if m.last_column > m.first_column}
        stated = [item for item in body if self._id in item.cells and self._statement(item)]
        binding = [item for item in stated if words.states_requirement(self._statement(item))]
        self._shapes = {words.shape(item.cells[self._id]) for item in binding or stated}

    def records(self, skipped: list[Skipped]) -> list[Item]:
        """Return the records, each with its section, and add every other row to `skipped`."""
        records, section, role = [], "", "record"
        for item in self._body:
            role = self._role(item, in_legend=role == "legend")
            if role == "record":
                if len(item.cells) == 1 and words.states_requirement(item.cells.get(self._id, "")):
                    item.cells = {self._main[0]: item.cells[self._id]}
                item.section = section
                records.append(item)
                continue
            skipped.append(Skipped(item.place, role, one_line(item.cells.values())))
            if role == "section":
                section = " ".join(" ".join(item.cells.values()).split())
        return records

    def _statement(self, item: Item) -> str:
        return " ".join(item.cells.get(header, "") for header in self._main).strip()

    def _role(self, item: Item, *, in_legend: bool) -> Role:
        identifier, said = item.cells.get(self._id, ""), list(item.cells.values())
        is_banner = len(said) == 1 and item.place.line in self._banners
        if self._repeats_header(item):
            return "header repeated"
        if identifier and words.shape(identifier) in self._shapes and not is_banner:
            return "record"
        if words.states_requirement(self._statement(item)) and not is_banner:
            return "record"
        title = _LEGEND.fullmatch(said[0])
        if (title or in_legend) and not words.looks_like_id(identifier):
            return "note" if title and title[2] else "legend"
        if len(said) == 1:
            return self._role_of_one_cell(item, is_banner)
        if not identifier:
            is_worded = any(header in item.cells for header in (*self._main, *self._titles))
            return "record" if is_worded or any(map(words.states_requirement, said)) else "note"
        if len(said) > 2 or words.is_nothing(identifier) or words.states_requirement(said[1]):
            return "record"
        if re.fullmatch(r"[\d.]+", identifier):
            return "section" if len(said[1]) <= _LONGEST_SECTION else "record"
        return "record" if re.search(r"\d", identifier) else "note"

    def _role_of_one_cell(self, item: Item, is_banner: bool) -> Role:
        ((header, text),) = item.cells.items()
        is_heading = is_banner or text.isupper() or text.endswith(":")
        if header in self._main and not is_heading:
            return "record"
        if words.states_requirement(text):
            return "note" if is_banner or "=" in text else "record"
        is_name = header in self._label_columns and len(text) <= _LONGEST_SECTION
        return "section" if is_name and "=" not in text else "note"

    def _repeats_header(self, item: Item) -> bool:
        is_same = normalised(item.cells.get(self._id, "")) == normalised(self._id)
        return is_same and header_score(item.cells.values()) > 1
