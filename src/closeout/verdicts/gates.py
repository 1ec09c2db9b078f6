"""Which requirements make `verify` fail. Open ones do not: that is a project's normal state."""

from __future__ import annotations

from collections.abc import Iterator

from closeout.verdicts.report import VERDICTS, Compliance, ComplianceReport, RequirementReport


def failing(
    report: ComplianceReport, *, fail_on: Compliance = "non-compliant", strict: bool = False
) -> Iterator[RequirementReport]:
    """Yield each "shall" that is as bad as `fail_on` or worse, or with `strict` that is open.

    A non-compliant one passes if a nonconformance or a waiver covers it.
    """
    too_bad = VERDICTS[VERDICTS.index(fail_on) : VERDICTS.index("non-compliant")]
    for row in report.requirements:
        at_risk = row.compliance in too_bad or row.if_covered in too_bad
        if row.force == "shall" and (
            not row.covered or at_risk or (strict and row.status == "open")
        ):
            yield row
