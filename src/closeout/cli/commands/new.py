"""`closeout new`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, print_json

PANEL = "Requirements"

Kind = Literal["requirement", "test", "equipment", "nonconformance", "waiver"]


def command(
    kind: Annotated[Kind, typer.Argument(help="What to add.")] = "requirement",
    prefix: Annotated[
        str | None, typer.Option(help="The ID without its number. By default, the commonest.")
    ] = None,
    title: Annotated[str | None, typer.Option(help="Its title.")] = None,
    text: Annotated[str | None, typer.Option(help="A requirement's statement.")] = None,
    parents: Annotated[
        list[str] | None, typer.Option("--parent", metavar="ID", help="A requirement's parent.")
    ] = None,
    verifies: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="A requirement that a test verifies.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="FIELD=VALUE", help="Any other field. Can be repeated."),
    ] = None,
    file: Annotated[
        Path | None, typer.Option(help="Its YAML file. By default, that of its series.")
    ] = None,
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Add a record with the next free ID."""
    from closeout.records.project import Project
    from closeout.workflows.new import add_record, parse_settings

    given = {"title": title, "text": text, "parents": parents, "verifies": verifies}
    fields = {name: value for name, value in given.items() if value} | parse_settings(
        settings or ()
    )
    section = kind if kind == "equipment" else f"{kind}s"
    key, written = add_record(Project.find().mission(mission), section, fields, prefix, file)
    if as_json:
        print_json({"id": key, "file": written})
    else:
        echo(f"Added {key} to {written}")
