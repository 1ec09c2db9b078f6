"""One record in full, as `show` prints it."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

import yaml

from closeout.cli.common import echo
from closeout.records.base import Record
from closeout.records.requirements import Requirement
from closeout.trace.graph import TraceGraph
from closeout.verdicts.report import Check, EvidenceReport, RequirementReport

_WIDTH = 100


def print_record(key: str, record: Record) -> None:
    echo(f"{key}  ({record.place})")
    fields = record.model_dump(mode="json", exclude_defaults=True, exclude={"id"})
    text = yaml.safe_dump(fields, sort_keys=False, allow_unicode=True, width=_WIDTH)
    echo(textwrap.indent(text, "  ").rstrip())


def print_requirement(graph: TraceGraph, requirement: Requirement, row: RequirementReport) -> None:
    echo(f"{row.id}  {row.title}  ({requirement.place})")
    for paragraph in row.text.splitlines():
        echo(textwrap.fill(paragraph, _WIDTH, initial_indent="  ", subsequent_indent="  "))
    echo(f"\n  {row.compliance}, {row.status}")
    _section("Why it is open", row.reasons)
    _section("Not applicable", filter(None, [requirement.not_applicable]))
    _section("Parents", map(_named, graph.parents(requirement)))
    _section("Children", map(_named, graph.children(row.id)))
    _section("Limits", (f"{name}: {limit}" for name, limit in requirement.limits.items()))
    _section(
        "To be shown",
        (
            f"{f'{o.limit}, by ' if o.limit else ''}{o.verification}: "
            + (f"shown by {', '.join(o.met_by)}" if o.met_by else "not shown")
            for o in row.obligations
        ),
    )
    _section("Values", map(_check, row.checks))
    _section("Evidence", map(_evidence, row.evidence))
    _section("Nonconformances and waivers", (*row.nonconformances, *row.waivers))
    if approval := row.approval:
        state = "it stands" if approval.matches else "it no longer stands"
        _section("Approval", [f"by {approval.by} on {approval.date}; {state}"])


def _section(title: str, lines: Iterable[str]) -> None:
    wrap = textwrap.TextWrapper(_WIDTH, "    ", "      ", break_on_hyphens=False)
    if body := "\n".join(map(wrap.fill, lines)):
        echo(f"  {title}\n{body}")


def _named(requirement: Requirement) -> str:
    return f"{requirement.id}  {requirement.title}{'  (external)' * requirement.external}"


def _check(check: Check) -> str:
    state = check.outcome if check.in_force else f"{check.outcome}, not in force"
    return (
        f"{check.limit} = {check.value_text}; margin {check.margin_text}; {state}; "
        f"{check.basis}; from {check.evidence}"
    )


def _evidence(item: EvidenceReport) -> str:
    lifted = item.lifted_by and f"set aside by {item.lifted_by}"
    facts = (item.method, item.level, item.stage, item.model, item.status, item.result, lifted)
    return f"{item.id}  {item.title}  ({', '.join(filter(None, facts))})"
