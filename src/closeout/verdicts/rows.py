"""Puts a case into the terms of `compliance.json`, with numbers in each limit's unit."""

from __future__ import annotations

from closeout.records.limits import Limit
from closeout.verdicts.compliance import Comparison, Obligation
from closeout.verdicts.evidence import Evidence
from closeout.verdicts.report import Check, EvidenceReport, ObligationReport


def check_of(comparison: Comparison, limit: Limit) -> Check:
    seen, margin, unit = comparison.seen, comparison.margin, limit.unit

    def in_unit(si: float | None, offset: float = 0.0) -> float | None:
        # Twelve digits drop the noise of converting, so that 0.36 W is not 0.36000000000000004.
        return None if si is None else float(f"{(si - offset) / unit.scale:.12g}")

    # A share of a bound on a scale such as °C, or of zero, would mean nothing.
    size_si = abs(margin.nearest.si) if margin.nearest and unit.sense != "point" else 0.0
    size_si = limit.tolerance_si or size_si
    share = margin.margin_si / size_si if size_si and margin.margin_si is not None else None
    return Check(
        limit=seen.limit,
        bound=str(limit),
        value=in_unit(margin.value_si, unit.offset),
        low=in_unit(margin.low_si, unit.offset),
        high=in_unit(margin.high_si, unit.offset),
        unit=unit.text,
        margin=in_unit(margin.margin_si),
        relative_margin=None if share is None else float(f"{min(max(share, -1e9), 1e9):.6g}"),
        uncertainty=in_unit(seen.uncertainty_si) or 0.0,
        basis=seen.basis,
        evidence=comparison.evidence.id,
        method=comparison.evidence.method,
        outcome=margin.outcome,
        in_force=comparison.misses or comparison.meets,
        runs=len(seen.runs_si) or None,
        failures=margin.failures,
        runs_needed=margin.runs_needed,
    )


def evidence_report(item: Evidence) -> EvidenceReport:
    return EvidenceReport(**{name: getattr(item, name) for name in _EVIDENCE_FIELDS})


def obligation_report(obligation: Obligation) -> ObligationReport:
    return ObligationReport(
        verification=str(obligation.planned), limit=obligation.limit, met_by=obligation.met_by
    )


_EVIDENCE_FIELDS = tuple(EvidenceReport.model_fields)
