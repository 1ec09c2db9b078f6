"""`closeout report`."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, print_json, warn

if TYPE_CHECKING:
    from closeout.documents.provider.filling import Filling

PANEL = "Documents"
_LISTED_WARNINGS = 20


def _option(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help, show_default=False)


def command(
    mission: MissionOption = None,
    documents: Annotated[
        list[str] | None,
        _option(
            "--doc",
            "NAME",
            "compliance-matrix, vcd, requirements, verification-plan, traceability, protocol, "
            "analysis-report, nonconformance, deviation, waiver, or one of your own. "
            "May be repeated. All by default.",
        ),
    ] = None,
    formats: Annotated[
        list[str] | None,
        _option(
            "--format", "F", "pdf (the default), docx, xlsx, html, md or all. May be repeated."
        ),
    ] = None,
    only: Annotated[
        list[str] | None,
        _option(
            "--only",
            "SET",
            "Only these requirements: a set, an ID, or a pattern with *. May be repeated.",
        ),
    ] = None,
    keys: Annotated[
        list[str] | None,
        _option(
            "--id",
            "ID",
            "Only the document of this test, feature, nonconformance or waiver. May be repeated.",
        ),
    ] = None,
    codes: Annotated[
        list[str] | None,
        _option(
            "--code",
            "VERDICT=CODE",
            "Print another status code, as in non-compliant=N. May be repeated.",
        ),
    ] = None,
    blank: Annotated[bool, typer.Option("--blank", help="Write empty forms.")] = False,
    pack: Annotated[
        bool, typer.Option("--pack", help="Zip the documents, with a manifest of checksums.")
    ] = False,
    since: Annotated[
        str | None, _option("--since", "REV", "Add a change record, against this git revision.")
    ] = None,
    into: Annotated[
        Path | None, _option("--into", "FILE", "Fill a copy of the provider's XLSX workbook.")
    ] = None,
    sheet: Annotated[
        str | None, _option("--sheet", "NAME", "With --into: the one sheet to fill.")
    ] = None,
    header_row: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="With --into: the row of column titles.")
    ] = None,
    id_column: Annotated[
        str | None, _option("--id-column", "COLUMN", "With --into: its title or its letter.")
    ] = None,
    compliance_column: Annotated[
        str | None, _option("--compliance-column", "COLUMN", "With --into: its title or letter.")
    ] = None,
    remarks_column: Annotated[
        str | None, _option("--remarks-column", "COLUMN", "With --into: its title or its letter.")
    ] = None,
    id_prefix: Annotated[
        str,
        _option("--id-prefix", "TEXT", "With --into: what your IDs have before the provider's."),
    ] = "",
    as_json: JsonOption = False,
) -> None:
    """Write review documents, or fill in a launch provider's workbook.

    Files go to generated/MISSION/. If anything changed since the last `verify`, the scenarios run
    again first, so a document never shows an old verdict.
    """
    from closeout.documents.provider.columns import Hints
    from closeout.records.errors import InputError
    from closeout.records.project import Project
    from closeout.workflows.report import Request, fill_workbook, write_documents

    request = Request(
        documents or (), formats or (), keys or (), only or (), codes or (), blank, pack, since
    )
    hints = Hints(sheet, header_row, id_column, compliance_column, remarks_column, id_prefix)
    if into is None and hints != Hints():
        raise InputError("options for a provider's workbook need one", "Add --into FILE.xlsx.")
    project = Project.find()
    if into is not None:
        path, filling = fill_workbook(project.mission(mission), into, hints, request)
        _print_filling(path.relative_to(project.root).as_posix(), filling, as_json)
        return
    missions = [project.mission(mission)] if only or keys else project.missions(mission)
    paths = [path for chosen in missions for path in write_documents(chosen, request)]
    _print_files([path.relative_to(project.root) for path in paths], as_json)


def _print_files(paths: list[Path], as_json: bool) -> None:
    if as_json:
        print_json({"files": [path.as_posix() for path in paths]})
        return
    if not paths:
        echo("Nothing to write: there is no record that this document would be about.")
    folders = Counter(path.parent for path in paths)
    for line in dict.fromkeys(
        f"{path.parent.as_posix()}/ ({folders[path.parent]} files)"
        if len(path.parts) > 3 and folders[path.parent] > 5
        else path.as_posix()
        for path in paths
    ):
        echo(f"Wrote {line}")


def _print_filling(file: str, filling: Filling, as_json: bool) -> None:
    from closeout.records.errors import counted

    for warning in filling.warnings[:_LISTED_WARNINGS]:
        warn(warning)
    if len(filling.warnings) > _LISTED_WARNINGS:
        warn(f"and {len(filling.warnings) - _LISTED_WARNINGS} more; --json lists them all")
    if as_json:
        print_json({"files": [file], **vars(filling)})
        return
    echo(f"Wrote {file}, with {counted(len(filling.filled), 'requirement')} filled in")
    for columns in filling.columns:
        echo(f"  {columns}")
    for side, ids in (("workbook", filling.only_in_workbook), ("project", filling.only_in_project)):
        echo(f"Only in the {side} ({len(ids)}): {', '.join(ids) or 'none'}")
    if ids := filling.figures_differ:
        echo(f"With other figures in the workbook ({len(ids)}): {', '.join(ids)}")
