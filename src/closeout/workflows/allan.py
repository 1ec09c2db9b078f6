"""What `closeout allan` prints and saves."""

from __future__ import annotations

from pathlib import Path

from closeout.analysis.allan import NoiseTerm
from closeout.records.base import BASES, weakest
from closeout.records.errors import InputError
from closeout.records.tables.headers import stated_bases
from closeout.records.tables.log import Log
from closeout.records.units import parse_unit
from closeout.studies.allan import TERMS, NoiseStudy
from closeout.workflows.saved_parameters import save_parameters

_SUFFIXES = {"random_walk": "noise", "bias_instability": "instability", "rate_random_walk": "walk"}


def filter_options(study: NoiseStudy) -> str:
    """Return the options of `closeout estimate` for a gyro, and nothing for another sensor."""
    if not all(unit.shares_dimension(parse_unit("rad/s")) for unit in study.units.values()):
        return ""
    noise, walk = (_text(*study.worst(term)) for term in ("random_walk", "rate_random_walk"))
    return f'--gyro-noise "{noise}" --gyro-walk "{walk}"'


def save_terms(study: NoiseStudy, log: Log, path: Path, prefix: str, basis: str) -> list[str]:
    """Save the worst channel's terms as parameters, and return their names."""
    if not prefix:
        raise InputError("the parameters need a name", "Add one, as in --name gyro.")
    if basis not in BASES:
        raise InputError(f"`{basis}` is not a basis", f"Use one of: {', '.join(BASES)}.")
    if not all(unit.text for unit in study.units.values()):
        raise InputError(
            "the readings have no unit, so their noise cannot be a parameter",
            "Add --unit, and --counts-per-unit for raw counts.",
            log.place,
        )
    basis = weakest(basis, *stated_bases(log.preamble.items()))
    source = (
        f"Allan deviation of {', '.join(study.channels)} in {Path(log.place.file).name}, "
        f"{study.samples} samples at {study.rate_hz:g} Hz, sha256 {log.sha256}"
    )
    if not all(analysis.follows_model for analysis in study.channels.values()):
        basis, source = weakest(basis, "assumed"), f"{source}; the terms fit the curve badly"
    parameters = {}
    for key in TERMS:
        term, unit = study.worst(key)
        spread = {"uncertainty": f"{term.uncertainty:.2g} {unit}"} if term.resolved else {}
        what = "The" if term.resolved else "An upper bound on the"
        parameters[f"{prefix}_{_SUFFIXES[key]}"] = {
            "value": _text(term, unit),
            **spread,
            "basis": basis,
            "source": source,
            "description": f"{what} {key.replace('_', ' ')} of the worst axis.",
        }
    save_parameters(path, parameters)
    return list(parameters)


def save_plot(study: NoiseStudy, path: Path) -> None:
    """Draw the curves into a PNG file."""
    from closeout.studies.plots.allan import allan_figure
    from closeout.studies.plots.style import write_png

    write_png(allan_figure(study), path)


def _text(term: NoiseTerm, unit: str) -> str:
    return f"{term.value:.4g} {unit}"
