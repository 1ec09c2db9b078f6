"""The top-level keys of a mission's YAML files, and the record that each holds."""

from __future__ import annotations

import importlib
import pkgutil
from functools import cache

from closeout.records import models
from closeout.records.approvals import Approval
from closeout.records.base import Record
from closeout.records.departures import Nonconformance, Waiver
from closeout.records.parameters import DataFile, Parameter
from closeout.records.plan import Equipment, PlanEntry
from closeout.records.requirements import Requirement

LISTED: dict[str, type[Record]] = {
    "requirements": Requirement,
    "tests": PlanEntry,
    "equipment": Equipment,
    "nonconformances": Nonconformance,
    "waivers": Waiver,
}
"""Lists of records, whose IDs are unique across all of them."""

NAMED: dict[str, type[Record]] = {"parameters": Parameter, "data": DataFile}
"""Maps of records by name. Each module of `records.models` adds one."""

APPROVAL = "approval"
"""One record alone."""


@cache
def model_sections() -> tuple[str, ...]:
    modules = pkgutil.iter_modules(models.__path__)
    return tuple(sorted(module.name for module in modules if not module.name.startswith("_")))


def section_names() -> list[str]:
    return [*LISTED, *NAMED, *model_sections(), APPROVAL]


def record_type(section: str) -> type[Record]:
    """Return a section's model, importing it only when a project uses it."""
    if section in model_sections():
        record: type[Record] = importlib.import_module(f"{models.__name__}.{section}").RECORD
        return record
    return Approval if section == APPROVAL else (LISTED | NAMED)[section]
