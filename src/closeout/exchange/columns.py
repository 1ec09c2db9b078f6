"""Chooses the column that fills each field: by its header first, then by what it holds."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache

from closeout.exchange import words
from closeout.exchange.listing import EXACT, Kind
from closeout.records.errors import InputError, did_you_mean

Cells = Mapping[str, str]

_SHARED = {
    "title": "title|name|short name|short title|short text|short description|summary|heading"
    "|object short text|chapter name|object heading|long name",
    "source": "source|source document|origin|reference|references|reference document",
    "notes": "internal notes",
    "level": "verification level|test level|level of verification",
    "stage": "verification stage|test stage|stage",
    "model": "verification model|test model|hardware model|model",
}
# The usual headers of each field, likeliest first, as `normalised` spells them.
_HEADERS: dict[Kind, dict[str, str]] = {
    "requirements": {
        "id": "requirement id|puid|id|uid|identifier|foreign id|object identifier|object id"
        "|unique id|key|issue key|code|requirement code|tag|requirement|ref",
        "text": "requirement text|text|object text|requirement statement|statement"
        "|requirement description|description|requirement|wording|definition|content|txt|desc",
        "parents": "parent|parent id|parent requirement|parent requirement id|derived from"
        "|derives from|traces to|trace to|traced from|traceability|trace|upstream|upward trace"
        "|satisfies|refines|flows from|flowdown from|source requirement|source id|driver",
        "verification": "verification method|method of verification|verification|method|vm"
        "|v v method|v v|verification type|verification approach|verified by|verify by|tair|iadt",
        "rationale": "rationale|justification|reason|reasoning|motivation",
        "owner": "owner|responsible|responsibility|assignee",
        **_SHARED,
    },
    "tests": {
        "id": "test id|test case id|tc id|test code|id|identifier|foreign id|code|key|ref|test",
        "verifies": "verifies|requirement id|requirement|verified requirement|requirement verified"
        "|requirement covered|related requirement|covers|traces to|traceability|parent",
        "method": "verification method|method",
        "status": "status|status result|test status|state|progress",
        "date": "date|test date|actual date|date performed|planned date|when|schedule",
        "goal": "goal|objective|purpose|aim",
        "procedure": "procedure|steps|test steps",
        "item": "item under test|unit under test|device under test|dut|uut|test item",
        "location": "location|facility|place|site",
        "engineer": "engineer|tester|responsible|performed by|operator",
        "report": "report|report id",
        **_SHARED,
        "title": _SHARED["title"] + "|description|test|test case|text",
        "level": _SHARED["level"] + "|level",
    },
}
_RANKS = {
    kind: {
        field: {header: rank for rank, header in enumerate(headers.split("|"))}
        for field, headers in fields.items()
    }
    for kind, fields in _HEADERS.items()
}
FIELDS = {kind: tuple(fields) for kind, fields in _HEADERS.items()}

EXPORT_HEADERS: dict[Kind, dict[str, str]] = {
    "requirements": {
        "id": "ID",
        "title": "Title",
        "text": "Text",
        "parents": "Parents",
        "verification": "Verification",
        "limits": "Limits",
        "rationale": "Rationale",
        "source": "Source",
        "owner": "Owner",
        "remarks": "Remarks",
        "external": "External",
        "notes": "Internal notes",
    },
    "tests": {
        "id": "Test ID",
        "title": "Title",
        "verifies": "Verifies",
        "method": "Method",
        "level": "Level",
        "stage": "Stage",
        "model": "Model",
        "status": "Status",
        "result": "Result",
        "date": "Date",
        "goal": "Goal",
        "procedure": "Procedure",
        "item": "Item",
        "location": "Location",
        "engineer": "Engineer",
        "report": "Report",
        "source": "Source",
        "notes": "Internal notes",
    },
}

_ABBREVIATIONS = {
    **dict.fromkeys(["req", "reqs", "reqt", "rqmt", "rqt", "requirements"], "requirement"),
    **dict.fromkeys(["no", "nr", "num", "number", "ids"], "id"),
    **dict.fromkeys(["verif", "ver"], "verification"),
    "parents": "parent",
    "methods": "method",
}
_TEST_IDS = {"test id", "test case id", "tc id", "test code"}
_LAST_WORDS = {"text": 50, "description": 51, "txt": 52, "statement": 53, "puid": 1}
_SAMPLE = 200


@lru_cache(maxsize=4096)
def normalised(header: str) -> str:
    """Return "requirement id" for "Req. No.", and for Jira's "Custom field (Requirement ID)"."""
    header = re.sub(r"(?i)^\s*(?:custom field \((.*)\)\s*$|reqif\.)", r"\1", header[:200])
    header = re.sub(r"\(.*?\)|\[.*?\]", "", header) or header
    header = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).replace("#", " id ")
    return " ".join(_ABBREVIATIONS.get(w, w) for w in re.findall(r"[^\W_]+", header.casefold()))


