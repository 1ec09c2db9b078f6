"""An approval: who accepted a requirement's evidence, and exactly what they saw."""

from __future__ import annotations

from typing import Literal

from pydantic import Field

from closeout.records.base import Date, Id, Model, Record, Text

PartKind = Literal[
    "requirement",
    "parent",
    "child",
    "waiver",
    "nonconformance",
    "entry",
    "scenario",
    "steps",
    "parameter",
    "model",
    "file",
]


class Part(Model):
    """One thing that an approval rests on."""

    kind: PartKind = Field(description="What sort of thing it is.")
    name: str = Field(description="What to call it in a message. Only the digest is compared.")
    digest: str = Field(description="A checksum of its meaning, not of its formatting.")


class ComputedValue(Model):
    """One result that an approval rests on, in SI units."""

    limit: str = Field(description="The limit that it was checked against.")
    scenario: str = Field(description="The digest of the scenario that computed it.")
    numbers: tuple[float, ...] = Field(
        description="Its low end, high end and uncertainty; of runs also their sum and counts."
    )


class Fingerprint(Model):
    """What was approved, in parts, so that a change can be named."""

    parts: tuple[Part, ...] = Field(description="Compared exactly.")
    values: tuple[ComputedValue, ...] = Field(default=(), description="Compared with a tolerance.")


class Approval(Record):
    """Written by `closeout approve`, one to a file so that branches merge."""

    requirement: Id = Field(description="The requirement that is approved.")
    by: Text = Field(description="Who approved it.")
    date: Date = Field(description="When.")
    comment: str = Field(default="", description="What they had to say.")
    fingerprint: Fingerprint = Field(description="What they approved.")
