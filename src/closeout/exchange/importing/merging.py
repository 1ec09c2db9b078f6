"""What a row changes in a record that the project already has.

The file owns the wording. The project owns limits, evidence, and whatever decides a verdict.
Links and methods are joined, so that an import can add work but never remove it.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from closeout.exchange import cells
from closeout.exchange.importing.drafts import Draft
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
    """Return our record's data with the row's changes. `overwrite` lets the row win, evidence apart."""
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
            joined = _joined(name, _listed(ours.get(name)), _listed(theirs))
            if len(joined) > len(_listed(ours.get(name))):
                data[name] = joined
            if {_key(name, part) for part in joined} - {_key(name, p) for p in _listed(theirs)}:
                kept.append(name)
        elif name in theirs_to_set and (name != "status" or ours.get(name) in (None, "planned")):
            data[name] = theirs
        else:
            kept.append(name)
    if overwrite:
        mapped = set(filter(None, draft.table.columns.values()))
        for name in mapped - draft.fields.keys() - cells.EVIDENCE:
            data.pop(name, None)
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


def _key(name: str, part: Any) -> str:
    text = part.get("method", "") if isinstance(part, dict) else part
    return str(text).lower().removesuffix(" of design") if name == "verification" else str(text)


def _joined(name: str, ours: list[Any], theirs: list[Any]) -> list[Any]:
    have = {_key(name, part) for part in ours}
    return ours + [part for part in theirs if _key(name, part) not in have]


def _same(name: str, ours: Any, theirs: Any) -> bool:
    if name in _JOINED:
        ours, theirs = _listed(ours), _listed(theirs)
    return bool(ours == theirs or canonical(ours or "") == canonical(theirs or ""))
