import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from closeout.cli import optics
from closeout.cli.common import JsonOption, echo

if TYPE_CHECKING:
    from closeout.analysis.passes import Station

PANEL = "Analysis"


def command(
    tle: Annotated[
        Path, typer.Option(metavar="FILE", help="TLEs or OMMs. The one nearest --start is used.")
    ],
    station: Annotated[
        str, typer.Option(metavar="LAT,LON,METRES", help="North, east and height, on WGS 84.")
    ],
    start: Annotated[str, typer.Option(metavar="UTC", help="Such as 2026-03-29T12:00Z, or `now`.")],
    days: Annotated[float, typer.Option(metavar="N", help="How long to search.")],
    min_elevation: Annotated[
        float, typer.Option(metavar="DEG", help="A pass is the time spent above this.")
    ] = 0.0,
    dusk: Annotated[
        float, typer.Option(metavar="DEG", help="The station is dark with the Sun below this.")
    ] = -6.0,
    satellite: optics.SatelliteOption = None,
    time_scale: optics.ScaleOption = "UTC",
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write every figure to this file.")
    ] = None,
    plot: optics.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """List a satellite's passes over a ground station.

    Each has its times, peak elevation, least range and peak slew rate, and tells whether station
    and satellite are dark throughout. Elevations are geometric, with no refraction.
    """
    from closeout.records.files import write_atomically
    from closeout.studies.optics import passes

    site = passes.Site(_station(station), math.radians(min_elevation), math.radians(dusk))
    start_s = optics.moment("--start", start, time_scale)
    plan, warnings = passes.plan_from_file(tle, satellite, site, start_s, start_s + days * 86_400)
    summary = passes.summarise_passes(plan)
    summary.warnings += warnings
    if csv:
        write_atomically(csv, passes.passes_as_csv(summary))
    if plot:
        from closeout.studies.plots.passes import sky_figure

        optics.save_plot(sky_figure(plan), plot)
    if not (plan.passes or as_json):
        echo(f"No pass rises above {min_elevation:g}° in this span.")
    optics.show(summary, as_json)


def _station(text: str) -> "Station":
    from closeout.analysis.passes import Station
    from closeout.records.angles import parse_coordinate
    from closeout.records.errors import InputError, shortened
    from closeout.records.units import Quantity

    parts = text.split(";" if ";" in text else ",")
    with optics.reading("--station"):
        if len(parts) != 3:
            raise InputError(
                f"`{shortened(text)}` is not a latitude, a longitude and a height",
                "Write it like 40.3419,23.5060,850.",
            )
        height = Quantity.parse(parts[2])
        return Station(
            parse_coordinate(parts[0], "NS"),
            parse_coordinate(parts[1], "EW"),
            height.to("m") if height.unit.text else height.magnitude,
        )
