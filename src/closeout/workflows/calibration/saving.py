"""Saves a calibration: as model parameters, as a C header for flight software, and as a plot."""

from __future__ import annotations

import re
from importlib import resources
from pathlib import Path
from typing import Any

import numpy as np

from closeout.analysis.calibration import Calibration, SensorAlignment, ThermalCalibration
from closeout.analysis.calibration.thermal import ZERO_CELSIUS_K
from closeout.records.base import Basis, weakest
from closeout.records.editing.emitting import Bare
from closeout.records.errors import InputError, Place, shortened
from closeout.records.files import write_atomically
from closeout.records.tables.headers import stated_bases
from closeout.records.units import parse_unit
from closeout.studies.calibration import Outcome
from closeout.workflows.saved_parameters import save_parameters

_LARGEST_FLOAT = float(np.finfo(np.float32).max)


def require_name(name: str | None) -> str:
    """Return a name that serves both for parameters and in C."""
    if name is None:
        raise InputError("what is saved needs a name", "Add one, as in --name magnetometer.")
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,40}", name):
        raise InputError(
            f"`{shortened(name)}` cannot be a name in C",
            "Start with a letter, and use letters, digits and `_` only.",
        )
    return name


def basis_of(outcome: Outcome, claimed: Basis) -> Basis:
    """Return `claimed`, unless a log has a line such as `# basis: synthetic` that is weaker."""
    settings = [setting for log in outcome.logs for setting in log.preamble.items()]
    return weakest(claimed, *stated_bases(settings))


def save_as_parameters(outcome: Outcome, path: Path, name: str, basis: Basis) -> list[str]:
    """Add the result to a YAML file, or replace an earlier one there. Return the names."""
    parameters = {}
    for suffix, saved in outcome.parameters.items():
        fields = {"value": _texts(saved.value, ".9g")}
        if saved.unit:
            fields["unit"] = saved.unit
        if saved.uncertainty is not None:
            fields["uncertainty"] = _texts(saved.uncertainty, ".2g")
        parameters[f"{name}_{suffix}"] = fields | {
            "basis": basis,
            "source": f"Fitted to {outcome.source}",
            "description": saved.description,
        }
    save_parameters(path, parameters)
    return list(parameters)


def advice_on_bias(outcome: Outcome, name: str) -> str:
    """Say what a simulation should be given, if the saved bias has no unit."""
    if output := outcome.parameters.get("output_bias"):
        return (
            f"{name}_bias is in counts. {name}_output_bias is the same in {output.unit}: "
            "give that one as a sensor's `calibrated_bias`."
        )
    if (bias := outcome.parameters.get("bias")) and not any(parse_unit(bias.unit).dimension):
        return (
            f"{name}_bias is in counts, which a simulation cannot use. For that, give the "
            'reference a unit, as in --reference "50 uT".'
        )
    return ""


def save_header(outcome: Outcome, path: Path, name: str, basis: Basis) -> None:
    """Write a C99 header, which needs no library but `math.h` for a Sun sensor."""
    from jinja2 import Environment, StrictUndefined

    if outcome.product is None:
        raise InputError("a shift gives flight software nothing to apply", "Remove --header.")
    if path.suffix.lower() not in (".h", ".hpp", ".hh"):
        raise InputError("a C header's name ends with `.h`", "Rename it.", Place(path.as_posix()))
    environment = Environment(
        undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    environment.filters |= {"c": _initialiser, "comment": _comment}
    template = resources.files(__package__).joinpath("header.h.jinja").read_text(encoding="utf-8")
    fields = {"name": name, "outcome": outcome, "basis": basis, **_constants(outcome)}
    write_atomically(path, environment.from_string(template).render(fields))


def save_plot(outcome: Outcome, path: Path) -> None:
    from closeout.studies.plots.style import write_png

    write_png(outcome.figure(), path)


def _constants(outcome: Outcome) -> dict[str, Any]:
    match product := outcome.product:
        case Calibration():
            return {"kind": "gain", "gain": product.gain, "bias": product.bias}
        case ThermalCalibration():
            return {
                "kind": "thermal",
                "celsius": product.temperatures_k - ZERO_CELSIUS_K,
                "range": np.subtract(product.range_k, ZERO_CELSIUS_K),
                "gain": [each.gain for each in product.calibrations],
                "bias": [each.bias for each in product.calibrations],
            }
        case SensorAlignment():
            return {"kind": "alignment", "rotation": product.rotation.as_matrix()}
    assert product is not None
    return {"kind": "sun", "angles": product.calibration}


def _texts(values: Any, spec: str) -> Any:
    return (
        [_texts(item, spec) for item in values] if np.ndim(values) else Bare(format(values, spec))
    )


def _initialiser(values: Any, depth: int = 1) -> str:
    if np.ndim(values) == 0:
        if not abs(values) < _LARGEST_FLOAT:
            raise InputError(f"{values:g} does not fit in a C float", "Use larger units.")
        return f"{np.float32(values):.8e}f"
    items = [_initialiser(item, depth + 1) for item in values]
    if np.ndim(values) == 1:
        return "{" + ", ".join(items) + "}"
    rows = "".join(f"{'    ' * depth}{item},\n" for item in items)
    return "{\n" + rows + "    " * (depth - 1) + "}"


def _comment(text: str) -> str:
    """Keep a file's or a column's name from ending the comment that it stands in."""
    return re.sub(r"[^ -~]|[*?\\]", "_", text.replace("±", "+/-"))
