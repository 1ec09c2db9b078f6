"""A simulated alignment lab. It shares no code with closeout, so it can judge closeout's answers.

Theodolites stand at places in a room, each with its own lean, circle zero, collimation error and
index error. What they read follows from that geometry alone.
"""

import numpy as np
from scipy.spatial.transform import Rotation
from scipy.special import erf

ARCSEC = np.pi / 648_000
FACES = {"+x": (1, 0, 0), "-x": (-1, 0, 0), "+y": (0, 1, 0), "+z": (0, 0, 1)}


class Theodolite:
    def __init__(self, random, position, reading_rad, levelling_rad):
        self.random, self.position, self.reading_rad = random, position, reading_rad
        lean = Rotation.from_rotvec([*random.normal(0, levelling_rad, 2), 0])
        self.from_room = (lean * Rotation.from_rotvec([0, 0, random.uniform(0, 2 * np.pi)])).inv()

    def read(self, direction, collimation_rad, index_rad):
        """Return horizontal (clockwise) and zenith angles, each in face 1 and face 2."""
        x, y, z = self.from_room.apply(direction / np.linalg.norm(direction))
        horizontal, zenith = np.arctan2(-y, x), np.arccos(z)
        sideways = collimation_rad / np.sin(zenith)
        noise = self.random.normal(0, self.reading_rad, (2, 2))
        return (
            (noise[0] + [horizontal + sideways, horizontal + np.pi - sideways]) % (2 * np.pi),
            noise[1] + [zenith + index_rad, 2 * np.pi - zenith + index_rad],
        )


def field_book(random, normal_in_prism, faces, reading_rad, levelling_rad, surface="window"):
    """Yield (setup, theodolite, target, horizontals, verticals) for one setup on each face."""
    for number, face in enumerate(faces, start=1):
        # The satellite is laid down so that both mirrors look roughly level.
        level = Rotation.align_vectors([[1, 0, 0], [0, 1, 0]], [FACES[face], normal_in_prism])[0]
        to_room = Rotation.from_rotvec(random.normal(0, 0.05, 3)) * level
        mirrors = to_room.apply([FACES[face], normal_in_prism])
        one, two = (
            Theodolite(random, 2 * normal + random.normal(0, 0.05, 3), reading_rad, levelling_rad)
            for normal in mirrors
        )
        for name, instrument, errors, target, direction in (
            ("T1", one, (12, -7), f"prism {face}", -mirrors[0]),
            ("T1", one, (12, -7), "T2", two.position - one.position),
            ("T2", two, (-9, 15), "T1", one.position - two.position),
            ("T2", two, (-9, 15), surface, -mirrors[1]),
        ):
            yield (
                str(number),
                name,
                target,
                *instrument.read(direction, *np.multiply(errors, ARCSEC)),
            )


def spot_image(random, centre_px, signal_to_noise, width_px=2.5, shape=(64, 64), hot_pixels=0):
    """Return counts of a Gaussian beam integrated over each pixel, with a noise of 10."""
    rows, columns = (
        np.diff(erf((np.arange(size + 1) - 0.5 - middle) / (width_px * 2**0.5)))
        for size, middle in zip(shape, centre_px[::-1], strict=True)
    )
    beam = np.outer(rows, columns)
    image = 200 + 10 * signal_to_noise * beam / beam.max() + random.normal(0, 10, shape)
    image.flat[random.choice(image.size, hot_pixels, replace=False)] += random.uniform(
        500, 3000, hot_pixels
    )
    return image.round()
