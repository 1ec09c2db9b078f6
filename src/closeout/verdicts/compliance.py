"""The verdict on one requirement, from its own evidence. The manual has the rules as a table."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from closeout.records.base import is_firm
from closeout.records.requirements import Requirement, Verification
from closeout.records.runs import Observation
from closeout.verdicts.evidence import Evidence
from closeout.verdicts.margins import Margin, margin_of
from closeout.verdicts.report import VERDICTS, Compliance


@dataclass(frozen=True, slots=True)
class Comparison:
    """One value of one piece of evidence, against its limit."""

    evidence: Evidence
    seen: Observation
    margin: Margin

    @property
    def misses(self) -> bool:
        return self.margin.outcome == "missed" and self.evidence.lifted_by is None

    @property
    def meets(self) -> bool:
        return self.margin.outcome != "missed" and self.evidence.may_pass

    @property
    def is_firm(self) -> bool:
        return is_firm(self.seen.basis)


@dataclass(frozen=True, slots=True)
class Obligation:
    """One limit under one `verification` entry, or the entry itself where it has no limits."""

    planned: Verification
    limit: str | None
    met_by: tuple[str, ...]


@dataclass(frozen=True)
class Case:
    """A requirement with its evidence."""

    requirement: Requirement
    evidence: Sequence[Evidence]
    comparisons: Sequence[Comparison]

    @classmethod
    def of(cls, requirement: Requirement, evidence: Sequence[Evidence]) -> Case:
        comparisons = [
            Comparison(item, seen, margin_of(seen, requirement.limits[seen.limit]))
            for item in evidence
            for seen in item.observations
        ]
        return cls(requirement, evidence, comparisons)

    @property
    def breaches(self) -> list[Comparison]:
        """Firm values outside a limit."""
        return [c for c in self.comparisons if c.misses and c.is_firm]

    @property
    def failures(self) -> list[Evidence]:
        """Failed entries, and scenarios with a statement that firm inputs show to be false."""
        return [e for e in self._judged("failed") if e.kind == "entry" or is_firm(e.basis)]

    @property
    def weak_misses(self) -> list[Comparison]:
        """Values that are not firm, outside a limit that no firm value meets."""
        firmly_met = {c.seen.limit for c in self.comparisons if c.meets and c.is_firm}
        weak = (c for c in self.comparisons if c.misses and not c.is_firm)
        return [c for c in weak if c.seen.limit not in firmly_met]

    @property
    def doubts(self) -> list[Evidence]:
        """Inconclusive entries, and scenarios that fail a statement on inputs that are not firm."""
        weak = [e for e in self._judged("failed") if e not in self.failures]
        return self._judged("inconclusive") + weak

    @property
    def passes(self) -> list[Evidence]:
        return [e for e in self.evidence if e.may_pass and e.result == "passed"]

    @property
    def limits_met(self) -> set[str]:
        return {c.seen.limit for c in self.comparisons if c.meets}

    @cached_property
    def obligations(self) -> list[Obligation]:
        return [
            Obligation(planned, limit, tuple(dict.fromkeys(self._showing(planned, limit))))
            for planned in self.requirement.verification
            for limit in self.requirement.limits_under(planned) or (None,)
        ]

    @cached_property
    def compliance(self) -> Compliance:
        """The first row of the table that fits."""
        requirement, obligations = self.requirement, self.obligations
        if requirement.not_applicable:
            return "not-applicable"
        if self.breaches or self.failures:
            return "non-compliant"
        if self.weak_misses or self.doubts:
            return "at-risk"
        planned = obligations and not requirement.limits_under_nothing
        if planned and all(obligation.met_by for obligation in obligations):
            return "compliant"
        if self.limits_met == set(requirement.limits) and (requirement.limits or self.passes):
            return "expected"
        return "partial" if self.limits_met else "not-assessed"

    def _showing(self, planned: Verification, limit: str | None) -> Iterable[str]:
        if limit is None:
            return (e.id for e in self.passes if is_firm(e.basis) and e.matches(planned))
        return (
            c.evidence.id
            for c in self.comparisons
            if c.seen.limit == limit and c.meets and c.is_firm and c.margin.outcome == "met"
            if c.evidence.matches(planned)
        )

    def _judged(self, result: str) -> list[Evidence]:
        return [e for e in self.evidence if e.result == result and e.lifted_by is None]


def with_children(case: Case, children: Iterable[Compliance]) -> Compliance:
    """Return the verdict on a requirement that is verified through its children."""
    requirement, own = case.requirement, case.compliance
    if own == "not-applicable":
        return own
    verdicts = [verdict for verdict in children if verdict != "not-applicable"] or ["not-assessed"]
    # Its own limits still need their own evidence: parts that each fit may not fit together.
    if requirement.limits or requirement.verification or own in ("at-risk", "non-compliant"):
        verdicts.append(own)
    return worst(verdicts)


def worst(verdicts: Iterable[Compliance]) -> Compliance:
    return max(verdicts, key=VERDICTS.index)
