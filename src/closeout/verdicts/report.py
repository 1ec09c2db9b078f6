"""The model of `compliance.json`: the one source of every document's verdicts."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import Literal, get_args

from pydantic import Field

from closeout.records.base import Basis, HardwareModel, Level, Method, Stage
from closeout.records.requirements import Force
from closeout.records.runs import Output, ScenarioReport

__all__ = [
    "ApprovalReport",
    "Check",
    "ComplianceReport",
    "EvidenceReport",
    "ObligationReport",
    "RequirementReport",
]

Compliance = Literal[
    "compliant",
    "expected",
    "partial",
    "not-assessed",
    "at-risk",
    "non-compliant",
    "not-applicable",
]
VERDICTS: tuple[Compliance, ...] = get_args(Compliance)
"""Best first, with `not-applicable` apart at the end."""

Outcome = Literal["met", "marginal", "missed"]


class Check(Output):
    """One value against one limit. Numbers are in the limit's unit."""

    limit: str = Field(description="The limit's name.")
    bound: str = Field(description="The limit in words, such as `≤ 0.5 W`.")
    value: float | None = Field(
        description="The value; of a range, the end with the least margin. Of Monte Carlo runs, "
        "the worst among the best share that the limit asks for; null if too many diverged."
    )
    low: float | None = Field(description="The low end of the range.")
    high: float | None = Field(description="The high end of the range.")
    unit: str = Field(description="The limit's unit.")
    margin: float | None = Field(description="How far inside the limit; negative if outside.")
    relative_margin: float | None = Field(description="The margin as a share of the bound.")
    uncertainty: float = Field(description="The standard uncertainty; zero where not stated.")
    basis: Basis = Field(description="The weakest basis among the value's inputs.")
    evidence: str = Field(description="A plan entry's ID, or a scenario's file and line.")
    method: Method = Field(description="The method of that evidence.")
    outcome: Outcome = Field(
        description="`marginal` is inside the limit, but within the uncertainty or on too few runs."
    )
    in_force: bool = Field(
        description="False for a value that the verdict does not rest on, such as that of a "
        "superseded entry, or a passing one that nobody has judged."
    )
    runs: int | None = Field(default=None, description="The number of Monte Carlo runs.")
    failures: int | None = Field(default=None, description="Those that missed or diverged.")
    runs_needed: int | None = Field(
        default=None, description="The runs that show the limit's probability with those failures."
    )

    @property
    def value_text(self) -> str:
        """The value for people, such as `0.36 W (u = 0.012 W)`."""
        if self.low is None or self.high is None:
            return f"diverged ({self.failures} of {self.runs} runs fail)"
        single = self.low == self.high or self.runs
        ends = [self.value] if single else [self.low, self.high]
        text = f"{' to '.join(self._number(end or 0.0) for end in ends)} {self.unit}".strip()
        if self.runs:
            return f"{text} ({self.runs - (self.failures or 0)} of {self.runs} runs pass)"
        spread = f"{self.uncertainty:.2g} {self.unit}".strip()
        return f"{text} (u = {spread})" if self.uncertainty else text

    @property
    def margin_text(self) -> str:
        """The margin for people, such as `0.14 W (28 %)`."""
        if self.margin is None:
            return "none"
        text = f"{_plain(self.margin, 3)} {self.unit}".strip()
        share = self.relative_margin
        return text if share is None else f"{text} ({_plain(100 * share, 2)} %)"

    def _number(self, number: float) -> str:
        # Enough digits that a value just outside the limit never prints as the limit itself.
        slack = abs(self.margin or number) / 4
        spellings = (_plain(number, digits) for digits in range(4, 13))
        return next((s for s in spellings if abs(float(s) - number) <= slack), repr(number))


def _plain(number: float, digits: int) -> str:
    return f"{float(f'{number:.{digits}g}'):.12g}"


