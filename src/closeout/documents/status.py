"""How verdicts read in documents: a code, a tone and a meaning for each."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from closeout.documents.model import Tone
from closeout.verdicts.report import Compliance


class Status(NamedTuple):
    verdict: Compliance
    code: str
    tone: Tone
    ecss: str
    """The status of compliance in a verification control document."""
    meaning: str


_USUAL = (
    Status("compliant", "C", "good", "yes", "Shown by firm evidence of the required kind."),
    Status(
        "expected", "EX", "fair", "not shown", "Met so far, on evidence that does not yet prove it."
    ),
    Status("partial", "PC", "fair", "partial", "Some limits are met. The rest have no evidence."),
    Status("not-assessed", "TBV", "idle", "not shown", "To be verified. No evidence counts yet."),
    Status(
        "at-risk",
        "AR",
        "warn",
        "not shown",
        "Missed on inputs that are not firm, or a test is inconclusive.",
    ),
    Status("non-compliant", "NC", "bad", "no", "Firm evidence breaks a limit, or a test failed."),
    Status("not-applicable", "NA", "idle", "n/a", "Does not apply, for the reason given."),
)


def statuses(codes: Mapping[Compliance, str]) -> dict[Compliance, Status]:
    """Return each verdict's status, with a team's own codes in place of the usual ones."""
    return {s.verdict: s._replace(code=codes.get(s.verdict, s.code)) for s in _USUAL}
