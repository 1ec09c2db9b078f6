from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from closeout.cli import optics
from closeout.cli.common import JsonOption, MissionOption, echo

if TYPE_CHECKING:
    from closeout.analysis.environment import TleOrbit

PANEL = "Analysis"
app = typer.Typer(
    help="Design a sun-synchronous orbit, fit a TLE, or search a launch window.",
    no_args_is_help=True,
)

_Epoch = Annotated[str, typer.Option(metavar="UTC", help="Such as 2026-03-29T12:00Z.")]
_Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the TLE to this file.")]


@app.command()
def design(
    epoch: _Epoch,
    altitude: Annotated[
        str | None, typer.Option(metavar="Q", help='Above the equator, such as "510 km".')
    ] = None,
    semi_major_axis: Annotated[
        str | None, typer.Option(metavar="Q", help="In place of --altitude.")
    ] = None,
    node_time: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="The ascending node's mean local time.")
    ] = None,
    raan: Annotated[
        float | None, typer.Option(metavar="DEG", help="In place of --node-time.")
    ] = None,
    inclination: Annotated[
        float | None, typer.Option(metavar="DEG", help="The default is the sun-synchronous one.")
    ] = None,
    eccentricity: Annotated[float, typer.Option(metavar="E", help="The mean one.")] = 0.0,
    out: _Out = None,
    as_json: JsonOption = False,
) -> None:
    """Give the elements and TLE of an orbit, at its ascending node."""
    import math

    from closeout.analysis.environment import EARTH_RADIUS_M
    from closeout.studies.optics.orbit_design import design_tle, node_time_s

    optics.exactly_one(altitude=altitude, semi_major_axis=semi_major_axis)
    optics.exactly_one(node_time=node_time, raan=raan)
    if altitude is None:
        axis_m = optics.quantity("--semi-major-axis", semi_major_axis or "", "m")
    else:
        axis_m = EARTH_RADIUS_M + optics.quantity("--altitude", altitude, "m")
    orbit = design_tle(
        optics.moment("--epoch", epoch),
        axis_m,
        eccentricity,
        inclination_rad=None if inclination is None else math.radians(inclination),
        raan_rad=math.radians(raan or 0.0),
        local_time_s=None if node_time is None else node_time_s(node_time),
    )
    _show(orbit, out, as_json)


@app.command()
def fit(
    epoch: _Epoch,
    position: Annotated[str, typer.Option(metavar="X,Y,Z", help="In km.")],
    velocity: Annotated[str, typer.Option(metavar="X,Y,Z", help="In km/s.")],
    frame: Annotated[
        Literal["GCRS", "TEME", "ECEF"],
        typer.Option(case_sensitive=False, help="The state's frame. GCRS serves for J2000."),
    ],
    time_scale: optics.ScaleOption = "UTC",
    out: _Out = None,
    as_json: JsonOption = False,
) -> None:
    """Fit a TLE to one state, such as a launcher's at separation. Its drag term is zero."""
    from closeout.studies.optics.orbit_design import tle_through

    orbit = tle_through(
        optics.moment("--epoch", epoch, time_scale),
        1e3 * optics.numbers("--position", position, 3),
        1e3 * optics.numbers("--velocity", velocity, 3),
        frame,
    )
    _show(orbit, out, as_json)


@app.command()
def elements(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="TLEs or OMMs.")],
    satellite: optics.SatelliteOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show the mean and osculating elements of a file's newest element set."""
    from closeout.analysis.environment import TleOrbit
    from closeout.records.tle import read_element_sets, sets_of

    newest = max(sets_of(read_element_sets(file), satellite), key=lambda each: each.epoch)
    _show(TleOrbit(*newest.lines()), None, as_json)


@app.command()
def window(
    source: optics.SourceArgument = None,
    name: optics.NameOption = None,
    mission: MissionOption = None,
    plot: optics.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """Count passes against the node's local time, for a record under `launch_windows`."""
    from closeout.studies.optics.passes import search_window, summarise_window
    from closeout.workflows.sources import open_record

    results = search_window(*open_record("launch_windows", source, mission, name))
    if plot:
        from closeout.studies.plots.passes import window_figure

        optics.save_plot(window_figure(results), plot)
    optics.show(summarise_window(results), as_json)


def _show(orbit: "TleOrbit", out: Path | None, as_json: bool) -> None:
    from closeout.records.files import write_atomically
    from closeout.studies.optics.orbit_design import summarise_orbit

    summary, lines = summarise_orbit(orbit), f"{orbit.line1}\n{orbit.line2}"
    if out:
        write_atomically(out, lines + "\n")
    optics.show(summary, as_json)
    if not as_json:
        echo(f"\n{lines}")
