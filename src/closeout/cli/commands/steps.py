"""`closeout steps`."""

import textwrap
from typing import Annotated

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, print_json

PANEL = "Requirements"


def command(
    word: Annotated[str, typer.Argument(metavar="[WORD]", help="Only steps that mention it.")] = "",
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """List the steps that scenarios can use, with an example of each."""
    from closeout.workflows.steps import available_steps

    steps = [s for s in available_steps(mission) if word.lower() in " ".join(s.values()).lower()]
    if as_json:
        print_json({"steps": steps})
        return
    topic = None
    for step in steps:
        if step["topic"] != topic:
            echo("\n" * bool(topic) + step["topic"])
        topic = step["topic"]
        echo(f"  {step['example']}")
        for line in textwrap.wrap(step["help"], 94):
            echo(f"      {line}")
    if not steps:
        echo(f"No step mentions `{word}`.")
