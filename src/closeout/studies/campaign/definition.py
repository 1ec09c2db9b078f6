"""What a campaign is, and what one of its runs takes and gives."""

import functools
import hashlib
import io
import pickle
import platform
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import numpy as np

import closeout
from closeout.analysis.arrays import Array
from closeout.analysis.dispersions import Distribution, generator
from closeout.analysis.errors import AnalysisError

_NUMERICAL_LIBRARIES = ("numba", "numpy", "ppigrf", "pyerfa", "scipy", "sgp4")


@dataclass(frozen=True)
class Run:
    """One run's dispersed values, and the source of all its other randomness."""

    seed: int
    number: int
    draws: Mapping[str, Array]

    def generator(self, purpose: str = "noise") -> np.random.Generator:
        """Return a fresh stream, the same for the same seed, run and purpose."""
        return generator(self.seed, self.number, f"stream:{purpose}")


class Flown(NamedTuple):
    """What one run gave: its results, or why it has none."""

    number: int
    results: dict[str, Array]
    failure: str = ""


@dataclass(frozen=True)
class Campaign:
    """A model, and how its inputs vary.

    `model` must pickle, and be a pure function of the run. It returns a few numbers or small
    arrays, since those of every run are kept. `depends_on` is for whatever decides the results
    and is in neither the pickle nor closeout, such as the source of a team's control law.
    `releases_gil` says that the model is thread-safe and spends its time in compiled code.
    """

    name: str
    model: Callable[[Run], Mapping[str, float | Array]]
    dispersions: Mapping[str, Distribution] = field(default_factory=dict)
    seed: int = 0
    depends_on: str = ""
    releases_gil: bool = False

    def run(self, number: int) -> Run:
        """Return a run's inputs, exactly as the campaign draws them."""
        draws = {
            name: distribution.draw(generator(self.seed, number, f"draw:{name}"))
            for name, distribution in self.dispersions.items()
        }
        return Run(self.seed, number, draws)

    def fly(self, number: int) -> Flown:
        """Fly one run. One that breaks down numerically is a failure, and not an error."""
        try:
            results = self.model(self.run(number))
        except (AnalysisError, ArithmeticError, np.linalg.LinAlgError) as error:
            return Flown(number, {}, str(error) or type(error).__name__)
        # A copy, since a slice would keep the run's whole history alive.
        return Flown(number, {name: np.array(value, float) for name, value in results.items()})

    def fingerprint(self) -> str:
        """Return a checksum of everything that decides the results."""
        content = io.BytesIO()
        _StablePickler(content).dump((self, code_fingerprint(), platform.machine()))
        return hashlib.sha256(content.getbuffer()).hexdigest()


@functools.cache
def code_fingerprint() -> str:
    """Return a checksum of the code that runs a model, and of its libraries' versions."""
    digest = hashlib.sha256(repr([metadata.version(n) for n in _NUMERICAL_LIBRARIES]).encode())
    package = Path(closeout.__file__).parent
    for layer in ("analysis", "records", "studies"):
        for path in sorted((package / layer).rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


class _StablePickler(pickle.Pickler):
    """Gives equal objects equal bytes, whatever they share and however their sets are ordered."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, protocol=4)
        self.fast = True

    def persistent_id(self, obj: object) -> str | None:
        return repr(sorted(map(repr, obj))) if isinstance(obj, set | frozenset) else None
