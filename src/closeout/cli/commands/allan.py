from pathlib import Path
from typing import Annotated

import typer

from closeout.cli.common import JsonOption, echo, note, print_json, print_table, warn

PANEL = "Analysis"


def command(
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A log of a sensor at rest.")],
    rate: Annotated[
        float | None,
        typer.Option(metavar="HZ", help="The sample rate, if the log does not tell it."),
    ] = None,
    columns: Annotated[
        str | None, typer.Option(metavar="X,Y,Z", help="Names or numbers; by default all.")
    ] = None,
    time: Annotated[str | None, typer.Option(metavar="COLUMN", help="The times.")] = None,
    unit: Annotated[
        str | None, typer.Option(metavar="U", help="The readings' unit, if no header gives it.")
    ] = None,
    counts_per_unit: Annotated[
        float, typer.Option(metavar="N", help="For raw counts: how many make one --unit.")
    ] = 1.0,
    start: Annotated[float, typer.Option(metavar="S", help="Skip this many seconds.")] = 0.0,
    end: Annotated[float | None, typer.Option(metavar="S", help="Stop at this time.")] = None,
    confidence: Annotated[
        float, typer.Option(metavar="P", help="That of the bounds, from 0 to 1.")
    ] = 0.95,
    plot: Annotated[Path | None, typer.Option(metavar="PNG", help="Draw the curves.")] = None,
    save: Annotated[
        Path | None, typer.Option(metavar="YAML", help="Write the terms as parameters.")
    ] = None,
    name: Annotated[
        str, typer.Option("--name", metavar="PREFIX", help="The start of their names: gyro, say.")
    ] = "",
    basis: Annotated[
        str, typer.Option("--basis", metavar="BASIS", help="Theirs: synthetic, for a made-up log.")
    ] = "measured",
    as_json: JsonOption = False,
) -> None:
    """Find a sensor's random walk, bias instability and rate random walk.

    They are fitted to the overlapping Allan deviation. A term that the log is too short to show
    is given as an upper bound.
    """
    from closeout.studies.allan import study_noise
    from closeout.studies.logs import read_showing_progress
    from closeout.workflows.allan import filter_options, save_plot, save_terms

    samples = read_showing_progress(log, log.as_posix())
    study = study_noise(
        samples,
        rate_hz=rate,
        columns=columns,
        time=time,
        unit=unit,
        counts_per_unit=counts_per_unit,
        start_s=start,
        end_s=end,
        confidence=confidence,
    )
    if save:
        note(f"Saved {', '.join(save_terms(study, samples, save, name, basis))} in {save}")
    if plot:
        save_plot(study, plot)
    if as_json:
        print_json(study.as_json())
    else:
        for table in study.tables():
            print_table(table.header, table.rows, title=table.title)
            echo()
        if options := filter_options(study):
            echo(f"For `closeout estimate`, from the worst axis: {options}")
    for warning in study.warnings:
        warn(warning)
