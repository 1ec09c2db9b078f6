"""An import's outcome, in lines for a terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from closeout.exchange.headers import FIELDS
from closeout.exchange.importing.outcome import ImportOptions, ImportOutcome
from closeout.exchange.listing import EXACT, Table
from closeout.records.editing.emitting import inline
from closeout.records.errors import counted, shortened

_SHOWN = 25
_NOUNS = {"requirements": "requirement", "tests": "test"}


def summary(outcome: ImportOutcome, options: ImportOptions) -> Iterator[str]:
    listing = outcome.listing
    if listing.counts:
        yield "ReqIF: " + ", ".join(counted(n, name[:-1]) for name, n in listing.counts.items())
    for table in listing.tables:
        yield from _mapping(table)
    if not listing.tables:
        yield "No object has a text. To import headings too, add --map text=ReqIF.ChapterName."
    skipped = [f"{s.place}: {s.reason}: {shortened(s.text)}" for s in listing.skipped]
    yield from _listed("Not records", skipped)
    unread = [f"{column}: {len(at)}, first at {at[0]}" for column, at in outcome.unread.items()]
    yield from _listed("Cells not understood, and kept under `attributes`", unread)
    if outcome.refused:
        errors = sum(finding.severity == "error" for finding in outcome.findings)
        yield f"\nNothing was written: {counted(errors, 'error')}."
        return
    yield from _listed("Updated", _with_fields(outcome.updated))
    yield from _listed("Kept as the project has it (see --overwrite)", _with_fields(outcome.kept))
    yield from _listed("Gone from the file, and still in the project", outcome.gone)
    yield from _listed("Cited but not in the file, and so external", outcome.external)
    limits = [f"{s.id}  {s.name}: {inline(s.limit)}" for s in outcome.suggestions]
    adopted = "Limits adopted" if options.adopt_limits else "Limits suggested (see --adopt-limits)"
    yield from _listed(adopted, limits)
    yield from _listed("Wrote" if outcome.written else "Would write", outcome.files)
    tally = {"added": outcome.added, "updated": outcome.updated, "unchanged": outcome.unchanged}
    counts = ", ".join(f"{len(keys):,} {word}" for word, keys in tally.items())
    yield f"\n{counts}, {len(outcome.gone):,} gone." + (
        "" if outcome.written else " Nothing was written."
    )


def _mapping(table: Table) -> Iterator[str]:
    yield (f"{table.name}: " if table.name else "") + counted(len(table.items), _NOUNS[table.kind])
    width = max(len(shortened(header)) for header in table.columns)
    filled = {header for item in table.items for header in (*item.cells, *item.links)}
    for header, field in table.columns.items():
        if not field and header not in filled:
            continue
        rest = "other fields" if header == EXACT else "attributes"
        recalled = ", as in the earlier import" if header in table.recalled else ""
        yield f"  {shortened(header):<{width}}  ->  {field or rest}{recalled}"
    spare = [header for header, field in table.columns.items() if not field and header in filled]
    unfilled = [field for field in FIELDS[table.kind] if field not in table.columns.values()]
    if spare and unfilled and not table.is_export:
        yield f'  To put a column in a field instead, add --map "FIELD={shortened(spare[0])}".'
        yield f"  Fields with no column: {', '.join(unfilled)}."


def _with_fields(fields: dict[str, list[str]]) -> list[str]:
    return [f"{key}  {', '.join(names)}" for key, names in fields.items()]


def _listed(title: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield f"\n{title}:"
        yield from (f"  {' '.join(line.splitlines())}" for line in lines[:_SHOWN])
    if len(lines) > _SHOWN:
        yield f"  and {len(lines) - _SHOWN:,} more, which --json lists"