def _rank(kind: Kind, field: str, header: str) -> int | None:
    ranks, name = _RANKS[kind][field], normalised(header)
    for spelling in (
        name,
        name.removeprefix("requirement " if kind == "requirements" else "test "),
    ):
        if spelling in ranks:
            return ranks[spelling]
    last = name.rpartition(" ")[2]
    return _LAST_WORDS.get(last) if last in ranks else None


def kind_of(headers: Collection[str], title: str) -> Kind:
    """Tell a test plan from a list of requirements, which may name its tests too."""
    if EXACT in headers:
        return "tests" if EXPORT_HEADERS["tests"]["id"] in headers else "requirements"
    names = [normalised(header) for header in headers]
    first_id = next((n for n in names if n in {*_TEST_IDS, "id", "requirement id"}), "")
    if "verifies" in names or first_id in _TEST_IDS:
        return "tests"
    if {"requirement text", "text", "statement", "requirement statement", "parent"} & set(names):
        return "requirements"
    said = normalised(title).split()
    is_titled = "requirement" not in said and bool({"test", "tests", "testing"} & set(said))
    is_plan = {"test name", "test title"} & set(names) or (is_titled and "date" in names)
    return "tests" if is_plan or (is_titled and "requirement id" in names[1:]) else "requirements"


def header_score(cells: Iterable[str], named: Collection[str] = ()) -> int:
    """Return how many of a row's cells read as headers. `named` are those that the user gave."""
    return sum(
        cell.casefold() in named
        or any(_rank(kind, field, cell) is not None for kind in FIELDS for field in FIELDS[kind])
        for cell in set(cells)
        if len(cell) < 80 and (cell.casefold() in named or not words.states_requirement(cell))
    )


def parse_map(options: Iterable[str]) -> dict[str, str]:
    """Return headers by field, from options such as `id=Req. no.`; or the other way round."""
    fields = list(dict.fromkeys(field for names in FIELDS.values() for field in names))
    chosen = {}
    between = re.compile(rf",\s*(?=(?:{'|'.join(fields)})=)")
    for option in (part for typed in options for part in between.split(typed)):
        left, equals, right = (part.strip() for part in option.partition("="))
        if left not in fields and right in fields:
            left, right = right, left
        if not equals or left.lower() not in fields:
            raise InputError(
                f"--map {option} names no field that a column can fill",
                f"{did_you_mean(left, fields)}Write FIELD=HEADER, for one of {', '.join(fields)}.",
            )
        chosen[left.lower()] = " ".join(right.split())
    return chosen


def choose_columns(
    kind: Kind, headers: Sequence[str], rows: Sequence[Cells], chosen: Mapping[str, str]
) -> dict[str, str | None]:
    """Return the field of each column. `chosen` gives the user's own headers, by field."""
    columns: dict[str, str | None] = dict.fromkeys(headers)
    if EXACT in headers:
        columns |= {h: field for field, h in EXPORT_HEADERS[kind].items() if h in columns}
    settled = set()
    for field, wanted in chosen.items():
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
            ranks = {h: _rank(self.kind, field, h) for h in self._free()}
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
            self.columns |= dict.fromkeys(ticked if len(ticked) > 1 else [], "verification")

    def _fits(self, field: str, header: str) -> bool:
        name = normalised(header)
        if field == "id" and name in ("requirement", "test"):
            return self._share(header, words.looks_like_id) > 0.5
        if field == "id" and self._share(header, str.isdecimal) == 1 and name == "id":
            # A column headed "No." that only counts the rows gives way to one of real IDs.
            others = (h for h in self._free() if h != header and "id" in normalised(h).split())
            return "id" in header.casefold() or all(
                _rank(self.kind, "id", h) is None for h in others
            )
        if field == "verification" and name == "verified by":
            return self._share(header, lambda value: not words.methods_in(value)[1]) > 0.5
        return True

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
