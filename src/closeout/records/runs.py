"""What a scenario read, computed and checked when it ran."""

from __future__ import annotations

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from closeout.records.base import Basis, HardwareModel, Level, Stage


class Output(BaseModel):
    """Something that closeout works out and writes as JSON."""

    model_config = ConfigDict(frozen=True, defer_build=True, allow_inf_nan=False)


class Reading(Output):
    """One input that an analysis read."""

    kind: Literal["parameter", "model", "file", "literal"] = Field(description="Its sort.")
    name: str = Field(description="Its name, or a file's path from the project's root.")
    value: str = Field(default="", description="Its value as typed, with the unit.")
    uncertainty: str = Field(default="", description="As typed; empty where not stated.")
    basis: Basis | None = Field(description="Null for a model that only groups other inputs.")
    source: str = Field(default="", description="Where it comes from.")
    digest: str = Field(description="A checksum of its meaning.")


class Result(Output):
    """One value that a scenario computed."""

    name: str = Field(description="What steps call it.")
    low: float | None = Field(description="The value, or the lowest; null if every run diverged.")
    high: float | None = Field(description="The value, or the highest.")
    unit: str = Field(description="The unit of its numbers.")
    uncertainty: float = Field(description="The standard uncertainty; zero where not stated.")
    basis: Basis = Field(description="The weakest basis among its inputs.")
    runs: int | None = Field(default=None, description="The number of Monte Carlo runs, if any.")


class Confirmation(Output):
    """A statement that a scenario checked, where no limit applies."""

    statement: str = Field(description="What must hold.")
    holds: bool = Field(description="Whether it does.")
    basis: Basis = Field(description="The weakest basis among the scenario's inputs.")


class Table(Output):
    """A table for the analysis report."""

    title: str = Field(description="Its caption.")
    header: tuple[str, ...] = Field(description="The names of its columns.")
    rows: tuple[tuple[str, ...], ...] = Field(description="Its cells, as text.")


class Figure(Output):
    """A plot for the analysis report."""

    title: str = Field(description="Its caption.")
    file: str = Field(description="A PNG file, from the folder of compliance.json.")


class ScenarioReport(Output):
    """One scenario, as documents show it."""

    id: str = Field(description="Its file and line, as a check's `evidence` gives them.")
    file: str = Field(description="The feature file.")
    feature: str = Field(description="The feature's name.")
    feature_description: str = Field(default="", description="The text under that name.")
    name: str = Field(description="The scenario's name.")
    description: str = Field(default="", description="The text under that name.")
    steps: tuple[str, ...] = Field(description="Its steps, each with its keyword.")
    verifies: tuple[str, ...] = Field(description="The requirements that it is evidence for.")
    entry: str | None = Field(default=None, description="The plan entry that it is tagged with.")
    processes_entry: bool = Field(
        default=False, description="It read that entry's data, so its values are the entry's."
    )
    level: Level | None = Field(default=None, description="From a tag such as `@level:system`.")
    stage: Stage | None = Field(default=None, description="From a tag such as `@stage:acceptance`.")
    model: HardwareModel | None = Field(default=None, description="From a tag such as `@model:FM`.")
    status: Literal["ran", "skipped", "error"] = Field(description="Only `ran` gives evidence.")
    error: str = Field(default="", description="Why it could not finish.")
    inputs: tuple[Reading, ...] = Field(default=(), description="Everything that it read.")
    results: tuple[Result, ...] = Field(default=(), description="Everything that it computed.")
    confirmations: tuple[Confirmation, ...] = Field(default=(), description="Statements checked.")
    methods: tuple[str, ...] = Field(default=(), description="How it computed, in words.")
    assumptions: tuple[str, ...] = Field(default=(), description="What it took for granted.")
    tables: tuple[Table, ...] = Field(default=(), description="Tables that its steps attached.")
    figures: tuple[Figure, ...] = Field(default=(), description="Plots that its steps attached.")


class Observation(Output):
    """A value, a range or a set of runs, in SI units, to be held against one limit."""

    requirement: str
    limit: str
    low_si: float
    high_si: float
    uncertainty_si: float = 0.0
    basis: Basis
    runs_si: tuple[float | None, ...] = ()
    """One value for each Monte Carlo run; None for one that diverged."""


class ScenarioRun(ScenarioReport):
    """A scenario's report, with what verdicts and fingerprints need besides."""

    observations: tuple[Observation, ...] = ()
    uses_team_steps: bool = False
