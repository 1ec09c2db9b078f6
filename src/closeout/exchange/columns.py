"""Chooses the column that fills each field: by its header first, then by what it holds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from closeout.exchange import words
from closeout.exchange.headers import EXPORT_HEADERS, FIELDS, normalised, own_field, rank
from closeout.exchange.listing import EXACT, Kind

Cells = Mapping[str, str]

_SAMPLE = 200


def choose_columns(
    kind: Kind, headers: Sequence[str], rows: Sequence[Cells], chosen: Mapping[str, str]
) -> dict[str, str | None]:
    """Return the field of each column. `chosen` gives the user's own headers, by field."""
    columns: dict[str, str | None] = dict.fromkeys(headers)
    if EXACT in headers:
        columns |= {h: field for field, h in EXPORT_HEADERS[kind].items() if h in columns}
    settled = set()
    renamed = {own_field(kind, field): header for field, header in chosen.items() if header}
    own = {field: header for field, header in chosen.items() if field in FIELDS[kind]}
    for field, wanted in (*renamed.items(), *own.items()):
        found = [h for h in headers if h.casefold() == wanted.casefold()]
        if (found or not wanted) and field in FIELDS[kind]:
            columns = {h: None if f == field else f for h, f in columns.items()}
            columns |= dict.fromkeys(found[:1], field)
            settled.add(field)
    if EXACT not in headers:
        _Chooser(kind, columns, rows).fill([f for f in FIELDS[kind] if f not in settled])
    return columns


class _Chooser:
    def __init__(self, kind: Kind, columns: dict[str, str | None], rows: Sequence[Cells]) -> None:
        self.kind, self.columns, self.rows = kind, columns, rows

    def fill(self, fields: list[str]) -> None:
        for field in fields:
            ranks = {h: rank(self.kind, field, h) for h in self._free()}
            ranked = sorted((h for h in ranks if ranks[h] is not None), key=lambda h: ranks[h] or 0)
            fitting = [header for header in ranked if self._fits(field, header)]
            filled = [header for header in fitting if self._values(header)]
            for header in filled or fitting[:1]:
                # ReqIF gives each type of object its own columns, which never share a row.
                taken = self._taken(field)
                if not taken or (field != "id" and self._never_beside(header, taken)):
                    self.columns[header] = field
        if "id" in fields and not self._taken("id"):
            self._guess("id", words.looks_like_id, 0.6)
        if self.kind == "requirements":
            self._fill_by_content(fields)

    def _fill_by_content(self, fields: list[str]) -> None:
        if "text" in fields and not self._taken("text"):
            self._guess("text", words.states_requirement, 0.3, self._taken("title"))
        if "parents" in fields and not self._taken("parents"):
            # Teams often head their parents "Source", which others use for a document.
            ids = [value for header in self._taken("id") for value in self._values(header)]
            starts = {words.first_word(identifier) for identifier in ids}
            for header in self._taken("source") if "source" in fields else []:
                if self._share(header, lambda v: words.cites_ids(v, starts)) > 0.5:
                    self.columns[header] = "parents"
        if "verification" in fields and not self._taken("verification"):
            ticked = [h for h in self._free() if self._is_method_column(h)]
            named = [h for h in self._free() if "method" in normalised(h) and self._has_methods(h)]
            self.columns |= dict.fromkeys(ticked if len(ticked) > 1 else named[:1], "verification")

    def _fits(self, field: str, header: str) -> bool:
        name = normalised(header)
        if field == "id" and name in ("requirement", "test"):
            return self._share(header, words.looks_like_id) > 0.5
        if field == "id" and self._share(header, str.isdecimal) == 1 and name == "id":
            # A column headed "No." that only counts the rows gives way to one of real IDs.
            others = (h for h in self._free() if h != header and "id" in normalised(h).split())
            return "id" in header.casefold() or all(
                rank(self.kind, "id", h) is None for h in others
            )
        if field == "verification" and name == "verified by":
            return self._has_methods(header)
        return True

    def _has_methods(self, header: str) -> bool:
        return self._share(header, lambda value: not words.methods_in(value)[1]) > 0.5

    def _is_method_column(self, header: str) -> bool:
        methods, unread = words.methods_in(header)
        return len(methods) == 1 and not unread and all(map(words.is_tick, self._values(header)))

    def _guess(
        self, field: str, test: Callable[[str], bool], share: float, also: Iterable[str] = ()
    ) -> None:
        shares = {header: self._share(header, test) for header in (*self._free(), *also)}
        if field == "id":
            shares = {h: s for h, s in shares.items() if self._identifies(h)}
        best = max(shares, key=shares.__getitem__, default=None)
        if best is not None and shares[best] > share:
            self.columns[best] = field

    def _identifies(self, header: str) -> bool:
        values = self._values(header)
        lettered = all(value[0].isalpha() for value in values)
        return lettered and len(set(values)) > 0.7 * min(len(self.rows), _SAMPLE)

    def _free(self) -> list[str]:
        return [header for header, field in self.columns.items() if field is None]

    def _taken(self, field: str) -> list[str]:
        return [header for header, other in self.columns.items() if other == field]

    def _values(self, header: str) -> list[str]:
        values = (row[header] for row in self.rows if header in row)
        said = (value for value in values if not words.is_nothing(value))
        return [value for value, _ in zip(said, range(_SAMPLE), strict=False)]

    def _share(self, header: str, test: Callable[[str], bool]) -> float:
        values = self._values(header)
        return sum(map(test, values)) / len(values) if values else 0.0

    def _never_beside(self, header: str, others: list[str]) -> bool:
        return not any(header in row and any(o in row for o in others) for row in self.rows)
