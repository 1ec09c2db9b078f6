from typing import Annotated, Literal

import typer

from closeout.cli import optics
from closeout.cli.common import JsonOption, MissionOption

PANEL = "Analysis"


def command(
    source: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME|FILE]",
            help="A record under `alignments`, or a YAML file with one; a table of theodolite "
            "readings; or an image of a laser spot.",
        ),
    ] = None,
    name: optics.NameOption = None,
    mission: MissionOption = None,
    angle_unit: Annotated[
        Literal["deg", "gon", "dms", "rad"] | None,
        typer.Option(case_sensitive=False, help="For a table: that of bare numbers. Default deg."),
    ] = None,
    reading_uncertainty: Annotated[
        str | None,
        typer.Option(metavar="Q", help='For a table: of one angle. Default "10 arcsec".'),
    ] = None,
    levelling_uncertainty: Annotated[
        str | None,
        typer.Option(metavar="Q", help='For a table: of the vertical. Default "10 arcsec".'),
    ] = None,
    side: Annotated[
        Literal["+x", "-x", "+y", "-y", "+z", "-z"] | None,
        typer.Option(
            case_sensitive=False,
            help="For a table: the prism face that looks the way the surfaces do. Default +z.",
        ),
    ] = None,
    saturation: Annotated[
        float | None, typer.Option(metavar="COUNTS", help="For an image: its highest count.")
    ] = None,
    plot: optics.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """Reduce an optical alignment, from theodolite readings to the flight configuration.

    Uncertainties are propagated to first order and checked by Monte Carlo. A table alone gives
    normals in the prism's frame.
    """
    from closeout.studies.optics.alignment import SpotImage
    from closeout.studies.optics.alignment_summary import summarise_alignment, summarise_spot
    from closeout.workflows.align import align

    reading_rad, levelling_rad = (
        None if text is None else optics.quantity(f"--{kind}-uncertainty", text, "rad")
        for kind, text in (("reading", reading_uncertainty), ("levelling", levelling_uncertainty))
    )
    found = align(source, mission, name, angle_unit, reading_rad, levelling_rad, side, saturation)
    if plot:
        from closeout.studies.plots.alignment import alignment_figure, spot_figure

        figure = spot_figure(found) if isinstance(found, SpotImage) else alignment_figure(found)
        optics.save_plot(figure, plot)
    summary = summarise_spot(found) if isinstance(found, SpotImage) else summarise_alignment(found)
    optics.show(summary, as_json)
