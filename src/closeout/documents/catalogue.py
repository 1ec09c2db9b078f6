"""The documents that a mission has, and what each one's template is given."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from closeout.documents import subjects
from closeout.documents.cover import Covers
from closeout.documents.engine import Templates
from closeout.documents.model import Block, Cover, Document
from closeout.documents.phrases import FILTERS
from closeout.documents.rows import rows_of
from closeout.documents.status import statuses
from closeout.records.errors import InputError, Place, did_you_mean, shortened
from closeout.records.files import file_name_for
from closeout.records.mission import Mission
from closeout.records.settings import PROJECT_FILE
from closeout.verdicts.report import Compliance, ComplianceReport

MATRIX = "compliance-matrix"
FORMS = ("nonconformance", "deviation", "waiver")
ONE_FOR_EACH = ("protocol", "analysis-report", *FORMS)
_IN_ORDER = (MATRIX, "vcd", "requirements", "verification-plan", "traceability", *ONE_FOR_EACH)


class Item(NamedTuple):
    """One document: its name and, if there is one for each record, that record's key."""

    name: str
    key: str = ""
    file: str = ""
    """The key as a file name that every system accepts."""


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
        self,
        mission: Mission,
        report: ComplianceReport,
        only: Sequence[str] = (),
        codes: Mapping[Compliance, str] | None = None,
    ) -> None:
        self._codes = codes or mission.documents.codes
        self._mission, self._report, self._only = mission, report, only
        self._templates = Templates(mission, FILTERS)
        self._covers = Covers(mission)
        self._rows = rows_of(mission, report, only, codes)
        self._ids = {row.id for row in self._rows}
        self._subjects: dict[str, Mapping[str, object]] = {}
        settings = mission.documents
        for key in (*settings.numbers, *settings.issues):
            require_document(key.partition("/")[0], self._templates.names, Place(PROJECT_FILE))

    def items(self, name: str) -> list[Item]:
        if name not in ONE_FOR_EACH:
            return [Item(name)]
        keys = self._subjects_of(name)
        alike = Counter(key.upper() for key in keys)
        return [Item(name, key, _file_name(key, alike[key.upper()] == 1)) for key in keys]

    def document(self, item: Item) -> Document:
        """Run a document's template. A form with no key comes out blank."""
        subject = self._subjects_of(item.name)[item.key] if item.key else None
        cover = self._covers.cover(item.name, item.key)
        return self._templates.document(item.name, cover, subject=subject, **self._values)

    def excerpt(self, template: str) -> Sequence[Block]:
        """Run a template whose blocks go into a document that is not closeout's."""
        cover = Cover(self._mission.title, number="", issue="")
        return self._templates.document(template, cover, subject=None, **self._values).blocks

    @cached_property
    def _values(self) -> dict[str, object]:
        mission = self._mission
        children: dict[str, list[str]] = defaultdict(list)
        for row in self._rows:
            for parent in row.record.parents:
                children[parent].append(row.id)
        return {
            "mission": mission,
            "report": self._report,
            "settings": mission.documents,
            "only": list(self._only),
            "rows": self._rows,
            "row_of": {row.id: row for row in self._rows},
            "counts": Counter(row.status.verdict for row in self._rows),
            "closed": Counter(r.status.verdict for r in self._rows if r.verdict.status == "closed"),
            "children_of": dict(children),
            "entries": [e for e in mission.tests.values() if self._concerns(e.verifies)],
            "scenarios": [s for s in self._report.scenarios if self._concerns(s.verifies)],
            "statuses": statuses(self._codes),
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


def _file_name(key: str, is_unique_in_any_case: bool) -> str:
    is_plain = key.isascii() and file_name_for(key.upper()) == key.upper()
    return key if is_plain and is_unique_in_any_case else file_name_for(key)
