"""The documents that a mission has, and what each one's template is given."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from closeout.documents import subjects
from closeout.documents.cover import Covers
from closeout.documents.engine import Templates
from closeout.documents.model import Document
from closeout.documents.phrases import FILTERS
from closeout.documents.rows import rows_of
from closeout.documents.status import statuses
from closeout.records.errors import InputError, Place, did_you_mean, shortened
from closeout.records.mission import Mission
from closeout.records.settings import PROJECT_FILE
from closeout.verdicts.report import ComplianceReport

MATRIX = "compliance-matrix"
FORMS = ("nonconformance", "deviation", "waiver")
ONE_FOR_EACH = ("protocol", "analysis-report", *FORMS)
_IN_ORDER = (MATRIX, "vcd", "requirements", "verification-plan", "traceability", *ONE_FOR_EACH)


class Item(NamedTuple):
    """One document: its name and, if there is one for each record, that record's key."""

    name: str
    key: str = ""


def document_names(mission: Mission) -> list[str]:
    """Return the built-in documents, then those that the team has added."""
    return list(dict.fromkeys([*_IN_ORDER, *Templates(mission).names]))


def require_document(name: str, names: Sequence[str], place: Place | None = None) -> None:
    if name not in names:
        raise InputError(
            f"there is no document `{shortened(name)}`",
            f"{did_you_mean(name, names)}The documents are {', '.join(names)}.",
            place,
        )


class Catalogue:
    """Makes the documents of one mission, about all of its requirements or `only` some."""

    def __init__(
        self, mission: Mission, report: ComplianceReport, only: Sequence[str] = ()
    ) -> None:
        self._mission, self._report, self._only = mission, report, only
        self._templates = Templates(mission, FILTERS)
        self._covers = Covers(mission)
        self.rows = rows_of(mission, report, only)
        self._ids = {row.id for row in self.rows}
        self._subjects: dict[str, Mapping[str, object]] = {}
        settings = mission.documents
        for key in (*settings.numbers, *settings.issues):
            require_document(key.partition("/")[0], self._templates.names, Place(PROJECT_FILE))

    def items(self, name: str) -> list[Item]:
        if name not in ONE_FOR_EACH:
            return [Item(name)]
        return [Item(name, key) for key in self._subjects_of(name)]

    def document(self, item: Item) -> Document:
        """Run a document's template. A form with no key comes out blank."""
        subject = self._subjects_of(item.name)[item.key] if item.key else None
        cover = self._covers.cover(*item)
        return self._templates.document(item.name, cover, subject=subject, **self._values)

    @cached_property
    def _values(self) -> dict[str, object]:
        mission = self._mission
        children: dict[str, list[str]] = defaultdict(list)
        for row in self.rows:
            for parent in row.record.parents:
                children[parent].append(row.id)
        return {
            "mission": mission,
            "report": self._report,
            "settings": mission.documents,
            "only": list(self._only),
            "rows": self.rows,
            "row_of": {row.id: row for row in self.rows},
            "children_of": dict(children),
            "entries": [e for e in mission.tests.values() if self._concerns(e.verifies)],
            "scenarios": [s for s in self._report.scenarios if self._concerns(s.verifies)],
            "statuses": statuses(mission.documents.codes),
            "output": mission.output_folder.relative_to(mission.root).as_posix(),
            "number": self._covers.number,
        }

    def _concerns(self, requirements: Sequence[str]) -> bool:
        return not self._only or not self._ids.isdisjoint(requirements)

    def _subjects_of(self, name: str) -> Mapping[str, object]:
        if name not in self._subjects:
            self._subjects[name] = self._find_subjects(name)
        return self._subjects[name]

    def _find_subjects(self, name: str) -> Mapping[str, object]:
        mission, report = self._mission, self._report
        if name == "protocol":
            protocols = subjects.protocols(mission, report).items()
            return {key: p for key, p in protocols if self._concerns(p.entry.verifies)}
        if name == "analysis-report":
            analyses = subjects.analyses(mission, report).items()
            return {key: a for key, a in analyses if self._concerns(a.requirements)}
        waivers = [waiver for waiver in mission.waivers.values() if waiver.kind == name]
        departures = mission.nonconformances.values() if name == "nonconformance" else waivers
        return {d.id: d for d in departures if self._concerns([d.requirement])}
