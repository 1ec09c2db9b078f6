"""Turns cells and relations into links, and deals with those whose other end the file lacks."""

from __future__ import annotations

from closeout.exchange import words
from closeout.exchange.importing.drafts import Draft
from closeout.exchange.importing.identities import ids_by_identifier
from closeout.exchange.importing.outcome import ImportOptions, ImportOutcome
from closeout.exchange.listing import LINK_FIELDS
from closeout.records.mission import Mission
from closeout.trace.nearest import NearestName


class Linker:
    def __init__(
        self, drafts: list[Draft], mission: Mission, options: ImportOptions, outcome: ImportOutcome
    ) -> None:
        self._drafts, self._options, self._outcome = drafts, options, outcome
        own = [draft.id for draft in drafts if draft.table.kind == "requirements"]
        self._known = {*own, *mission.requirements}
        self._spellings = {key.casefold(): key for key in sorted(self._known)}
        self._families = {words.family(key) for key in own}
        self._nearest = NearestName(own)
        self._by_identifier = ids_by_identifier(drafts, mission)
        self._lacking: dict[str, None] = {}

    def link(self) -> list[str]:
        """Fill in every draft's links, and return the IDs that must become external."""
        for draft in self._drafts:
            field = LINK_FIELDS[draft.table.kind]
            if field not in draft.fields:
                keys = (self._spelt(key) for key in self._named_by(draft, field))
                if links := [key for key in dict.fromkeys(keys) if self._admit(key, draft)]:
                    draft.fields[field] = links
        return list(self._lacking)

    def _named_by(self, draft: Draft, field: str) -> list[str]:
        keys: list[str] = []
        for header, text in draft.link_cells.items():
            listed, unread = words.ids_in(text, self._known)
            keys += listed
            if unread or (words.is_undecided(text) and not any(map(words.is_undecided, listed))):
                draft.attributes[header] = text
                self._outcome.unread.setdefault(header, []).append(draft.item.place)
        for header, identifiers in draft.item.links.items():
            related = [
                self._by_identifier.get(identifier, identifier) for identifier in identifiers
            ]
            if draft.table.columns.get(header) == field:
                keys += related
            elif related:
                draft.attributes[header] = ", ".join(related)
        if self._options.dotted_parents and field == "parents":
            stem = draft.id.rpartition(".")[0]
            while stem and stem not in self._known:
                stem = stem.rpartition(".")[0]
            keys += [stem] if stem else []
        return keys

    def _spelt(self, key: str) -> str:
        return key if key in self._known else self._spellings.setdefault(key.casefold(), key)

    def _admit(self, key: str, draft: Draft) -> bool:
        if key in self._known:
            return True
        # Another document's ID is to be expected. One that is numbered like the file's own is not.
        if words.family(key) in self._families:
            self._report_dangling(key, draft)
            if self._options.dangling != "external":
                return False
        self._lacking[key] = None
        return True

    def _report_dangling(self, key: str, draft: Draft) -> None:
        remedies = {
            "external": "Unless you mend it, it becomes external; --dangling drop leaves it out.",
            "drop": "The link is left out.",
            "refuse": "Mend the link, or add --dangling external or --dangling drop.",
        }
        self._outcome.fault(
            "unknown-reference",
            draft.item.place,
            f"{draft.id} cites {key}, which is numbered like this file's own but is not in it",
            self._nearest.hint(key) + remedies[self._options.dangling],
            draft.id,
            "error" if self._options.dangling == "refuse" else "warning",
        )
