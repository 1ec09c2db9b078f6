"""Gives every row one ID of its own, and tells an earlier issue's records from other people's."""

from __future__ import annotations

import difflib
import hashlib
import itertools
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import PurePath

from closeout.exchange.exporting import reqif_identifiers
from closeout.exchange.importing.drafts import Draft
from closeout.exchange.importing.outcome import ImportOptions, ImportOutcome
from closeout.exchange.listing import Skipped
from closeout.exchange.reqif.writing import derived_identifier, valid_identifier
from closeout.records.errors import shortened
from closeout.records.mission import Mission
from closeout.records.plan import PlanEntry
from closeout.records.requirements import Requirement

_ISSUE_MARKS = re.compile(
    r"(?i)(?<![a-z])((issue|iss|rev|revision|version|v)[\W_]*([\d.]+|[a-z](?![a-z]))"
    r"|final|draft|copy|new|updated)|\(\d+\)|\d{4}[\d.-]{2,}"
)
_COMPARED = 20


def follow_identifiers(drafts: list[Draft], mission: Mission) -> None:
    """Keep other tools' identifiers. An object that we have renamed keeps our ID."""
    if not any(draft.item.identifier for draft in drafts):
        return
    records = mission.requirements | mission.tests
    ours = {valid_identifier(record.reqif_identifier): key for key, record in records.items()}
    typed = {draft.id for draft in drafts}
    for draft in drafts:
        identifier = draft.item.identifier
        key = ours.get(valid_identifier(identifier)) if identifier else None
        # Small tools number their objects alike, so an identifier alone proves nothing.
        if key and draft.id not in records and key not in typed and _alike(records[key], draft):
            draft.fields["id"] = key
        if identifier and not key and identifier != derived_identifier(mission.name, draft.id):
            draft.fields["reqif_identifier"] = identifier
        elif key and key == draft.id:
            draft.fields["reqif_identifier"] = records[key].reqif_identifier


def ids_by_identifier(drafts: list[Draft], mission: Mission) -> dict[str, str]:
    """Return the ID behind each ReqIF identifier that a relation may point to."""
    if not any(draft.item.links for draft in drafts):
        return {}
    known = {identifier: key for key, identifier in reqif_identifiers(mission).items()}
    return known | {draft.item.identifier: draft.id for draft in reversed(drafts)}


def settle_ids(drafts: list[Draft], options: ImportOptions, outcome: ImportOutcome) -> list[Draft]:
    """Return the drafts that remain once missing and repeated IDs are dealt with."""
    typed = {draft.id for draft in drafts}
    settled: dict[str, Draft] = {}
    suffixes: dict[str, Iterator[int]] = defaultdict(lambda: itertools.count(2))
    for draft in drafts:
        if not draft.id and not _settle_missing(draft, options, outcome):
            continue
        first = settled.setdefault(draft.id, draft)
        if first is draft:
            continue
        if options.duplicates == "suffix":
            names = (f"{draft.id}-{number}" for number in suffixes[draft.id])
            draft.fields["id"] = key = next(name for name in names if name not in typed)
            settled[key] = draft
        elif options.duplicates == "refuse":
            _refuse_duplicate(first, draft, outcome)
        else:
            kept, dropped = (first, draft) if options.duplicates == "first" else (draft, first)
            settled[draft.id] = kept
            _skip(dropped, f"repeats the ID {draft.id}", outcome)
    return list(settled.values())


def _settle_missing(draft: Draft, options: ImportOptions, outcome: ImportOutcome) -> bool:
    if options.missing_ids == "generate":
        # From the words rather than the row, so that the next issue gives the same ID.
        draft.fields["id"] = (
            f"NOID-{hashlib.sha256(_words(draft).encode()).hexdigest()[:8].upper()}"
        )
    elif options.missing_ids == "skip":
        _skip(draft, "has no ID", outcome)
    else:
        message = f"this row has no ID: {shortened(_words(draft))}"
        remedy = "Give it one, or add --missing-ids skip or --missing-ids generate."
        outcome.fault("missing-id", draft.item.place, message, remedy)
    return bool(draft.id)


def _refuse_duplicate(first: Draft, second: Draft, outcome: ImportOutcome) -> None:
    remedy = "Give one of them another ID, or add --duplicates first, last or suffix."
    if second.item.identifier:
        remedy += " `--map id=IDENTIFIER` takes the objects' own identifiers."
    elif first.table is not second.table:
        remedy += " --sheet picks sheets."
    message = f"{second.id} is used twice: at {first.item.place} and at {second.item.place}"
    outcome.fault("duplicate-id", second.item.place, message, remedy, second.id)


def _skip(draft: Draft, reason: str, outcome: ImportOutcome) -> None:
    outcome.listing.skipped.append(Skipped(draft.item.place, reason, _words(draft)))


def _words(draft: Draft) -> str:
    said = (
        draft.fields.get("text") or draft.fields.get("title") or " ".join(draft.item.cells.values())
    )
    return " ".join(str(said).split())


def earlier_issues(file: str, drafts: list[Draft], mission: Mission) -> list[str]:
    """Return the imported files that this one is a new issue of.

    Such a file has this one's name, but for an issue mark; or it gave records of which at least
    half are here again, and not all in quite other words.
    """
    by_id = {draft.id: draft for draft in drafts}
    imported: dict[str, list[Requirement | PlanEntry]] = {}
    for record in (mission.requirements | mission.tests).values():
        if record.imported_from and not is_placeholder(record):
            imported.setdefault(record.imported_from, []).append(record)
    issues = []
    for name, records in imported.items():
        again = [record for record in records if record.id in by_id]
        alike = (_alike(record, by_id[record.id]) for record in again[:_COMPARED])
        if _series(name) == _series(file) or (2 * len(again) >= len(records) and any(alike)):
            issues.append(name)
    return issues


def is_placeholder(record: object) -> bool:
    """Tell whether a record only stands for a requirement whose text we lack."""
    return isinstance(record, Requirement) and record.external and not record.text


def _series(file: str) -> str:
    return re.sub(r"[\W_]+", "", _ISSUE_MARKS.sub("", PurePath(file).stem)).casefold() or file


def _alike(record: Requirement | PlanEntry, draft: Draft) -> bool:
    ours = record.text if isinstance(record, Requirement) else record.title
    theirs = str(draft.fields.get("text" if isinstance(record, Requirement) else "title", ""))
    return difflib.SequenceMatcher(None, ours.split()[:200], theirs.split()[:200]).ratio() >= 0.6
