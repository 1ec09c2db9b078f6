from typing import Annotated

import typer

from closeout.cli import optics
from closeout.cli.common import JsonOption, MissionOption

PANEL = "Analysis"


def command(
    source: optics.SourceArgument = None,
    runs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="In place of the case's own number.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="S", help="In place of the case's own seed.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="J", min=1, help="How many cores. The default is all.")
    ] = None,
    name: optics.NameOption = None,
    mission: MissionOption = None,
    plot: optics.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compare flight configurations over a simulated optical pass.

    It flies a record under `acquisitions` by Monte Carlo, and gives each configuration's absolute
    and relative error and its probability of acquiring the beacon.
    """
    from closeout.workflows.sources import open_record

    record = open_record("acquisitions", source, mission, name)

    from closeout.studies.compiling import compiling_notice
    from closeout.studies.optics.acquisition import compare_configurations, summarise_comparison

    with compiling_notice():
        comparison = compare_configurations(*record, runs, seed, jobs)
    if plot:
        from closeout.studies.plots.acquisition import comparison_figure

        optics.save_plot(comparison_figure(comparison), plot)
    optics.show(summarise_comparison(comparison), as_json)
