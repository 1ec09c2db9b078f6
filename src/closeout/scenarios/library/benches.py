"""Steps for a rotating bench and for an air bearing."""

from __future__ import annotations

import math

from closeout.scenarios.library._figures import ratio
from closeout.scenarios.steps import Worksheet, when


@when(
    'the bench rates in "{table}" are combined with a gear tolerance of "{tolerance}"',
    example='When the bench rates in "rates.csv" are combined with a gear tolerance of "cog_error"',
)
def combine_bench_rates(sheet: Worksheet, table: str, tolerance: str) -> None:
    """Reads the columns `rate`, and `deviation` and `count` or else `type A` (at 95 %). Records
    "top rate", and the range of the expanded "rate uncertainty"."""
    from closeout.studies.logs import read_showing_progress
    from closeout.studies.plots.benches import rate_bench_figure
    from closeout.studies.rate_bench import bench_rates
    from closeout.studies.variations import vary_quantities

    log = read_showing_progress(sheet.data_file(table), table)
    varied = vary_quantities(lambda share: bench_rates(log, share.to("")), ratio(sheet, tolerance))
    rates, used = varied.nominal
    top = max(rates, key=lambda rate: abs(rate.value))
    doubt = varied.quantity(lambda found: found[0][rates.index(top)].uncertainty, "rad/s")
    spread_deg_s = math.hypot(doubt.to("deg/s"), doubt.uncertainty("deg/s"))
    sheet.record("top rate", math.degrees(abs(top.value)), "deg/s", uncertainty=spread_deg_s)
    sheet.record_range(
        "rate uncertainty",
        varied.quantity(lambda found: min(rate.expanded for rate in found[0]), "rad/s"),
        varied.quantity(lambda found: max(rate.expanded for rate in found[0]), "rad/s"),
        "deg/s",
    )
    sheet.method(
        "Type A is the scatter of the mean reading. Type B is the rate times the gear's tolerance, "
        "as a rectangular distribution. They add in quadrature, and k = 1.96 gives 95 %."
    )
    sheet.assume("Successive readings are independent. If they are not, type A is too small.")
    for note in used.notes():
        sheet.assume(f"In {table}, {note}.")
    read = used.find("rate"), used.find("type A")
    others = [column for column in used.columns if column not in read and column.kind == "number"]
    rows = []
    for row, rate in enumerate(rates):
        parts = (
            abs(part.uncertainty) * rate.coverage_factor for part in rate.contributions.values()
        )
        computed = (f"{math.degrees(value):.3f}" for value in (*parts, rate.expanded))
        rows.append([math.degrees(rate.value), *computed, *(c.values[row] for c in others)])
    header = [f"{name} (deg/s)" for name in ("Rate", "Type A", "Type B", "Combined")]
    title = "The bench's expanded uncertainty, at 95 %"
    sheet.table(title, [*header, *(column.header or column.name for column in others)], rows)
    sheet.figure(title, rate_bench_figure(rates))


@when(
    'the bearing trial "{name}" is reduced', example='When the bearing trial "detumble" is reduced'
)
def reduce_trial(sheet: Worksheet, name: str) -> None:
    """Records the "deceleration" that the coils add to that of a free spin."""
    from closeout.studies.air_bearing import trial_braking

    braking, notes = trial_braking(sheet.ledger, name)
    sheet.record("deceleration", braking, "deg/s^2")
    sheet.method("The braking is the deceleration of the driven spin less that of the free one.")
    for note in notes:
        sheet.assume(note)


@when(
    'the bearing trial "{name}" slows "{start}" to "{end}" in the orbit "{orbit}" '
    'at a duty of "{duty}"',
    example='When the bearing trial "detumble" slows "tumble_rate" to "calm_rate" in the orbit '
    '"design" at a duty of "coil_duty"',
)
def scale_trial(sheet: Worksheet, name: str, start: str, end: str, orbit: str, duty: str) -> None:
    """Scales the trial's braking by field strength and duty. Records "orbits to detumble", "time
    to detumble", "rate removed per orbit" and "time on the bearing"."""
    from closeout.studies import air_bearing
    from closeout.studies.plots.benches import scaled_trial_figure

    figures = ratio(sheet, duty), sheet.evaluate(start), sheet.evaluate(end)
    scaled = air_bearing.scale_trial(sheet.ledger, name, orbit, *figures)
    sheet.record("orbits to detumble", scaled.orbits_needed)
    sheet.record("time to detumble", scaled.time_needed, "h")
    sheet.record("rate removed per orbit", scaled.removed_per_orbit, "deg/s")
    sheet.record("time on the bearing", scaled.trial_time, "min")
    sheet.method(
        "The trial's braking is scaled by the IGRF-14 field's strength over the trial's, and by "
        "the duty over the trial's, then integrated along the orbit from its epoch."
    )
    sheet.assume(
        "The inertia about the tumble's axis is that of the unit and stand on the bearing."
    )
    sheet.assume("The field lies across the spin as in the trial, and the duty stays as it slows.")
    for note in scaled.notes:
        sheet.assume(note)
    sheet.figure("The trial's braking, scaled to the orbit", scaled_trial_figure(scaled))
