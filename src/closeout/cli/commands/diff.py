"""`closeout diff`."""

from pathlib import Path
from typing import Annotated

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, note, print_json

PANEL = "Requirements"


def command(
    revision: Annotated[
        str, typer.Argument(metavar="REV", help="A branch, tag or commit.")
    ] = "HEAD",
    verify: Annotated[
        bool, typer.Option("--verify", help="Run both revisions, for verdicts and margins.")
    ] = False,
    merge_base: Annotated[
        bool, typer.Option("--merge-base", help="Compare with where this branch left REV.")
    ] = False,
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print a comment for a pull request.")
    ] = False,
    record: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a change record: .pdf, .docx, .xlsx, .html, .md."),
    ] = None,
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compare the working tree with a git revision, by meaning.

    It shows what changed, what that affects and which approvals reopen. Moves and reformatting
    show nothing, and the working tree is left alone.
    """
    from closeout.documents.change_formats import comment, terminal_lines
    from closeout.records.project import Project
    from closeout.workflows.diff import diff, write_change_record

    difference = diff(Project.find(), revision, mission, verify=verify, merge_base=merge_base)
    if record:
        write_change_record(difference, record)
        note(f"Wrote {record.as_posix()}")
    if as_json:
        print_json(difference.as_json())
    elif markdown:
        echo(comment(difference.comparisons, difference.base).rstrip())
    else:
        echo("\n".join(terminal_lines(difference.comparisons, difference.base)))
