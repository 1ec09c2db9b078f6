"""Steps for a mirror's spiral and a grid of tracking vectors."""

import math

from closeout.records.errors import InputError
from closeout.scenarios.library._optics import attach, record_angle
from closeout.scenarios.steps import Worksheet, when


@when('the spiral "{name}" is scanned', example='When the spiral "beam_search" is scanned')
def scan_spiral(sheet: Worksheet, name: str) -> None:
    """Records the "coverage" of its disc, and the "dwell time" on each point."""
    from closeout.studies.optics.searches import load_spiral, summarise_spiral
    from closeout.studies.plots.searches import spiral_figure
    from closeout.studies.variations import vary

    spiral = sheet.state["spiral"] = vary(sheet.ledger, lambda ledger: load_spiral(ledger, name))
    sheet.record("coverage", spiral.quantity(lambda each: 100 * each.coverage(), "%"))
    sheet.record("dwell time", spiral.quantity(lambda each: each.dwell_s, "s"), "ms")
    sheet.assume("The beam is detected within half its width, and nothing jitters.")
    attach(sheet, summarise_spiral(spiral.nominal))
    sheet.figure("The spiral", spiral_figure(spiral.nominal))


@when(
    'the beam is detected "{time}" into the spiral',
    example='When the beam is detected "detection_time" into the spiral',
)
def detect_beam(sheet: Worksheet, time: str) -> None:
    """Records "offset x", "offset y" and "offset uncertainty". The time's uncertainty counts."""
    if "spiral" not in sheet.state:
        raise InputError("there is no spiral", 'Begin with `When the spiral "NAME" is scanned`.')
    detected, spiral = sheet.evaluate(time), sheet.state["spiral"]
    time_s = detected.to("s")
    offset, own_rad = spiral.nominal.offset_at(time_s, detected.uncertainty("s"))
    moved = spiral.quantity(lambda each: math.dist(each.offset_at(time_s)[0], offset), "rad")
    uncertainty = math.hypot(own_rad, moved.uncertainty("rad"))
    for axis, angle in zip("xy", offset, strict=True):
        record_angle(sheet, f"offset {axis}", angle, "urad", uncertainty)
    record_angle(sheet, "offset uncertainty", uncertainty, "urad")


@when('the search grid "{name}" is planned', example='When the search grid "lost" is planned')
def plan_search_grid(sheet: Worksheet, name: str) -> None:
    """Records the "coverage" of the possible misalignments, and the "expected passes"."""
    from closeout.studies.optics.searches import plan_grid, summarise_grid
    from closeout.studies.plots.searches import grid_figure
    from closeout.studies.variations import vary

    grids = vary(sheet.ledger, lambda ledger: plan_grid(ledger, name))
    search = grids.nominal
    sheet.record("coverage", grids.quantity(lambda each: 100 * each.coverage, "%"))
    sheet.record("expected passes", grids.quantity(lambda each: each.expected_passes))
    sheet.method("One vector is tried in each pass, nearest first, against a normal misalignment.")
    attach(sheet, summarise_grid(search))
    sheet.figure("The grid, and the chance of having found the beacon", grid_figure(search))
