"""Takes a plan entry's result from JUnit XML, as flight-software test runners write it."""

from __future__ import annotations

from collections import Counter
from fnmatch import fnmatchcase
from typing import Any, Literal, NamedTuple

from closeout.records.errors import Finding, InputError, Place, counted, did_you_mean, shortened
from closeout.records.files import read_bytes
from closeout.records.mission import Mission
from closeout.records.plan import JunitResults, PlanEntry, Result
from closeout.records.xml_reading import local_name, xml_elements

MAX_JUNIT_BYTES = 256 * 2**20

Outcome = Literal["failed", "error", "skipped", "passed"]

# Worst first, each with its child elements and the statuses that CTest and GoogleTest give.
_MARKS: dict[Outcome, set[str]] = {
    "failed": {"failure", "fail", "failed", "rerunfailure"},
    "error": {"error", "rerunerror", "flakyfailure", "flakyerror", "timeout"},
    "skipped": {"skipped", "skip", "notrun", "disabled", "suppressed", "ignored", "pending"},
}
_PASSING_STATUSES = {"", "run", "pass", "passed", "success", "completed", "ok"}
_RESULTS: dict[Outcome, Result | None] = {
    "failed": "failed",
    "error": "inconclusive",
    "skipped": None,
    "passed": "passed",
}
_WORST_FIRST = list(_RESULTS.values())
_COUNTS: dict[str, Outcome] = {"failures": "failed", "errors": "error", "skipped": "skipped"}


class Case(NamedTuple):
    """One test case. One with no name stands for a fault of its whole suite."""

    group: str
    name: str
    outcome: Outcome

    def matches(self, pattern: str) -> bool:
        spellings = (self.name, f"{self.group}.{self.name}", self.group)
        return any(pattern == text or fnmatchcase(text, pattern) for text in spellings)


def read_cases(data: bytes, name: str) -> list[Case]:
    """Return a report's cases, and one for each fault that a suite counts but does not show."""
    cases: list[Case] = []
    tag = ""
    for element in xml_elements(data, name, ("testcase", "testsuite", "testsuites")):
        tag = local_name(element)
        if tag == "testcase":
            group = element.get("classname") or element.getparent().get("name", "")
            cases.append(Case(group, element.get("name") or "unnamed", _outcome(element)))
            element.clear()
            element.set("outcome", cases[-1].outcome)
        else:
            cases += (Case(element.get("name", ""), "", fault) for fault in _unshown(element))
    if tag not in ("testsuite", "testsuites"):
        raise InputError("this is not a JUnit report", "Name one with a <testsuite>.", Place(name))
    return cases


def _outcome(case: Any) -> Outcome:
    statuses = {case.get(key, "").lower() for key in ("status", "result")}
    marks = statuses | {local_name(child).lower() for child in case}
    found = (outcome for outcome, spellings in _MARKS.items() if marks & spellings)
    return next(found, "passed" if statuses <= _PASSING_STATUSES else "error")


def _unshown(suite: Any) -> list[Outcome]:
    """A runner that crashes leaves its counts, or an error of the suite's own, and no case."""
    shown = Counter(case.get("outcome") for case in suite.iter("{*}testcase"))
    stated = {key: int(text) for key, text in suite.items() if text.isdecimal() and len(text) < 10}
    faults = [fault for key, fault in _COUNTS.items() if stated.get(key) and not shown[fault]]
    if shown.total() > shown["passed"] + shown["skipped"]:
        faults = []  # Runners differ on what is a failure and what an error.
    has_own = any(local_name(child) in ("error", "failure") for child in suite)
    return faults + (["error"] if has_own or (stated.get("tests") and not shown) else [])


def apply_junit(mission: Mission) -> None:
    """Give each entry that names reports the worse of its typed result and theirs."""
    reports: dict[str, list[Case]] = {}
    for entry in [entry for entry in mission.tests.values() if entry.junit]:
        selections = [
            _selected(mission, entry, index, reports) for index in range(len(entry.junit))
        ]
        outcomes = [case.outcome for cases in selections for case in cases]
        results = [_RESULTS[outcome] for outcome in outcomes] + [None] * (not all(selections))
        if "skipped" in outcomes:
            message = f"{entry.id} has {counted(outcomes.count('skipped'), 'skipped case')}"
            remedy = "It cannot pass until they run. To leave them out, narrow its `cases`."
            place = entry.place_of("junit")
            mission.findings.append(
                Finding("junit-skipped", place, message, remedy, entry.id, "warning")
            )
        tally = ", ".join(f"{outcomes.count(o)} {o}" for o in _RESULTS if o in outcomes)
        mission.tests[entry.id] = entry.model_copy(
            update={
                "result": _combined(entry, min(results, key=_WORST_FIRST.index)),
                "junit": tuple(map(_with_cases, entry.junit, selections)),
                "outcome": f"{entry.outcome} JUnit: {tally or 'no cases'}.".strip(),
            }
        )


def _selected(
    mission: Mission, entry: PlanEntry, index: int, reports: dict[str, list[Case]]
) -> list[Case]:
    named, place = entry.junit[index], entry.place_of("junit", index)

    def fault(code: str, message: str, remedy: str) -> None:
        if entry.was_run:
            mission.findings.append(Finding(code, place, f"{entry.id} {message}", remedy, entry.id))

    file = mission.locate(named.file, entry.place.file)
    if file is None:
        remedy = "Run the tests first, or set the entry's status to planned."
        fault("missing-file", f"names {shortened(named.file)}, which is not in the project", remedy)
        return []
    if file not in reports:
        try:
            data = read_bytes(mission.root / file, name=file, max_bytes=MAX_JUNIT_BYTES)
            reports[file] = read_cases(data, file)
        except InputError as error:
            mission.findings.append(error.as_finding(place))
            return []
    cases = reports[file]
    for pattern in named.cases or ("*",):
        if not any(not case.name or case.matches(pattern) for case in cases):
            remedy = did_you_mean(pattern, (c.name for c in cases[:500])) + "Check that they ran."
            fault("unknown-reference", f"finds no case `{shortened(pattern)}` in {file}", remedy)
            return []
    return [c for c in cases if not c.name or any(map(c.matches, named.cases or ("*",)))]


def _with_cases(named: JunitResults, cases: list[Case]) -> JunitResults:
    return named.model_copy(update={"seen": tuple(sorted(" ".join(case) for case in cases))})


def _combined(entry: PlanEntry, reported: Result | None) -> Result | dict[str, Result] | None:
    def worse(typed: Result | None) -> Result | None:
        return min(reported, typed or "passed", key=_WORST_FIRST.index)

    if not isinstance(entry.result, dict):
        return worse(entry.result)
    return {key: result for key in entry.verifies if (result := worse(entry.result.get(key)))}
