from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from closeout.cli.common import JsonOption, echo, note, print_json, print_table, warn

PANEL = "Analysis"


def _option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text)


def command(
    logs: Annotated[
        list[Path],
        typer.Argument(
            metavar="LOG", help="A log. Or one for each temperature, or two for a shift."
        ),
    ],
    columns: Annotated[str | None, _option("X,Y,Z", "The sensor's, by name or number.")] = None,
    reference: Annotated[
        str | None,
        _option(
            "VALUE|COLUMN", "A magnitude, as '50 uT', or columns: `rate`, or `col4` by number."
        ),
    ] = None,
    tle: Annotated[Path | None, _option("FILE", "Fit against the IGRF along this orbit.")] = None,
    time: Annotated[str | None, _option("COLUMN", "The times.")] = None,
    unit: Annotated[str | None, _option("U", "The readings' unit, if no header gives it.")] = None,
    fit: Annotated[
        Literal["gain", "shift", "alignment", "centripetal", "sun-scan"],
        typer.Option(help="What to fit; by default the gain and bias."),
    ] = "gain",
    model: Annotated[
        Literal["full", "diagonal", "scalar"] | None,
        typer.Option(help="Six gains (the default), one for each axis, or one for all."),
    ] = None,
    samples: Annotated[
        Literal["auto", "still", "all"] | None,
        typer.Option(help="By default, motion between poses is left out if it spoils the fit."),
    ] = None,
    reference_log: Annotated[
        Path | None, _option("FILE", "The encoder's own log, if it has one.")
    ] = None,
    reference_uncertainty: Annotated[
        str | None, _option("PERCENT", "The reference's standard uncertainty.")
    ] = None,
    clock_offset: Annotated[
        str | None, _option("S", "The reference's clock less the sensor's; by default estimated.")
    ] = None,
    satellite: Annotated[str | None, _option("NAME", "Which one, if --tle holds several.")] = None,
    temperature: Annotated[
        str | None, _option("COLUMN|VALUES", "A column, or one for each log: '-20,0,20 degC'.")
    ] = None,
    at: Annotated[str | None, _option("DEGC", "Give the calibration at this temperature.")] = None,
    lever_arm: Annotated[
        str | None, _option("X,Y,Z", "Centripetal: from the centre of mass, as '0.1,0,0.05 m'.")
    ] = None,
    step: Annotated[
        str | None, _option("S", "Shift: its time from the start; by default found.")
    ] = None,
    threshold: Annotated[
        float | None, _option("N", "Scan: the value that a peak must pass.")
    ] = None,
    full_scale: Annotated[
        float | None, _option("N", "Scan: the value of a saturated pixel.")
    ] = None,
    stages: Annotated[
        Literal["gimbal", "projected"] | None,
        typer.Option(help="Scan: angles of nested stages (the default), or the Sun's α and β."),
    ] = None,
    half_angle: Annotated[
        str | None, _option("DEG", "Scan: take the error over this square.")
    ] = None,
    plot: Annotated[Path | None, _option("PNG", "Draw the result.")] = None,
    save: Annotated[Path | None, _option("YAML", "Write it as model parameters.")] = None,
    header: Annotated[Path | None, _option("FILE.h", "Write it as a C header.")] = None,
    name: Annotated[
        str | None, _option("PREFIX", "The start of the saved names.", "--name")
    ] = None,
    basis: Annotated[
        Literal["measured", "published", "assumed", "synthetic"],
        typer.Option(help="That of what is saved."),
    ] = "measured",
    as_json: JsonOption = False,
) -> None:
    """Calibrate a sensor from its log: n = G (m - b), with its uncertainty.

    The length of n is fitted to --reference, to the Earth's field along --tle, or to 1. A log whose
    motion cannot determine the fit is refused, with the motion that it lacks.

    With another --fit, --reference names the other sensor's columns (alignment), the gyro's
    (centripetal), or the two stage angles (sun-scan).
    """
    from closeout.studies.calibration import Request, Source, calibrate
    from closeout.workflows.calibration import options, saving

    prefix = saving.require_name(name) if save or header else ""
    is_value = fit == "gain" and not reference_log and options.is_value(reference)
    per_log = len(logs) > 1 and options.are_figures(temperature)
    request = Request(
        tuple(Source(path, path.as_posix()) for path in logs),
        fit,
        columns=columns,
        unit=unit,
        time=time,
        reference=options.figure("--reference", reference) if is_value else None,
        reference_columns=None if is_value else reference,
        reference_log=options.source(reference_log),
        reference_uncertainty=options.figure("--reference-uncertainty", reference_uncertainty, "%"),
        clock_offset=options.figure("--clock-offset", clock_offset, "s"),
        tle=options.source(tle),
        satellite=satellite,
        model=model,
        samples=samples,
        temperature=None if per_log else temperature,
        temperatures=options.figures("--temperature", temperature, "degC") if per_log else None,
        at=options.figure("--at", at, "degC"),
        lever_arm=options.figures("--lever-arm", lever_arm, "m"),
        step=options.figure("--step", step, "s"),
        threshold=threshold,
        full_scale=full_scale,
        stages=stages,
        half_angle=options.figure("--half-angle", half_angle, "deg"),
    )
    outcome = calibrate(request)
    saved_basis = saving.basis_of(outcome, basis)
    if plot:
        saving.save_plot(outcome, plot)
    if header:
        saving.save_header(outcome, header, prefix, saved_basis)
    if save:
        names = saving.save_as_parameters(outcome, save, prefix, saved_basis)
        note(f"Saved {', '.join(names)} in {save}, as {saved_basis}")
        if advice := saving.advice_on_bias(outcome, prefix):
            note(advice)
    if as_json:
        print_json(outcome.as_json())
    else:
        echo(outcome.title)
        for table in outcome.tables:
            echo()
            print_table(table.header, table.rows, title=table.title)
        echo()
        print_table(["Result", "Value"], outcome.results.items())
    for remark in outcome.assumptions:
        note(f"Assumed: {remark}")
    for remark in (*outcome.notes, *outcome.warnings):
        warn(remark)
