"""The one way to read a mission's inputs. Each read is noted, with its basis and its checksum."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from closeout.records.base import Basis, Record, weakest
from closeout.records.errors import InputError, Place, did_you_mean, shortened
from closeout.records.mission import Mission
from closeout.records.parameters import Input, Parameter, Reference, leaves_of, links_in
from closeout.records.runs import Reading
from closeout.records.settings import PROJECT_FILE
from closeout.records.tables.headers import bases_in_comments
from closeout.records.units import Quantity
from closeout.trace.digests import digest, fields_of, file_digest

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

__all__ = ["Ledger"]


class Ledger:
    """Reads parameters, model records and data files, and remembers what was read."""

    def __init__(self, mission: Mission) -> None:
        self.mission = mission
        self._readings: dict[tuple[str, str], Reading] = {}
        self._inline_names: dict[int, str] = {}
        self._models: dict[tuple[str, str], Record] = {}
        self.errors: dict[Hashable, Mapping[Hashable, float]] = {}
        """The errors that a budget has used, each as a mix of independent ones of unit size."""

    @property
    def readings(self) -> list[Reading]:
        """Everything read so far, in order."""
        return list(self._readings.values())

    @property
    def basis(self) -> Basis:
        """The weakest basis among everything read so far; `assumed` if nothing was."""
        return weakest(*(reading.basis for reading in self.readings if reading.basis))

    @property
    def digest(self) -> str:
        """A checksum of everything read so far."""
        return digest(sorted((r.kind, r.name, r.digest) for r in self.readings))

    def parameter(self, source: str | Input) -> Quantity:
        """Return a parameter that is one number, with its unit and uncertainty."""
        name, parameter = self._read(source)
        if not isinstance(parameter.value, Quantity):
            raise InputError(
                f"`{name}` is a list, where one number is needed",
                "Name another parameter.",
                parameter.place if parameter.place.file else None,
            )
        (spread_si,) = parameter.uncertainties_si
        shares = {key: part * spread_si for key, part in self.error_of(name).items() if spread_si}
        return replace(parameter.value, shares=shares)

    quantity = parameter

    def error_of(self, source: Hashable) -> Mapping[Hashable, float]:
        """Return a source's error of unit size: its own, unless a budget has correlated it."""
        return self.errors.get(source, {source: 1.0})

    def name_of(self, source: str | Input) -> str:
        """Return a parameter's name, or the path to one that is written in place."""
        return self._read(source)[0]

    def si(self, source: str | Input) -> float:
        """Return a parameter that is one number, in SI units."""
        return self.parameter(source).si

    def array(self, source: str | Input, unit: str | None = None) -> NDArray[np.float64]:
        """Return a parameter of any shape, in `unit` or else in SI units."""
        import numpy as np

        parameter = self._read(source)[1]
        numbers = [e.si if unit is None else e.to(unit) for e in parameter.elements]
        return np.array(numbers).reshape(parameter.shape)

    def uncertainty_si(self, source: str | Input) -> NDArray[np.float64]:
        """Return a parameter's standard uncertainty, in its shape; zero where none is stated."""
        import numpy as np

        parameter = self._read(source)[1]
        return np.array(parameter.uncertainties_si).reshape(parameter.shape)

    def model(self, section: str, name: str) -> Any:
        """Return a record under `models/`. Every value in it counts as read."""
        record = self._named(section, name)
        label = f"{section}.{name}"
        if ("model", label) not in self._readings:
            self._models[section, name] = record
            self._note(
                kind="model",
                name=label,
                basis=getattr(record, "basis", None),
                source=getattr(record, "source", ""),
                digest=digest(label, fields_of(record, without={"description"})),
            )
            for path, link in links_in(record):
                if isinstance(link, Input):
                    if link.inline:
                        self._inline_names[id(link.inline)] = ".".join(map(str, (label, *path)))
                    self._read(link)
        return record

    def data_file(self, name: str, beside: str = PROJECT_FILE) -> Path:
        """Return the path of a file, given by its name under `data` or by its path.

        Its basis is that of its `data` record or its plan entry. With neither it is `assumed`.
        A comment such as `# basis: synthetic` at its top can only weaken that.
        """
        declared = self.mission.data.get(name)
        typed, beside = (declared.path, declared.place.file) if declared else (name, beside)
        file = self.mission.locate(typed, beside)
        if file is None:
            error = InputError(
                f"there is no data file `{shortened(typed)}` in the project",
                did_you_mean(name, self.mission.data)
                + "Give its name under `data`, or its path from the project's root.",
                declared.place_of("path") if declared else None,
            )
            raise self._placed(error, name, beside)
        path = self.mission.root / file
        if ("file", file) not in self._readings:
            bases, sources = self._declarations(file)
            try:
                basis = weakest(weakest(*bases), *bases_in_comments(path))
                checksum = digest(file_digest(path), basis)
            except OSError as error:
                message = f"cannot read the file: {error.strerror}"
                raise InputError(message, place=Place(file)) from None
            source = "; ".join(filter(None, sources)) if bases else "not declared under `data`"
            self._note(kind="file", name=file, basis=basis, source=source, digest=checksum)
        return path

    def literal(self, text: str, where: str = "the scenario") -> None:
        """Note a figure that is typed in a step or a formula. With no source, it is assumed."""
        source = f"typed in {where}"
        self._note(kind="literal", name=text, value=text, basis="assumed", source=source, digest="")

    def _declarations(self, file: str) -> tuple[list[Basis], list[str]]:
        mission = self.mission
        found = [
            (data.basis, data.source)
            for data in mission.data.values()
            if mission.locate(data.path, data.place.file) == file
        ]
        found += [
            (entry.basis, f"{entry.method} {entry.id}")
            for entry in mission.tests.values()
            if entry.was_run and file in mission.files_of(entry)
        ]
        return [basis for basis, _ in found], [source for _, source in found]

    def _read(self, source: str | Input) -> tuple[str, Parameter]:
        if isinstance(source, Input) and source.inline:
            parameter = source.inline
            name = self._inline_names.get(id(parameter)) or str(parameter.value)
        else:
            name = source if isinstance(source, str) else source.name or ""
            parameter = self._named("parameters", source)
            if isinstance(source, Input) and source.expected:
                try:
                    source.expected.require_fit(parameter)
                except InputError as error:
                    raise self._placed(error, source) from None
        if ("parameter", name) not in self._readings:
            meaning = (parameter.value, parameter.uncertainties_si, parameter.basis)
            self._note(
                kind="parameter",
                name=name,
                value=str(parameter.value),
                uncertainty=str(parameter.uncertainty or ""),
                basis=parameter.basis,
                source=parameter.source,
                digest=digest(name, *meaning, parameter.source),
            )
        return name, parameter

    def _named(self, section: str, link: str | Input) -> Any:
        name = link if isinstance(link, str) else link.name or ""
        try:
            return self.mission.named(section, name)
        except InputError as error:
            # A record that could not be read is not missing, and has a fault of its own.
            for fault in self.mission.findings if name in self.mission.unreadable else ():
                if fault.id == name and fault.severity == "error":
                    raise InputError(fault.message, fault.remedy, fault.place) from None
            raise self._placed(error, link) from None

    def _placed(self, error: InputError, link: str | Input, file: str = "") -> InputError:
        """Return an error at the line and key of the model that gave `link`, if one did.

        A file's name is plain text, so it is sought only among the models in `file`.
        """
        for (_, name), record in () if error.place else reversed(self._models.items()):
            for path, value in leaves_of(record):
                typed = isinstance(value, str) and record.place.file == file and value == link
                if typed or (value is link and isinstance(link, Input | Reference)):
                    key = next(part for part in reversed(path) if isinstance(part, str))
                    other = link if isinstance(link, str) else link.name
                    message = f"{name} ({key}: {other}): {error.message}"
                    return InputError(message, error.remedy, record.place_of(*path))
        return error

    def _note(self, **fields: Any) -> None:
        self._readings[fields["kind"], fields["name"]] = Reading(**fields)
