"""A step for where a mode's guidance points a body axis, over spans too long to simulate."""

from __future__ import annotations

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
    import numpy as np

    from closeout.analysis.elevation import commanded_elevation
    from closeout.studies.plots.elevation import elevation_figure

    case = chosen_case(sheet).case()
    modes = {each.name: each for each in case.modes}
    if mode not in modes:
        remedy = did_you_mean(mode, modes) + "Name one under `modes`."
        raise InputError(f"the case has no mode `{mode}`", remedy)
    if face not in FACES:
        raise InputError(f"`{face}` is no body axis", f"Write one of {', '.join(FACES)}.")
    duration, ceiling = sheet.evaluate(span), sheet.evaluate(altitude)
    samples = commanded_elevation(
        modes[mode].guidance,
        np.array(FACES[face], float),
        case.orbit,
        case.start_utc_s,
        duration.to("s"),
        ceiling.to("m"),
    )
    degrees = np.degrees(samples.elevation_rad)
    # Equal steps do better than chance, so the error of a random sample bounds theirs.
    sampling = degrees.std() / len(degrees) ** 0.5
    sheet.record("mean elevation", degrees.mean(), "deg", uncertainty=sampling)
    sheet.record("lowest elevation", degrees.min(), "deg")
    sheet.record("share above the horizontal", 100 * (degrees > 0).mean(), "%")
    sheet.method(
        f'The elevation of the {face} axis is taken as the mode "{mode}" commands it, '
        f"at equal steps over {duration.to('day'):.4g} days. The {len(degrees):,} samples below "
        f"{ceiling.to('km'):g} km count. The uncertainty is that of the sampling alone."
    )
    sheet.assume("The spacecraft holds that attitude exactly. Whether it can is not examined here.")
    sheet.figure(f"The commanded elevation of the {face} axis", elevation_figure(samples))
