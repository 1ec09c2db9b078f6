"""Steps for a mirror's spiral and a grid of tracking vectors."""

from closeout.records.errors import InputError
from closeout.scenarios.library._optics import attach, record_angle
from closeout.scenarios.steps import Worksheet, when


@when('the spiral "{name}" is scanned', example='When the spiral "beam_search" is scanned')
def scan_spiral(sheet: Worksheet, name: str) -> None:
    """Records the "coverage" of its disc, and the "dwell time" on each point."""
    from closeout.studies.optics.searches import load_spiral, summarise_spiral
    from closeout.studies.plots.searches import spiral_figure

    spiral = sheet.state["spiral"] = load_spiral(sheet.ledger, name)
    summary = summarise_spiral(spiral)
    sheet.record("coverage", 100 * summary.json["coverage"], "%")
    sheet.record("dwell time", 1e3 * spiral.dwell_s, "ms")
    sheet.assume("The beam is detected within half its width, and nothing jitters.")
    attach(sheet, summary)
    sheet.figure("The spiral", spiral_figure(spiral))


@when(
    'the beam is detected "{time}" into the spiral',
    example='When the beam is detected "detection_time" into the spiral',
)
def detect_beam(sheet: Worksheet, time: str) -> None:
    """Records "offset x", "offset y" and "offset uncertainty". The time's uncertainty counts."""
    if "spiral" not in sheet.state:
        raise InputError("there is no spiral", 'Begin with `When the spiral "NAME" is scanned`.')
    detected = sheet.evaluate(time)
    offset, uncertainty = sheet.state["spiral"].offset_at(
        detected.to("s"), detected.uncertainty("s")
    )
    for axis, angle in zip("xy", offset, strict=True):
        record_angle(sheet, f"offset {axis}", angle, "urad", uncertainty)
    record_angle(sheet, "offset uncertainty", uncertainty, "urad")


@when('the search grid "{name}" is planned', example='When the search grid "lost" is planned')
def plan_search_grid(sheet: Worksheet, name: str) -> None:
    """Records the "coverage" of the possible misalignments, and the "expected passes"."""
    from closeout.studies.optics.searches import plan_grid, summarise_grid
    from closeout.studies.plots.searches import grid_figure

    search = plan_grid(sheet.ledger, name)
    sheet.record("coverage", 100 * search.coverage, "%")
    sheet.record("expected passes", search.expected_passes)
    sheet.method("One vector is tried in each pass, nearest first, against a normal misalignment.")
    attach(sheet, summarise_grid(search))
    sheet.figure("The grid, and the chance of having found the beacon", grid_figure(search))