class EvidenceReport(Output):
    """A plan entry or a scenario that is linked to a requirement, whatever its state."""

    id: str = Field(description="The entry's ID, or the scenario's file and line.")
    kind: Literal["entry", "scenario"] = Field(description="Which of the two it is.")
    title: str = Field(description="Its title or name.")
    method: Method = Field(description="Its method.")
    level: Level | None = Field(description="Its level.")
    stage: Stage | None = Field(description="Its stage.")
    model: HardwareModel | None = Field(description="Its model.")
    status: str = Field(description="An entry's status; or `ran`, `skipped` or `error`.")
    result: str | None = Field(description="`passed`, `failed`, `inconclusive`, or null for none.")
    basis: Basis = Field(description="What it rests on.")
    lifted_by: str | None = Field(description="The entry or nonconformance that set it aside.")


class ObligationReport(Output):
    """One limit under one `verification` entry, or the entry itself where it has no limits."""

    verification: str = Field(description="The method, with any level, stage and model.")
    limit: str | None = Field(description="The limit's name.")
    met_by: tuple[str, ...] = Field(description="The evidence that counts and meets it.")


class ApprovalReport(Output):
    """A recorded approval, and whether it still stands."""

    by: str = Field(description="Who approved.")
    date: str = Field(description="When.")
    matches: bool = Field(description="Whether nothing that it rests on has changed.")
    changes: tuple[str, ...] = Field(description="What has changed since.")


class RequirementReport(Output):
    """One row of the matrix."""

    id: str = Field(description="The requirement's ID.")
    title: str = Field(description="Its title.")
    text: str = Field(description="Its text.")
    force: Force = Field(description="How binding it is.")
    file: str = Field(description="Where it is written.")
    line: int = Field(description="The line in that file.")
    parents: tuple[str, ...] = Field(description="The requirements that it serves.")
    children: tuple[str, ...] = Field(description="The requirements that serve it.")
    compliance: Compliance = Field(description="Whether the product meets it.")
    status: Literal["open", "closed"] = Field(description="Whether the work is done and accepted.")
    reasons: tuple[str, ...] = Field(description="Why it is open, and what to do next.")
    checks: tuple[Check, ...] = Field(description="Each value against its limit.")
    obligations: tuple[ObligationReport, ...] = Field(description="What must be shown.")
    evidence: tuple[EvidenceReport, ...] = Field(description="Everything linked to it.")
    nonconformances: tuple[str, ...] = Field(description="The IDs of its nonconformances.")
    waivers: tuple[str, ...] = Field(description="The IDs of its waivers and deviations.")
    covered: bool = Field(description="Whether a nonconformance or waiver covers every failure.")
    if_covered: Compliance = Field(
        description="The verdict if all that its nonconformances and waivers cover had passed."
    )
    closable: bool = Field(description="Whether an approval would close it.")
    approval: ApprovalReport | None = Field(description="Its approval, if one is recorded.")


class ComplianceReport(Output):
    """A mission's verdicts. External requirements have no row."""

    format: int = Field(default=1, description="The version of this file's format.")
    mission: str = Field(description="The mission's name.")
    title: str = Field(description="Its title.")
    requirements: tuple[RequirementReport, ...] = Field(description="In the order of the files.")
    scenarios: tuple[ScenarioReport, ...] = Field(description="In the order of the files.")

    @cached_property
    def by_id(self) -> dict[str, RequirementReport]:
        return {row.id: row for row in self.requirements}

    @property
    def counts(self) -> dict[Compliance, int]:
        """The number of requirements with each verdict, best first."""
        counter = Counter(row.compliance for row in self.requirements)
        return {verdict: counter[verdict] for verdict in VERDICTS}

    @property
    def closed(self) -> int:
        return sum(row.status == "closed" for row in self.requirements)

    def thinnest_margins(self, count: int) -> list[tuple[RequirementReport, Check]]:
        """Return the checks nearest to their limits, from inside; one for each requirement."""
        thinnest = []
        for row in self.requirements:
            inside = [c for c in row.checks if c.in_force and c.outcome != "missed"]
            if shares := [c for c in inside if c.relative_margin is not None]:
                thinnest.append((row, min(shares, key=lambda c: c.relative_margin or 0.0)))
        return sorted(thinnest, key=lambda pair: pair[1].relative_margin or 0.0)[:count]
