from typing import Annotated

import typer

from closeout.cli import optics
from closeout.cli.common import JsonOption, MissionOption

PANEL = "Analysis"
app = typer.Typer(
    help="Plan a mirror's spiral or a grid of tracking vectors, to find a lost beam.",
    no_args_is_help=True,
)


@app.command()
def spiral(
    source: optics.SourceArgument = None,
    detected: Annotated[
        str | None,
        typer.Option(
            metavar="Q", help='When the beam was seen, from the first scan\'s start: "12 s".'
        ),
    ] = None,
    clock_uncertainty: Annotated[
        str, typer.Option(metavar="Q", help="The standard uncertainty of that time.")
    ] = "0 s",
    name: optics.NameOption = None,
    mission: MissionOption = None,
    plot: optics.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """Give the coverage of a record under `spirals`, and the offset that a detection shows."""
    from closeout.studies.optics.searches import load_spiral, summarise_spiral
    from closeout.workflows.sources import open_record

    scan = load_spiral(*open_record("spirals", source, mission, name))
    detected_s = None if detected is None else optics.quantity("--detected", detected, "s")
    clock_s = optics.quantity("--clock-uncertainty", clock_uncertainty, "s")
    summary = summarise_spiral(scan, detected_s, clock_s)
    if plot:
        from closeout.studies.plots.searches import spiral_figure

        optics.save_plot(spiral_figure(scan, detected_s), plot)
    optics.show(summary, as_json)


@app.command()
def grid(
    source: optics.SourceArgument = None,
    name: optics.NameOption = None,
    mission: MissionOption = None,
    plot: optics.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """List the vectors of a record under `search_grids`, with coverage and expected passes."""
    from closeout.studies.optics.searches import plan_grid, summarise_grid
    from closeout.workflows.sources import open_record

    search = plan_grid(*open_record("search_grids", source, mission, name))
    if plot:
        from closeout.studies.plots.searches import grid_figure

        optics.save_plot(grid_figure(search), plot)
    optics.show(summarise_grid(search), as_json)
