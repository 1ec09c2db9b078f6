"""`closeout check`."""

from pathlib import Path
from typing import Annotated

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, print_json

PANEL = "Requirements"


def command(
    mission: MissionOption = None,
    notes: Annotated[
        bool, typer.Option("--notes", help="Also report the ECSS rules that teams often tailor.")
    ] = False,
    github: Annotated[
        bool, typer.Option("--github", help="Print annotations for GitHub Actions.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Validate the records, and run no scenario."""
    from closeout.exchange.annotations import annotation
    from closeout.records.errors import counted
    from closeout.records.project import find_root
    from closeout.workflows.checking import project_findings

    findings = project_findings(chosen=mission, notes=notes)
    severities: list[str] = [finding.severity for finding in findings]
    if as_json:
        print_json({"findings": [finding.as_json() for finding in findings]})
    else:
        # Errors come last, where the eye lands.
        for finding in sorted(findings, key=lambda finding: finding.severity == "error"):
            echo(annotation(finding, find_root() or Path()) if github else finding)
        kinds = ("error", "warning", "note") if notes else ("error", "warning")
        echo(", ".join(counted(severities.count(kind), kind) for kind in kinds))
    raise typer.Exit(int("error" in severities))
