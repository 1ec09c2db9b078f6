"""Works out every change that an import makes, and checks the result before anything is written."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

from closeout.exchange import words
from closeout.exchange.importing import identities
from closeout.exchange.importing.drafts import Draft, read_drafts
from closeout.exchange.importing.links import Linker
from closeout.exchange.importing.merging import merged
from closeout.exchange.importing.outcome import ImportOptions, ImportOutcome, Suggestion
from closeout.exchange.importing.suggestions import suggested_limits
from closeout.exchange.listing import Kind, Listing
from closeout.records import sections
from closeout.records.editing.changes import Changes
from closeout.records.editing.emitting import TRUE
from closeout.records.editing.records import FOLDERS, in_field_order, put_records, yaml_file_name
from closeout.records.errors import Place, shortened
from closeout.records.mission import Mission
from closeout.records.validation import make_record
from closeout.trace.graph import TraceGraph
from closeout.trace.rules import links

RECORDS_PER_FILE = 5_000

_OUTCOME = re.compile(r"(?i)^(?!.*(expect|criteri)).*(status|state|result|outcome|verdict|pass)")


def plan_import(
    listing: Listing, file: str, mission: Mission, options: ImportOptions
) -> tuple[ImportOutcome, Changes]:
    """Return what importing would do, and the changes that do it. `file` is the file's own name."""
    outcome = ImportOutcome(listing)
    drafts = [draft for table in listing.tables for draft in read_drafts(table, options, outcome)]
    identities.follow_identifiers(drafts, mission)
    drafts = identities.settle_ids(drafts, options, outcome)
    lacking = Linker(drafts, mission, options, outcome).link()
    planner = _Planner(file, drafts, mission, options, outcome)
    for draft in drafts:
        planner.take(draft)
    for key in lacking:
        planner.add_placeholder(key)
    planner.find_gone()
    planner.check_links()
    changes = Changes(mission.root) if outcome.refused else planner.changes()
    outcome.files = changes.files
    return outcome, changes


