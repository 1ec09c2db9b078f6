"""`closeout verify`."""

from enum import StrEnum
from typing import Annotated, Any

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, note, print_json

PANEL = "Requirements"

_NAMED = 8


class Gate(StrEnum):
    NON_COMPLIANT = "non-compliant"
    AT_RISK = "at-risk"


def command(
    mission: MissionOption = None,
    fail_on: Annotated[
        Gate, typer.Option(help='The verdict on a "shall" from which the run fails.')
    ] = Gate.NON_COMPLIANT,
    strict: Annotated[
        bool, typer.Option("--strict", help='Fail on any open "shall", as for the last review.')
    ] = False,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Run every scenario, even if nothing has changed.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Check, run the scenarios, and write the matrix and the site.

    It passes with open requirements. It fails on an error, and on a non-compliant "shall" that no
    nonconformance or waiver covers.
    """
    from closeout.cli.summary import print_summary
    from closeout.records.errors import counted
    from closeout.verdicts.gates import failing
    from closeout.workflows.verify import verify_project

    missions: list[dict[str, Any]] = []
    findings: list[object] = []
    complaints: list[str] = []
    for verification in verify_project(chosen=mission, fresh=fresh):
        name, report = verification.mission.name, verification.report
        rows = list(failing(report, fail_on=fail_on.value, strict=strict)) if report else []
        if report and not as_json:
            echo("\n" * bool(missions), end="")
            print_summary(verification, report)
        complaints += map(str, verification.errors)
        if report is None:
            errors = counted(len(verification.errors), "error")
            complaints.append(f"{name} has {errors}, so it has no matrix")
        if rows:
            named = ", ".join(f"{row.id} ({row.compliance})" for row in rows[:_NAMED])
            more = f" and {len(rows) - _NAMED:,} more" if rows[_NAMED:] else ""
            complaints.append(f"{name} fails on {named}{more}")
        findings += (finding.as_json() for finding in verification.findings)
        missions.append(
            {
                "mission": name,
                "counts": report.counts if report else None,
                "closed": report.closed if report else None,
                "failing": [row.id for row in rows],
            }
        )
    if as_json:
        print_json({"passed": not complaints, "missions": missions, "findings": findings})
    for complaint in complaints:
        note(complaint)
    raise typer.Exit(int(bool(complaints)))
