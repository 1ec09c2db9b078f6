"""Steps for a camera's geometry, and for mountings."""

from closeout.records.errors import InputError
from closeout.scenarios.library._optics import attach, record_angle
from closeout.scenarios.steps import Worksheet, when

_PINHOLE = "The camera is a pinhole camera with no distortion."


@when('the camera "{name}" is described', example='When the camera "beacon" is described')
def describe_camera(sheet: Worksheet, name: str) -> None:
    """Records "pixel scale", "narrow field", "wide field" and "clear radius" (centre to edge)."""
    from closeout.studies.optics.frames import summarise_camera
    from closeout.studies.optics.hardware import load_camera

    camera, to_body = load_camera(sheet.ledger, name)
    record_angle(sheet, "pixel scale", camera.pixel_scale_rad, "arcsec")
    record_angle(sheet, "narrow field", min(camera.field_of_view_rad))
    record_angle(sheet, "wide field", max(camera.field_of_view_rad))
    record_angle(sheet, "clear radius", camera.clear_radius_rad)
    sheet.assume(_PINHOLE)
    attach(sheet, summarise_camera(camera, to_body))


@when(
    'the pixels "{first}" and "{second}" of the camera "{name}" are turned into directions',
    example='When the pixels "zero" and "spot" of the camera "beacon" are turned into directions',
)
def separate_pixels(sheet: Worksheet, first: str, second: str, name: str) -> None:
    """Records the "separation" of two pixel parameters, as an angle."""
    from closeout.analysis.mounting import angle_between
    from closeout.studies.optics.hardware import load_camera

    camera = load_camera(sheet.ledger, name)[0]
    pixels = [sheet.array(each, "px") for each in (first, second)]
    if any(pixel.shape != (2,) for pixel in pixels):
        raise InputError("a pixel is two numbers", "Give x, then y.")
    record_angle(sheet, "separation", float(angle_between(*map(camera.direction, pixels))))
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

    angles = sheet.array(name, "rad")
    if angles.shape != (3,):
        raise InputError(f"`{name}` is not three angles", "Give yaw, pitch and roll.")
    mounting = FrameRotation.from_mounting_angles("unit", "body", *angles)
    record_angle(sheet, "skew", nearest_axis_aligned(mounting)[1])
    attach(sheet, summarise_rotation(mounting))
    sheet.figure("The unit's axes in the body", axes_figure(mounting))
