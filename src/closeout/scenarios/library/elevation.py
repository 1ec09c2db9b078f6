"""A step for where a mode's guidance points a body axis, over spans too long to simulate."""

from __future__ import annotations

import math

from closeout.records.errors import InputError, did_you_mean
from closeout.records.models._attitude import FACES
from closeout.scenarios.library.simulation import chosen_case
from closeout.scenarios.steps import Worksheet, when


@when(
    'its "{face}" axis follows the target of the mode "{mode}" for "{span}", below "{altitude}"',
    example='When its "-z" axis follows the target of the mode "beacon" for "mission_length", '
    'below "relay_altitude"',
)
def follow_target(sheet: Worksheet, face: str, mode: str, span: str, altitude: str) -> None:
    """Takes the attitude that the case's mode commands, with no dynamics. Records the axis's
    "mean elevation" and "lowest elevation", and the "share above the horizontal"."""
    from closeout.studies.elevation import follow_mode
    from closeout.studies.plots.elevation import elevation_figure

    simulation = chosen_case(sheet)
    modes = simulation.record.modes
    if mode not in modes:
        remedy = did_you_mean(mode, modes) + "Name one under `modes`."
        raise InputError(f"the case has no mode `{mode}`", remedy)
    if face not in FACES:
        raise InputError(f"`{face}` is no body axis", f"Write one of {', '.join(FACES)}.")
    duration, ceiling = sheet.evaluate(span), sheet.evaluate(altitude)
    varied, left_out = follow_mode(sheet.ledger, simulation, mode, FACES[face], duration, ceiling)
    angles_rad = varied.nominal.elevation_rad
    # Equal steps do better than chance, so the error of a random sample bounds theirs.
    sampling_deg = math.degrees(angles_rad.std()) / len(angles_rad) ** 0.5
    mean = varied.quantity(lambda found: found.elevation_rad.mean(), "rad")
    lowest = varied.quantity(lambda found: found.elevation_rad.min(), "rad")
    share = varied.quantity(lambda found: 100 * (found.elevation_rad > 0).mean(), "%")
    sheet.record("mean elevation", mean, "deg", uncertainty=sampling_deg)
    sheet.record("lowest elevation", lowest, "deg")
    sheet.record("share above the horizontal", share)
    sheet.method(
        f'The elevation of the {face} axis is taken as the mode "{mode}" commands it, '
        f"at equal steps over {duration.to('day'):.4g} days. The {len(angles_rad):,} samples below "
        f"{ceiling.to('km'):g} km count. The uncertainty is that of the sampling and the inputs."
    )
    sheet.assume("The spacecraft holds that attitude exactly. Whether it can is not examined here.")
    if left_out:
        sheet.assume(f"The campaign disperses {', '.join(left_out)}. Here each is as written.")
    sheet.figure(f"The commanded elevation of the {face} axis", elevation_figure(varied.nominal))
