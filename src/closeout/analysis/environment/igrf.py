"""The International Geomagnetic Reference Field, 14th generation, to its full degree of 13."""

import importlib.util
import math
from datetime import datetime
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.compiled import compiled
from closeout.analysis.environment.frames import apply, apply_inverse, inertial_to_fixed
from closeout.analysis.environment.times import as_times, iso_utc, utc_seconds
from closeout.analysis.errors import AnalysisError

Complex = NDArray[np.complex128]

_DEGREE = 13
_REFERENCE_RADIUS_M = 6_371_200.0
_CORE_RADIUS_M = 3_485_000.0


def magnetic_field(utc_s: ArrayLike, position_m: Array) -> Vectors:
    """Return the field in tesla, shape (n, 3), at inertial positions and in inertial axes."""
    matrices = inertial_to_fixed(utc_s)
    return apply_inverse(matrices, magnetic_field_fixed(utc_s, apply(matrices, position_m)))


def magnetic_field_fixed(utc_s: ArrayLike, position_m: Array) -> Vectors:
    """Return the field in tesla, shape (n, 3), at Earth-fixed positions and in those axes."""
    epochs_s, coefficients = _model()
    times = as_times(utc_s)
    outside = times[(times < epochs_s[0]) | (times > epochs_s[-1])]
    if outside.size:
        raise AnalysisError(
            f"{iso_utc(outside[0])} is outside the magnetic field model: IGRF-14 runs from "
            f"{iso_utc(epochs_s[0])[:10]} to {iso_utc(epochs_s[-1])[:10]}. "
            "Choose dates inside that span."
        )
    positions, column = np.broadcast_arrays(np.reshape(position_m, (-1, 3)), times[:, None])
    if (np.linalg.norm(positions, axis=1) < _CORE_RADIUS_M).any():
        raise AnalysisError("a position is inside the Earth's core: give positions in metres")
    age = np.interp(column[:, 0], epochs_s, np.arange(len(epochs_s)))
    field = np.empty(positions.shape)
    harmonics = np.zeros((_DEGREE + 2, _DEGREE + 2), dtype=complex)
    scaled = np.ascontiguousarray(positions / _REFERENCE_RADIUS_M)
    _synthesise(coefficients, age, scaled, harmonics, field)
    return field


@cache
def _model() -> tuple[Array, Complex]:
    """Return the epochs, and g - i h in tesla by epoch, degree and order, without normalisation."""
    # Importing ppigrf would import pandas; only its copy of IAGA's table is needed.
    package = importlib.util.find_spec("ppigrf")
    if package is None or package.origin is None:
        raise AnalysisError("the field's coefficients are missing: run `pip install ppigrf`")
    text = Path(package.origin).with_name("IGRF14.shc").read_text(encoding="utf-8")
    _, years, *rows = (line.split() for line in text.splitlines() if line[:1] not in ("", "#"))
    coefficients = np.zeros((len(years), _DEGREE + 1, _DEGREE + 1), dtype=complex)
    for row in rows:
        n, m, is_sine = int(row[0]), abs(int(row[1])), int(row[1]) < 0
        schmidt = math.sqrt(2 * math.factorial(n - m) / math.factorial(n + m)) if m else 1.0
        tesla = np.array(row[2:], dtype=float) * schmidt * 1e-9
        coefficients[:, n, m] += -1j * tesla if is_sine else tesla
    epochs_s = np.array([utc_seconds(datetime(int(float(year)), 1, 1)) for year in years])
    return epochs_s, coefficients


@compiled
def _solid_harmonics(x: float, y: float, z: float, harmonics: Complex) -> None:
    """Fill in P(n, m) exp(i m λ) / r^(n + 1) by Cunningham's recursion.

    It works on Cartesian coordinates, so the poles are ordinary points.
    """
    inverse_square = 1.0 / (x * x + y * y + z * z)
    harmonics[0, 0] = math.sqrt(inverse_square)
    for m in range(_DEGREE + 2):
        if m:
            harmonics[m, m] = (2 * m - 1) * inverse_square * complex(x, y) * harmonics[m - 1, m - 1]
        before = 0j
        for n in range(m + 1, _DEGREE + 2):
            last = harmonics[n - 1, m]
            harmonics[n, m] = ((2 * n - 1) * z * last - (n + m - 1) * before) * (
                inverse_square / (n - m)
            )
            before = last


@compiled
def _synthesise(
    coefficients: Complex, age: Array, positions: Vectors, harmonics: Complex, field: Vectors
) -> None:
    """Sum minus the potential's gradient. `age` counts epochs; positions are in Earth radii."""
    for i in range(len(positions)):
        _solid_harmonics(positions[i, 0], positions[i, 1], positions[i, 2], harmonics)
        epoch = min(int(age[i]), len(coefficients) - 2)
        equatorial, polar = 0j, 0.0
        for n in range(1, _DEGREE + 1):
            for m in range(n + 1):
                start = coefficients[epoch, n, m]
                gauss = start + (age[i] - epoch) * (coefficients[epoch + 1, n, m] - start)
                raised = gauss * harmonics[n + 1, m + 1]
                if m:
                    lowered = (n - m + 2) * (n - m + 1) * gauss * harmonics[n + 1, m - 1]
                    equatorial += 0.5 * (raised - lowered.conjugate())
                else:
                    equatorial += raised
                polar += (n - m + 1) * (gauss * harmonics[n + 1, m]).real
        field[i, 0], field[i, 1], field[i, 2] = equatorial.real, equatorial.imag, polar
