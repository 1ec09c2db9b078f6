"""`closeout approve`."""

from typing import Annotated

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, print_json

PANEL = "Requirements"


def command(
    keys: Annotated[list[str], typer.Argument(metavar="ID...", help="The requirements.")],
    by: Annotated[str, typer.Option(metavar="NAME", help="Who approves.")],
    comment: Annotated[str, typer.Option(help="A note to keep with the approval.")] = "",
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Record an approval, which closes a requirement until anything under it changes.

    It refuses a requirement that cannot close, and says why.
    """
    from closeout.records.project import Project
    from closeout.workflows.approve import approve
    from closeout.workflows.lookup import mission_holding

    holder = mission_holding(Project.find(), mission, keys[0])
    paths = approve(holder, keys, by, comment)
    files = [path.relative_to(holder.root).as_posix() for path in paths]
    if as_json:
        print_json({"approved": list(dict.fromkeys(keys)), "files": files})
        return
    for key, file in zip(dict.fromkeys(keys), files, strict=True):
        echo(f"{key} is approved and closed: {file}")
    echo("Commit that, and run `closeout verify` to update the matrix.")
