"""A control law from a team's own Python file."""

from __future__ import annotations

import sys
import traceback
import types
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from closeout.analysis.simulation import Command, Knowledge
from closeout.analysis.simulation.modes import ControlLaw
from closeout.records.errors import InputError, Place, did_you_mean


@dataclass(frozen=True)
class TeamLaw:
    """It holds the file's text, so a worker on another machine needs no copy of the file."""

    file: str
    source: str
    name: str

    def bound(self, parameters: Mapping[str, Any]) -> ControlLaw:
        """Return the law with its parameters. Any fault in it is reported with its line."""
        function = self._function()

        def law(knowledge: Knowledge) -> Command:
            try:
                command = function(knowledge, **parameters)
            except Exception as error:
                raise self._fault(error) from None
            if not _is_usable(command):
                raise InputError(
                    f"the law `{self.name}` gave no usable command",
                    "Return `Command(torque_nm=...)` or `Command(dipole_am2=...)`, "
                    "with three numbers in each.",
                    Place(self.file),
                )
            return command

        return law

    def _function(self) -> Callable[..., Command]:
        try:
            names = _executed(self.file, self.source)
        except Exception as error:
            raise self._fault(error) from None
        if not callable(names.get(self.name)):
            remedy = did_you_mean(self.name, names) + "Define it there."
            raise InputError(f"there is no function `{self.name}`", remedy, Place(self.file))
        function: Callable[..., Command] = names[self.name]
        return function

    def _fault(self, error: Exception) -> InputError:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == self.file]
        line = error.lineno if isinstance(error, SyntaxError) else next(reversed(lines), 0)
        message = f"the law `{self.name}` raised {type(error).__name__}: {error}"
        return InputError(message, place=Place(self.file, line or 0))


def _executed(file: str, source: str) -> dict[str, Any]:
    """Run the file afresh, so that no run inherits another's globals."""
    # Dataclasses look their module up by name.
    module = sys.modules["closeout_team_law"] = types.ModuleType("closeout_team_law")
    exec(compile(source, file, "exec", dont_inherit=True), vars(module))
    return vars(module)


def _is_usable(command: object) -> bool:
    if not isinstance(command, Command):
        return False
    try:
        return all(np.asarray(part, float).shape == (3,) for part in command if part is not None)
    except (TypeError, ValueError):
        return False
