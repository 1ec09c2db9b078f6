"""`closeout schema`."""

from typing import Annotated, Literal

import typer

from closeout.cli.common import echo, print_json

PANEL = "Exchange"


def command(
    name: Annotated[
        Literal["records", "project"] | None,
        typer.Argument(help="Print the schema of a mission's files, or of closeout.yaml."),
    ] = None,
) -> None:
    """Write the JSON Schemas that give editors completion and inline errors.

    `init` writes them too. Run this after upgrading closeout.
    """
    from closeout.exchange.schemas import schema
    from closeout.records.project import Project
    from closeout.workflows.integrations import refresh_editor_files

    if name:
        print_json(schema(name))
    else:
        echo("\n".join(f"Wrote {file}" for file in refresh_editor_files(Project.find().root)))
