"""`closeout show`."""

from typing import Annotated

import typer

from closeout.cli.common import JsonOption, MissionOption, note, print_json

PANEL = "Requirements"


def command(
    key: Annotated[str, typer.Argument(metavar="ID", help="A record's ID, or a parameter's name.")],
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show one record: for a requirement its links, evidence, margins and why it is open."""
    from closeout.cli.detail import print_record, print_requirement
    from closeout.records.project import Project
    from closeout.workflows.lookup import look_up

    found = look_up(Project.find(), mission, key)
    if as_json:
        print_json(found.as_json())
    elif found.row:
        print_requirement(found.graph, found.graph.mission.requirements[key], found.row)
    else:
        print_record(key, found.record)
    for error in found.errors:
        note(error)
    raise typer.Exit(int(bool(found.errors)))
