"""`closeout list`."""

from typing import Annotated, Any

import typer

from closeout.cli.common import JsonOption, MissionOption, note, print_json, print_table

PANEL = "Requirements"

_TITLE_WIDTH = 60


def command(
    mission: MissionOption = None,
    tests: Annotated[bool, typer.Option("--tests", help="List the plan's entries.")] = False,
    only_open: Annotated[bool, typer.Option("--open", help="Leave out what is closed.")] = False,
    as_json: JsonOption = False,
) -> None:
    """List the requirements, with their verdicts.

    It runs no scenario: it uses each one's last run, if the project has not changed since.
    """
    from closeout.records.errors import shortened
    from closeout.records.project import Project
    from closeout.workflows.lookup import listing

    missions = Project.find().missions(mission)
    listings = [listing(each) for each in missions]
    for found in listings if only_open else ():
        found["requirements"] = [r for r in found["requirements"] if r["status"] != "closed"]
    if as_json:
        print_json({key: [r for found in listings for r in found[key]] for key in listings[0]})
        return

    def title(record: dict[str, Any]) -> str:
        return shortened(record["title"] or record.get("text", ""), _TITLE_WIDTH)

    for each, found in zip(missions, listings, strict=True):
        heading = each.name if len(missions) > 1 else ""
        own = [record for record in found["requirements"] if not record["external"]]
        if tests:
            keys = ("id", "method", "model", "status", "date")
            rows = ([*(t[key] or "" for key in keys), title(t)] for t in found["tests"])
            print_table(("ID", "Method", "Model", "Status", "Date", "Title"), rows, title=heading)
            continue
        rows = ([r["id"], r["compliance"] or "?", r["status"] or "?", title(r)] for r in own)
        print_table(("ID", "Compliance", "Status", "Title"), rows, title=heading)
        if any(record["compliance"] is None for record in own):
            note("? needs a scenario to be run: `closeout show ID` or `closeout verify` does that")
