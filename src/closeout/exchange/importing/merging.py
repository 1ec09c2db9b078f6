"""What a row changes in a record that the project already has.

The file owns the wording. The project owns limits, evidence, and whatever decides a verdict.
Links and methods are joined, so that an import can add work but never remove it.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from closeout.exchange import cells
from closeout.exchange.importing.drafts import SCOPE, Draft
from closeout.exchange.listing import ATTACHMENTS, SECTION
from closeout.records.editing.emitting import plain_copy
from closeout.trace.digests import canonical

_WORDING = frozenset(
    {"title", "text", "rationale", "source", "owner", "remarks", "reqif_identifier"}
)
# Once an entry has evidence these say what was tested, so no sheet may stretch them.
_PLANNING = frozenset(
    {"method", "level", "stage", "model", "status", "date", "verifies", "goal", "procedure"}
    | {"item", "location", "engineer", "report"}
)
_JOINED = frozenset({"parents", "verifies", "verification"})


class Merged(NamedTuple):
    data: dict[str, Any]
    changed: list[str]
    kept: list[str]
    """The fields where the file says otherwise."""


def merged(ours: dict[str, Any], draft: Draft, *, overwrite: bool) -> Merged:
    """Return our record with the row's changes. `overwrite` lets the row win, evidence apart."""
    data, kept = plain_copy(ours), []
    has_evidence = any(ours.get(name) for name in cells.EVIDENCE)
    overwrite &= draft.table.is_export or not has_evidence
    theirs_to_set = _WORDING if has_evidence else _WORDING | _PLANNING
    for name, theirs in draft.fields.items():
        if name in ("id", "imported_from") or _same(name, ours.get(name), theirs):
            continue
        if overwrite:
            data[name] = theirs
        elif name in _JOINED and not has_evidence:
            have, want = _listed(ours.get(name)), _listed(theirs)
            if more := _lacking(name, have, want):
                data[name] = have + more
            if _lacking(name, want, have):
                kept.append(name)
        elif name in theirs_to_set and (name != "status" or ours.get(name) in (None, "planned")):
            data[name] = theirs
        else:
            kept.append(name)
    mapped = dict.fromkeys(filter(None, draft.table.columns.values()))
    for name in (n for n in mapped if n not in draft.fields and n not in cells.EVIDENCE):
        if overwrite:
            data.pop(name, None)
        elif ours.get(name) and (name, ours[name]) != ("status", "planned"):
            kept.append(name)
    _merge_attributes(data, draft)
    return Merged(data, [name for name in data | ours if data.get(name) != ours.get(name)], kept)


def _merge_attributes(data: dict[str, Any], draft: Draft) -> None:
    ours = data.get("attributes") or {}
    # A cell that has been cleared clears its attribute. Ours that have no column stay.
    emptied = draft.table.columns.keys() - draft.attributes.keys() - {SECTION, ATTACHMENTS}
    attributes = {name: value for name, value in ours.items() if name not in emptied}
    attributes |= {
        n: v for n, v in draft.attributes.items() if n not in ours or not _same("", ours[n], v)
    }
    if attributes:
        data["attributes"] = attributes
    elif ours:
        del data["attributes"]


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _lacking(name: str, have: list[Any], want: list[Any]) -> list[Any]:
    """Return the links or methods in `want` that none in `have` covers."""
    if name != "verification":
        return [key for key in want if key not in have]
    demands = [_demands(part) for part in have]
    return [part for part in want if not any(_demands(part) <= other for other in demands)]


def _demands(verification: Any) -> set[tuple[str, str]]:
    """A test on the FM asks for all that a test does, and not for what one on the EM does."""
    fields = verification if isinstance(verification, dict) else {"method": verification}
    return {
        (name, re.sub(r"\W|of.design", "", str(fields[name]).lower()))
        for name in ("method", *SCOPE)
        if fields.get(name)
    }


def _same(name: str, ours: Any, theirs: Any) -> bool:
    if name in _JOINED:
        ours, theirs = _listed(ours), _listed(theirs)
    return bool(ours == theirs or canonical(ours or "") == canonical(theirs or ""))
