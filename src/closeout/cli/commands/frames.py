from typing import Annotated

import typer

from closeout.cli import optics
from closeout.cli.common import JsonOption, MissionOption

PANEL = "Analysis"
app = typer.Typer(
    help="Convert rotations, list mountings, and turn pixels into directions.", no_args_is_help=True
)


@app.command()
def rotation(
    mounting: Annotated[
        str | None, typer.Option(metavar="YAW,PITCH,ROLL", help="3-2-1 angles in degrees.")
    ] = None,
    attitude: Annotated[
        str | None, typer.Option(metavar="ROLL,PITCH,YAW", help="2-1-3 angles in degrees.")
    ] = None,
    quaternion: Annotated[str | None, typer.Option(metavar="X,Y,Z,W", help="Scalar last.")] = None,
    matrix: Annotated[str | None, typer.Option(metavar="NINE", help="Row by row.")] = None,
    inverse: Annotated[bool, typer.Option("--inverse", help="Show the way back.")] = False,
    plot: optics.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show one rotation in every convention.

    It takes a unit's vectors to the body or, given as an attitude, the body's to the orbit frame.
    """
    import numpy as np

    from closeout.analysis.mounting import FrameRotation
    from closeout.studies.optics.frames import summarise_rotation

    optics.exactly_one(mounting=mounting, attitude=attitude, quaternion=quaternion, matrix=matrix)
    if mounting is not None:
        angles = np.radians(optics.numbers("--mounting", mounting, 3))
        turn = FrameRotation.from_mounting_angles("unit", "body", *angles)
    elif attitude is not None:
        angles = np.radians(optics.numbers("--attitude", attitude, 3))
        turn = FrameRotation.from_attitude_angles("body", "orbit", *angles)
    elif quaternion is not None:
        parts = optics.numbers("--quaternion", quaternion, 4)
        turn = FrameRotation.from_quaternion("unit", "body", parts)
    else:
        rows = optics.numbers("--matrix", matrix or "", 9).reshape(3, 3)
        turn = FrameRotation.from_matrix("unit", "body", rows)
    turn = turn.inverse() if inverse else turn
    if plot:
        from closeout.studies.plots.frames import axes_figure

        optics.save_plot(axes_figure(turn), plot)
    optics.show(summarise_rotation(turn), as_json)


@app.command()
def mountings(as_json: JsonOption = False) -> None:
    """List the 24 ways to mount a unit along the body's axes."""
    from closeout.studies.optics.frames import summarise_mountings

    optics.show(summarise_mountings(), as_json)


@app.command()
def camera(
    source: optics.SourceArgument = None,
    pixel: Annotated[
        str | None, typer.Option(metavar="X,Y", help="Give this pixel's direction.")
    ] = None,
    direction: Annotated[
        str | None, typer.Option(metavar="X,Y,Z", help="Give this body vector's pixel.")
    ] = None,
    name: optics.NameOption = None,
    mission: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show the scale and field of a record under `cameras`, and convert a pixel or a direction."""
    from closeout.studies.optics.frames import pixel_of, summarise_camera
    from closeout.studies.optics.hardware import load_camera
    from closeout.workflows.sources import open_record

    lens, to_body = load_camera(*open_record("cameras", source, mission, name))
    at = None if pixel is None else optics.numbers("--pixel", pixel, 2)
    if direction is not None:
        optics.exactly_one(pixel=pixel, direction=direction)
        at = pixel_of(lens, to_body, optics.numbers("--direction", direction, 3))
    optics.show(summarise_camera(lens, to_body, at), as_json)
