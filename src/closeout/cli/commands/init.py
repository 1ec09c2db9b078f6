"""`closeout init`."""

from pathlib import Path
from typing import Annotated

import typer

from closeout.cli.common import JsonOption, echo, note, print_json

PANEL = "Requirements"


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder.")],
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help="Copy this example mission.")
    ] = None,
    mission: Annotated[
        str | None, typer.Option("--mission", "-m", metavar="NAME", help="The mission's name.")
    ] = None,
    empty: Annotated[bool, typer.Option("--empty", help="Start with no records.")] = False,
    launch_set: Annotated[
        bool, typer.Option("--launch-set", help="Add the CubeSat Design Specification's clauses.")
    ] = False,
    github: Annotated[bool, typer.Option("--github", help="Add a GitHub workflow.")] = False,
    gitlab: Annotated[bool, typer.Option("--gitlab", help="Add a GitLab job.")] = False,
    pre_commit: Annotated[
        bool, typer.Option("--pre-commit", help="Add a pre-commit hook.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Start a project that verifies at once.

    In a project that exists, it adds the launch set or the CI files. It overwrites nothing.
    """
    from closeout.workflows.init import init
    from closeout.workflows.integrations import files_for

    started = init(
        folder,
        example=example,
        mission=mission,
        empty=empty,
        launch_set=launch_set,
        extras=files_for(github, gitlab, pre_commit),
    )
    if as_json:
        print_json({"written": started.written, "kept": started.kept})
        return
    for file in started.kept:
        note(f"{file} was there already, and is left as it was")
    echo(f"Wrote {len(started.written)} files in {folder}. Go there and run `closeout verify`.")
