"""`closeout import`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, note, print_json

PANEL = "Exchange"


def command(
    file: Annotated[Path, typer.Argument(help="A .xlsx, .csv, .reqif or .reqifz file.")],
    columns: Annotated[
        list[str] | None,
        typer.Option(
            "--map",
            metavar="FIELD=HEADER",
            help="Fill a field from this column; with no header, from none. Can be repeated.",
        ),
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show it, and write nothing.")] = False,
    kind: Annotated[
        Literal["requirements", "tests"] | None,
        typer.Option(help="What the file lists. By default its headers tell."),
    ] = None,
    sheets: Annotated[
        list[str] | None,
        typer.Option("--sheet", metavar="NAME", help="Import this sheet alone. Can be repeated."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A CSV file's code page, such as cp1251.")
    ] = None,
    duplicates: Annotated[
        Literal["refuse", "first", "last", "suffix"],
        typer.Option(help="Of rows that share an ID: keep the first or the last, or add -2, -3."),
    ] = "refuse",
    missing_ids: Annotated[
        Literal["refuse", "skip", "generate"], typer.Option(help="For rows without an ID.")
    ] = "refuse",
    dangling: Annotated[
        Literal["external", "drop", "refuse"],
        typer.Option(help="For a link to a missing ID that is numbered like the file's own."),
    ] = "external",
    day_first: Annotated[
        bool | None,
        typer.Option("--day-first/--month-first", help="How to read a date such as 05.08.2020."),
    ] = None,
    dotted_parents: Annotated[
        bool, typer.Option("--dotted-parents", help="Make R-1.2 a child of R-1.")
    ] = False,
    external: Annotated[
        bool, typer.Option("--external", help="Another team owns these: no rows in the matrix.")
    ] = False,
    adopt_limits: Annotated[
        bool, typer.Option("--adopt-limits", help="Write the suggested limits into the records.")
    ] = False,
    update: Annotated[
        bool, typer.Option("--update", help="Update records that did not come from this file.")
    ] = False,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Let the file's links, methods and limits win.")
    ] = False,
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Import requirements or a test plan from XLSX, CSV or ReqIF.

    A new issue of a file updates its records by ID, and keeps the project's limits, links and
    comments. If the file has a fault, each row concerned is named and nothing is written.
    """
    from closeout.exchange.headers import parse_map
    from closeout.exchange.importing.summary import summary
    from closeout.records.errors import InputError
    from closeout.records.project import Project
    from closeout.workflows.importing import ImportOptions, import_file

    options = ImportOptions(
        kind=kind,
        columns=parse_map(columns or ()),
        sheets=tuple(sheets or ()),
        encoding=encoding,
        duplicates=duplicates,
        missing_ids=missing_ids,
        dangling=dangling,
        day_first=day_first,
        dotted_parents=dotted_parents,
        external=external,
        adopt_limits=adopt_limits,
        update=update,
        overwrite=overwrite,
    )
    outcome = import_file(Project.find().mission(mission), file, options, dry_run=dry_run)
    for finding in outcome.findings:
        note(finding)
    if as_json:
        print_json(outcome.as_json())
    else:
        echo("\n".join(summary(outcome, options)))
    if outcome.refused:
        raise typer.Exit(InputError.exit_code)
