"""The headers that each field usually has, and those that an export gives it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from closeout.exchange import words
from closeout.exchange.listing import EXACT, Kind
from closeout.records.errors import InputError, did_you_mean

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
        "|satisfies|refines|flows from|flowdown from|source requirement|source id|driver"
        "|traces from|trace from|traced to|flowed down from|flow down from|higher level requirement"
        "|upper level requirement|parent link|uplink",
        "verification": "verification method|method of verification|verification|method|vm"
        "|v v method|v v|verification type|verification approach|verified by|verify by|tair|iadt"
        "|v method|means of verification|verification means|means of compliance"
        "|method of compliance|compliance method",
        "rationale": "rationale|justification|reason|reasoning|motivation",
        "owner": "owner|responsible|responsibility|assignee|responsible engineer"
        "|responsible person|assigned to",
        **_SHARED,
    },
    "tests": {
        "id": "test id|test case id|tc id|test code|id|identifier|foreign id|code|key|ref|test",
        "verifies": "verifies|requirement id|requirement|verified requirement|requirement verified"
        "|requirement covered|related requirement|covers|traces to|traceability|parent",
        "method": "verification method|method|v method|v v method|test method",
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
    "resp": "responsible",
    "meth": "method",
    "parents": "parent",
    "methods": "method",
}
_TEST_IDS = {"test id", "test case id", "tc id", "test code"}
_LAST_WORDS = {"text": 50, "description": 51, "txt": 52, "statement": 53, "puid": 1}


@lru_cache(maxsize=4096)
def normalised(header: str) -> str:
    """Return "requirement id" for "Req. No.", and for Jira's "Custom field (Requirement ID)"."""
    header = re.sub(r"(?i)^\s*(?:custom field \((.*)\)\s*$|reqif\.)", r"\1", header[:200])
    header = re.sub(r"\(.*?\)|\[.*?\]", "", header) or header
    header = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).replace("#", " id ")
    return " ".join(_ABBREVIATIONS.get(w, w) for w in re.findall(r"[^\W_]+", header.casefold()))


def rank(kind: Kind, field: str, header: str) -> int | None:
    """Return 0 for a field's likeliest header, more for others, and None if it is none of them."""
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
        or any(rank(kind, field, cell) is not None for kind in FIELDS for field in FIELDS[kind])
        for cell in set(cells)
        if len(cell) < 80 and (cell.casefold() in named or not words.states_requirement(cell))
    )


def own_field(kind: Kind, field: str) -> str:
    """Return a field as this kind calls it: a test's `method` is a requirement's `verification`."""
    is_method = field in ("method", "verification")
    return ("method" if kind == "tests" else "verification") if is_method else field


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
