"""`closeout estimate`."""

import math
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from closeout.cli.common import JsonOption, echo, print_json, print_table, warn

PANEL = "Analysis"


def _quantity(text: str) -> Any:
    return typer.Option(metavar="Q", help=text)


def command(
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A CSV, TSV or XLSX log.")],
    out: Annotated[Path, typer.Option(metavar="CSV", help="Where to write the estimates.")],
    kind: Annotated[
        Literal["mekf", "ukf"],
        typer.Option("--filter", case_sensitive=False, help="The extended or unscented filter."),
    ] = "mekf",
    gyro_noise: Annotated[
        str | None, _quantity('The rate noise density, as "0.002 deg/s/Hz**0.5".')
    ] = None,
    gyro_walk: Annotated[
        str | None, _quantity('The density of the bias\'s random walk, as "1e-5 deg/s**1.5".')
    ] = None,
    gyro_bias: Annotated[
        str | None, _quantity('The standard deviation of the bias at the start, as "0.5 deg/s".')
    ] = None,
    gyro_scale: Annotated[
        str | None, _quantity('The gyro\'s scale and alignment error, as "0.1 %".')
    ] = None,
    mag_noise: Annotated[
        str | None, _quantity('The noise of a sample on each axis, as "200 nT" or as an angle.')
    ] = None,
    sun_noise: Annotated[
        str | None, _quantity('The noise of a sample about each axis, as "0.1 deg".')
    ] = None,
    gyro_unit: Annotated[
        str, typer.Option(metavar="U", help="The gyro's unit, where the header states none.")
    ] = "rad/s",
    mag_unit: Annotated[
        str, typer.Option(metavar="U", help="The field's unit, where the header states none.")
    ] = "T",
    plot: Annotated[
        Path | None, typer.Option(metavar="PNG", help="Also draw the estimates.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Replay a sensor log through an attitude filter.

    The log has the columns time, gyro_x|y|z, mag_x|y|z with mag_ref_x|y|z, and sun_x|y|z with
    sun_ref_x|y|z. An empty cell is no measurement. A noise that is not given is that of a small
    MEMS sensor, or the log's own scatter where that is larger.
    """
    from closeout.studies.replay import (
        StatedNoise,
        check_outputs,
        read_sensor_log,
        replay_log,
        write_replay,
    )

    noise = StatedNoise(
        gyro_noise=gyro_noise,
        gyro_walk=gyro_walk,
        gyro_bias=gyro_bias,
        gyro_scale=gyro_scale,
        mag_noise=mag_noise,
        sun_noise=sun_noise,
    )
    check_outputs(log, out, plot)
    replay = replay_log(read_sensor_log(log, gyro_unit=gyro_unit, mag_unit=mag_unit), kind, noise)
    write_replay(replay, out, plot)
    summary = replay.summary()
    for warning in summary["warnings"]:
        warn(warning)
    if as_json:
        print_json(summary)
    else:
        _print_summary(summary)
        echo(f"\nWrote {out}" + (f" and {plot}" if plot else ""))


def _print_summary(summary: dict[str, Any]) -> None:
    echo(f"{summary['filter'].upper()}, {summary['samples']:,} rows, {summary['duration_s']:g} s\n")
    print_table(
        ["Noise", "Value", "Origin"],
        [[name.replace("_", " "), *noise.values()] for name, noise in summary["noise"].items()],
    )
    echo()
    print_table(
        ["Sensor", "Used", "Rejected", "Starts", "No sample"],
        [
            [name, *(f"{n:,}" for n in counts.values())]
            for name, counts in summary["sensors"].items()
        ],
    )
    echo()
    rows = {
        "attitude σ (deg)": "attitude_sd_rad",
        "bias (deg/s)": "bias_rad_s",
        "bias σ (deg/s)": "bias_sd_rad_s",
    }
    print_table(
        ["At the end", "x", "y", "z"],
        [
            [label, *(f"{math.degrees(value):.4g}" for value in summary["final"][key])]
            for label, key in rows.items()
        ],
    )