class _Planner:
    def __init__(
        self,
        file: str,
        drafts: list[Draft],
        mission: Mission,
        options: ImportOptions,
        outcome: ImportOutcome,
    ) -> None:
        self.file, self.drafts, self.mission = file, drafts, mission
        self.options, self.outcome = options, outcome
        self.issues = identities.earlier_issues(file, drafts, mission)
        self.source = self.issues[0] if self.issues else file
        self.after = replace(
            mission,
            requirements=dict(mission.requirements),
            tests=dict(mission.tests),
            unreadable=set(),
        )
        self.writes: dict[tuple[str, Kind], list[dict[str, Any]]] = defaultdict(list)
        self.homes: dict[tuple[str, Kind], str] = {}
        self.added_to: dict[str, int] = defaultdict(int)
        for draft in drafts:
            ours = mission.section(draft.table.kind).get(draft.id)
            if ours and not identities.is_placeholder(ours):
                self.homes.setdefault((draft.table.name, draft.table.kind), ours.place.file)

    def take(self, draft: Draft) -> None:
        kind = draft.table.kind
        if kind == "tests":
            self._warn_of_failure(draft)
        if ours := self.mission.section(kind).get(draft.id):
            self._update(draft, ours)
        elif other := self.mission.record(draft.id):
            self._clash(draft, other.place, "Rename one of them.")
        else:
            data = draft.data | ({} if draft.table.is_export else {"imported_from": self.source})
            self._suggest(data)
            self.outcome.added.append(draft.id)
            self._write(self._home(draft), kind, in_field_order(kind, data), draft.item.place)

    def _warn_of_failure(self, draft: Draft) -> None:
        """A status is no evidence, but an unrecorded failure could hide behind a later pass."""
        ours = self.mission.tests.get(draft.id)
        if (ours and (ours.result or ours.superseded_by)) or "result" in draft.fields:
            return
        for header, text in draft.item.cells.items():
            if _OUTCOME.search(header) and words.states_failure(text):
                message = f"{draft.id} says `{shortened(text)}`, which does not count as a result"
                remedy = "If it failed, give it `status: done` and `result: failed`."
                place = draft.item.place
                self.outcome.fault(
                    "unrecorded-failure", place, message, remedy, draft.id, "warning"
                )
                return

    def add_placeholder(self, key: str) -> None:
        place = Place(self.file)
        if other := self.after.record(key):
            message = f"{key} is cited as a requirement, but is another record, at {other.place}"
            self.outcome.fault("unknown-reference", place, message, "Mend the link.", key)
        else:
            self.outcome.external.append(key)
            # A file for each source, so that imports on two branches merge.
            name = yaml_file_name(f"{PurePath(self.source).stem[:50]} external")
            file = f"requirements/{self.mission.name}/{name}"
            self._write(file, "requirements", {"id": key, "external": TRUE}, place)

    def _update(self, draft: Draft, ours: Any) -> None:
        options, outcome = self.options, self.outcome
        data, changed, kept = merged(ours.origin.node, draft, overwrite=options.overwrite)
        if fills_in := identities.is_placeholder(ours) and bool(draft.fields.get("text")):
            data = merged(ours.origin.node, draft, overwrite=True).data
            data |= {} if draft.table.is_export else {"imported_from": self.source}
            if "external" not in draft.fields:
                data.pop("external", None)
            changed, kept = [name for name in data if name != "id"], []
        is_theirs = ours.imported_from in self.issues or draft.table.is_export or fills_in
        if changed and not (is_theirs or options.update or options.overwrite):
            remedy = "If the file is a new issue of it, add --update. Otherwise rename one of them."
            self._clash(draft, ours.place, remedy)
            return
        if (changed or options.adopt_limits) and self._suggest(data):
            changed.append("limits")
        if kept:
            outcome.kept[draft.id] = kept
        if changed:
            outcome.updated[draft.id] = changed
            self._write(ours.place.file, draft.table.kind, data, draft.item.place)
        else:
            outcome.unchanged.append(draft.id)

    def _suggest(self, data: dict[str, Any]) -> bool:
        """Note the limits in a text that has none, and tell whether they were adopted."""
        if data.get("limits") or data.get("external") or not isinstance(data.get("text"), str):
            return False
        limits = suggested_limits(data["text"])
        self.outcome.suggestions += (Suggestion(data["id"], *limit) for limit in limits.items())
        if limits and self.options.adopt_limits:
            data["limits"] = limits
        return bool(data.get("limits"))

    def _clash(self, draft: Draft, place: Place, remedy: str) -> None:
        message = f"{draft.id} exists already, at {place}, and did not come from this file"
        self.outcome.fault("duplicate-id", draft.item.place, message, remedy, draft.id)

    def _home(self, draft: Draft) -> str:
        """A new record goes beside others of its sheet, or else to a file named for the sheet."""
        table = draft.table
        if (table.name, table.kind) not in self.homes:
            several = sum(other.kind == table.kind for other in self.outcome.listing.tables) > 1
            name = yaml_file_name((several and table.name) or PurePath(self.source).stem)
            self.homes[table.name, table.kind] = f"{FOLDERS[table.kind]}/{self.mission.name}/{name}"
        home = self.homes[table.name, table.kind]
        part = self.added_to[home] // RECORDS_PER_FILE
        self.added_to[home] += 1
        return re.sub(r"(?=\.\w+$)", f"-{part + 1}", home) if part else home

    def _write(self, file: str, kind: Kind, data: dict[str, Any], place: Place) -> None:
        findings = self.outcome.listing.findings
        if record := make_record(sections.LISTED[kind], data, place, data["id"], findings):
            self.after.section(kind)[data["id"]] = record
        else:
            self.after.unreadable.add(data["id"])
        self.writes[file, kind].append(data)

    def find_gone(self) -> None:
        """List what an earlier issue had and this one lacks. It stays in the project."""
        present = {draft.id for draft in self.drafts}
        whole = self.options.update or any(draft.table.is_export for draft in self.drafts)
        files = set(self.homes.values())
        kinds: list[Kind] = [table.kind for table in self.outcome.listing.tables]
        for kind in dict.fromkeys(kinds or ["requirements"]):
            for key, record in self.mission.section(kind).items():
                beside = record.place.file in files
                was_there = record.imported_from in self.issues and (
                    beside or not self.options.sheets
                )
                if key not in present and (was_there or (whole and beside)):
                    self.outcome.gone.append(key)

    def check_links(self) -> None:
        """Refuse an import that would leave a circle or a broken link."""
        graph = TraceGraph(self.after)
        written = {data["id"] for records in self.writes.values() for data in records}
        found = [f for f in links.unknown_links(graph) if f.id in written]
        if circles := list(links.cycles(graph)):
            before = {finding.message for finding in links.cycles(TraceGraph(self.mission))}
            found += (finding for finding in circles if finding.message not in before)
        self.outcome.listing.findings += found

    def changes(self) -> Changes:
        changes = Changes(self.mission.root)
        for (file, kind), records in self.writes.items():
            changes.edit_yaml(file, partial(put_records, kind, records))
        for path, content in self.outcome.listing.attachments.items():
            changes.put(path, content)
        return changes
