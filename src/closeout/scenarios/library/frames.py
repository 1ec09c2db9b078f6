"""Steps for a camera's geometry, and for mountings."""

from closeout.records.errors import InputError
from closeout.scenarios.library._optics import attach
from closeout.scenarios.steps import Worksheet, when
from closeout.studies.ledger import Ledger

_PINHOLE = "The camera is a pinhole camera with no distortion."


@when('the camera "{name}" is described', example='When the camera "beacon" is described')
def describe_camera(sheet: Worksheet, name: str) -> None:
    """Records "pixel scale", "narrow field", "wide field" and "clear radius" (centre to edge)."""
    from closeout.studies.optics.frames import summarise_camera
    from closeout.studies.optics.hardware import load_camera
    from closeout.studies.variations import vary

    lens = vary(sheet.ledger, lambda ledger: load_camera(ledger, name)[0])
    sheet.record("pixel scale", lens.quantity(lambda c: c.pixel_scale_rad, "rad"), "arcsec")
    sheet.record("narrow field", lens.quantity(lambda c: min(c.field_of_view_rad), "rad"), "deg")
    sheet.record("wide field", lens.quantity(lambda c: max(c.field_of_view_rad), "rad"), "deg")
    sheet.record("clear radius", lens.quantity(lambda c: c.clear_radius_rad, "rad"), "deg")
    sheet.assume(_PINHOLE)
    attach(sheet, summarise_camera(*load_camera(sheet.ledger, name)))


@when(
    'the pixels "{first}" and "{second}" of the camera "{name}" are turned into directions',
    example='When the pixels "zero" and "spot" of the camera "beacon" are turned into directions',
)
def separate_pixels(sheet: Worksheet, first: str, second: str, name: str) -> None:
    """Records the "separation" of two pixel parameters, as an angle."""
    from closeout.analysis.mounting import angle_between
    from closeout.studies.optics.hardware import load_camera
    from closeout.studies.variations import vary

    def separation_rad(ledger: Ledger) -> float:
        pixels = [ledger.array(each, "px") for each in (first, second)]
        if any(pixel.shape != (2,) for pixel in pixels):
            raise InputError("a pixel is two numbers", "Give x, then y.")
        return float(angle_between(*map(load_camera(ledger, name)[0].direction, pixels)))

    sheet.record("separation", vary(sheet.ledger, separation_rad).quantity(float, "rad"), "deg")
    sheet.assume(_PINHOLE)


@when(
    'the mounting "{name}" is compared with the body\'s axes',
    example='When the mounting "tracker_mounting" is compared with the body\'s axes',
)
def compare_mounting(sheet: Worksheet, name: str) -> None:
    """Records the "skew" of 3-2-1 angles: their angle from the nearest axis-aligned mounting."""
    from closeout.analysis.mounting import FrameRotation
    from closeout.studies.optics.frames import nearest_axis_aligned, summarise_rotation
    from closeout.studies.plots.frames import axes_figure
    from closeout.studies.variations import vary

    def load(ledger: Ledger) -> FrameRotation:
        angles = ledger.array(name, "rad")
        if angles.shape != (3,):
            raise InputError(f"`{name}` is not three angles", "Give yaw, pitch and roll.")
        return FrameRotation.from_mounting_angles("unit", "body", *angles)

    mounting = vary(sheet.ledger, load)
    sheet.record("skew", mounting.quantity(lambda m: nearest_axis_aligned(m)[1], "rad"), "deg")
    attach(sheet, summarise_rotation(mounting.nominal))
    sheet.figure("The unit's axes in the body", axes_figure(mounting.nominal))
