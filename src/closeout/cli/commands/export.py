"""`closeout export`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, note, print_json

PANEL = "Exchange"


def command(
    file: Annotated[Path, typer.Argument(help="A name in .xlsx, .csv, .reqif or .reqifz.")],
    kind: Annotated[
        Literal["requirements", "tests"] | None,
        typer.Option(help="What to export. A workbook holds both by default, others the former."),
    ] = None,
    notes: Annotated[bool, typer.Option(help="Include the team's internal notes.")] = True,
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write requirements or the test plan as XLSX, CSV or ReqIF.

    Importing the file again gives the same records.
    """
    from closeout.records.project import Project
    from closeout.workflows.exporting import export_file

    opened = Project.find().mission(mission)
    counts = export_file(opened, file, [kind] if kind else [], notes=notes)
    if notes and any(record.notes for name in counts for record in opened.section(name).values()):
        note("The file holds internal notes. For a customer, add --no-notes.")
    if as_json:
        print_json({"file": file.as_posix(), "records": counts})
    else:
        echo(f"Wrote {file.as_posix()}: " + ", ".join(f"{k} {n:,}" for k, n in counts.items()))
