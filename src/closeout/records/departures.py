"""Departures from a requirement: nonconformances, deviations and waivers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from closeout.records.base import Amount, Date, Id, Many, Record, RecordError, Text, any_case

_Classification = Literal["minor", "major"]
_NonconformanceStatus = Literal["open", "closed"]
_Disposition = Literal["use-as-is", "rework", "repair", "scrap", "return-to-supplier"]
_Kind = Literal["waiver", "deviation"]
_WaiverStatus = Literal["requested", "accepted", "rejected"]


class Departure(Record):
    """Covers one limit as far as `up_to`, or one failed test, and no further."""

    id: Id = Field(description="Text exactly as typed, unique within the mission.")
    title: str = Field(default="", description="A short description.")
    requirement: Id = Field(description="The requirement that is not met.")
    limit: Text | None = Field(default=None, description="The limit that is broken.")
    up_to: Amount | None = Field(default=None, description="The worst value that this covers.")
    test: Id | None = Field(default=None, description="The plan entry that failed.")
    description: str = Field(default="", description="The departure, in detail.")
    classification: Annotated[_Classification, any_case(_Classification)] | None = Field(
        default=None, description="A major one needs the customer's decision."
    )
    date: Date | None = Field(default=None, description="When it was raised.")
    item: str = Field(default="", description="The item affected, with its serial number.")

    @model_validator(mode="after")
    def _names_what_it_covers(self) -> Self:
        if (self.limit is None) != (self.up_to is None) or not (self.limit or self.test):
            raise RecordError(
                "the record does not say what it covers",
                "Give `limit` with `up_to`, the worst value covered; or `test`, a failed entry.",
            )
        return self

    @property
    def limit_name(self) -> str | None:
        """The limit's bare name, where it is written as `R-1.power`."""
        return self.limit and self.limit.removeprefix(f"{self.requirement}.")


class Nonconformance(Departure):
    """The record of a failure. It grants nothing."""

    status: Annotated[_NonconformanceStatus, any_case(_NonconformanceStatus)] = Field(
        default="open", description="Closing it lifts its failed test, unless used as is."
    )
    cause: str = Field(default="", description="Why it happened.")
    disposition: (
        Annotated[
            _Disposition,
            any_case(
                _Disposition, {"use as is": "use-as-is", "return to supplier": "return-to-supplier"}
            ),
        ]
        | None
    ) = Field(default=None, description="What the review board decided.")
    actions: Many[Text] = Field(default=(), description="What is done about it.")

    @property
    def is_mended(self) -> bool:
        """A product that is used as it is still fails, so that takes a waiver instead."""
        return self.status == "closed" and self.disposition != "use-as-is"


class Waiver(Departure):
    """A request to depart from a requirement: planned (a deviation) or not (a waiver)."""

    kind: Annotated[_Kind, any_case(_Kind)] = Field(default="waiver", description="Which it is.")
    status: Annotated[_WaiverStatus, any_case(_WaiverStatus)] = Field(
        default="requested", description="Only an accepted one lets a requirement close."
    )
    reason: str = Field(default="", description="Why it is requested.")
    adverse_effects: str = Field(default="", description="What it makes worse.")
    effectivity: str = Field(default="", description="The models, serial numbers or period.")
    limitation_of_use: str = Field(default="", description="Any limit on how the item is used.")
    nonconformance: Id | None = Field(default=None, description="The nonconformance behind it.")
    minutes: str = Field(default="", description="The review board's minutes.")
    decided_by: str = Field(default="", description="Who accepted or rejected it.")
    decided_on: Date | None = Field(default=None, description="When.")


def allowances_si(departures: Iterable[Departure], limit: str) -> list[float]:
    """Return how far each of the records that name a limit goes."""
    return [d.up_to.si for d in departures if d.up_to and d.limit_name == limit]
