"""What the documents that come one to a record are about: a plan entry, a feature, a departure."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from closeout.documents.rows import listed
from closeout.records.mission import Mission
from closeout.records.plan import Equipment, PlanEntry, ProcedureStep
from closeout.records.requirements import Requirement
from closeout.records.runs import Reading, ScenarioReport
from closeout.verdicts.report import Check, ComplianceReport

_MOST_NAMED = 2
_PICTURES = (".png", ".jpg", ".jpeg")


@dataclass(frozen=True)
class Protocol:
    """A plan entry, with everything that its procedure or its report shows."""

    entry: PlanEntry
    requirements: list[Requirement]
    equipment: list[Equipment]
    checks: list[tuple[str, Check]]
    """Each with its requirement's ID."""
    scenarios: list[ScenarioReport]
    files: list[str]

    @property
    def pictures(self) -> list[str]:
        return [file for file in self.files if file.lower().endswith(_PICTURES)]

    @property
    def steps(self) -> list[ProcedureStep]:
        """The plan's own steps or, without any, those that follow from the rest of the entry."""
        return list(self.entry.procedure or self._implied_steps())

    def _implied_steps(self) -> Iterator[ProcedureStep]:
        yield _step("Record the item's serial number and configuration.")
        if self.equipment:
            names = ", ".join(item.title or item.id for item in self.equipment)
            yield _step(f"Set up and record the equipment: {names}.", "Calibrations are in date.")
        yield _step(f"Carry out the {self.entry.method}: {self.entry.title or self.entry.id}.")
        for requirement in self.requirements:
            for name, limit in requirement.limits.items():
                yield _step(f"Record “{name}” and its uncertainty, for {requirement.id}.", limit)
            if not requirement.limits:
                yield _step(f"Judge the item against {requirement.id}.", "It holds as stated.")
        yield _step("Save the raw data, and note any anomaly.")


def _step(action: str, expected: object = "") -> ProcedureStep:
    return ProcedureStep(action=action, expected=str(expected))


@dataclass(frozen=True)
class Analysis:
    """A feature file, with what its scenarios read and found."""

    file: str
    scenarios: list[ScenarioReport]
    checks: list[tuple[str, Check]]
    """Each with its requirement's ID."""

    @property
    def requirements(self) -> list[str]:
        return list(dict.fromkeys(name for s in self.scenarios for name in s.verifies))

    @property
    def inputs(self) -> list[Reading]:
        read = {(r.kind, r.name): r for s in self.scenarios for r in s.inputs if r.basis}
        return list(read.values())

    @property
    def methods(self) -> list[tuple[str, list[str]]]:
        return self._by_scope(lambda scenario: scenario.methods)

    @property
    def assumptions(self) -> list[tuple[str, list[str]]]:
        return self._by_scope(lambda scenario: scenario.assumptions)

    def _by_scope(
        self, said_by: Callable[[ScenarioReport], Sequence[str]]
    ) -> list[tuple[str, list[str]]]:
        """Return each sentence once, under the scenarios that say it. If all do, under no name."""
        ran = {n: s for n, s in enumerate(self.scenarios, start=1) if s.status == "ran"}
        speakers: dict[str, list[int]] = defaultdict(list)
        for number, scenario in ran.items():
            for sentence in dict.fromkeys(said_by(scenario)):
                speakers[sentence].append(number)
        scopes: dict[str, list[str]] = defaultdict(list)
        for sentence, numbers in speakers.items():
            scopes["" if len(numbers) == len(ran) else self._named(numbers)].append(sentence)
        return sorted(scopes.items(), key=lambda scope: bool(scope[0]))

    def _named(self, numbers: list[int]) -> str:
        if len(numbers) > _MOST_NAMED:
            return f"Scenarios {listed(numbers)}, in the order of the results"
        return "; ".join(self.scenarios[number - 1].name for number in numbers)


def protocols(mission: Mission, report: ComplianceReport) -> dict[str, Protocol]:
    checks = _checks_by_evidence(report)
    tied: dict[str | None, list[ScenarioReport]] = defaultdict(list)
    for scenario in report.scenarios:
        if scenario.status == "ran":
            tied[scenario.entry].append(scenario)
    return {
        name: Protocol(
            entry,
            [mission.requirements[requirement] for requirement in entry.verifies],
            [mission.equipment[item] for item in entry.equipment],
            [pair for key in (name, *(s.id for s in tied[name])) for pair in checks[key]],
            tied[name],
            [mission.locate(file, entry.place.file) or file for file in entry.files],
        )
        for name, entry in mission.tests.items()
    }


def analyses(mission: Mission, report: ComplianceReport) -> dict[str, Analysis]:
    checks = _checks_by_evidence(report)
    by_file: dict[str, list[ScenarioReport]] = defaultdict(list)
    for scenario in report.scenarios:
        by_file[scenario.file].append(scenario)
    return {
        feature_key(file): Analysis(file, scenarios, [c for s in scenarios for c in checks[s.id]])
        for file, scenarios in by_file.items()
    }


def feature_key(file: str) -> str:
    """Return `power` for `features/demo/power.feature`, with or without a line after it."""
    return "/".join(PurePosixPath(file).with_suffix("").parts[2:])


def _checks_by_evidence(report: ComplianceReport) -> Mapping[str, list[tuple[str, Check]]]:
    checks: dict[str, list[tuple[str, Check]]] = defaultdict(list)
    for row in report.requirements:
        for check in row.checks:
            checks[check.evidence].append((row.id, check))
    return checks
