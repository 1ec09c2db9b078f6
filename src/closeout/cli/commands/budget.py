from pathlib import Path
from typing import Annotated

import typer

from closeout.cli.common import JsonOption, echo, print_json, print_table, warn

PANEL = "Analysis"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A YAML file of budgets.")],
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="Evaluate this budget alone.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="PNG", help="Draw one budget into this file.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Evaluate uncertainty budgets (GUM) and pointing budgets (ECSS).

    An uncertainty budget is checked by Monte Carlo. The file need not be in a project.
    """
    from closeout.studies.budgets import tables
    from closeout.workflows.budget import evaluate_file, save_plot

    budgets = evaluate_file(file, name)
    if plot:
        save_plot(budgets, plot)
    if as_json:
        print_json({"budgets": [tables.as_json(budget) for budget in budgets]})
    else:
        for table in (table for budget in budgets for table in tables.tables(budget)):
            print_table(table.header, table.rows, title=table.title)
            echo()
    for budget in budgets:
        for warning in budget.warnings:
            warn(f"{budget.name}: {warning}")
