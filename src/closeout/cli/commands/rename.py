"""`closeout rename`."""

from typing import Annotated

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, print_json

PANEL = "Requirements"


def command(
    old: Annotated[str, typer.Argument(metavar="OLD", help="The ID of any record.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="An ID that is not in use.")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show it, and write nothing.")] = False,
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Change an ID in every record, tag and approval.

    All files change or none does, and no approval reopens. Prose and comments are left alone.
    """
    from closeout.records.project import Project
    from closeout.workflows.rename import mission_with, rename

    renamed = rename(mission_with(Project.find(), old, mission), old, new, dry_run=dry_run)
    if as_json:
        mentions = [place._asdict() for place in renamed.mentions]
        print_json({"written": not dry_run, "files": renamed.files, "mentions": mentions})
        return
    echo(f"{'Would rename' if dry_run else 'Renamed'} {old} to {new} in:")
    echo("\n".join(f"  {file}" for file in renamed.files))
    if renamed.mentions:
        echo(f"Prose, comments or Python still say {old} at:")
        echo("\n".join(f"  {place}" for place in renamed.mentions))
