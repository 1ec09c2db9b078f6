"""`closeout diff`: the working tree against a git revision."""

from __future__ import annotations

import math
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from closeout.records.errors import InputError, Place, ProjectError, counted, shortened
from closeout.records.files import collector_paused
from closeout.records.mission import SOURCE_FOLDERS, Mission
from closeout.records.project import Project
from closeout.records.settings import PROJECT_FILE
from closeout.trace.comparison import Comparison, compare
from closeout.trace.comparison.evidence import named_files
from closeout.trace.comparison.model import Standing, VerdictChange
from closeout.trace.fingerprints import VALUE_TOLERANCE
from closeout.workflows.checking import require_readable
from closeout.workflows.revisions import Revision

if TYPE_CHECKING:
    from closeout.documents.model import Document
    from closeout.verdicts.report import Check, ComplianceReport, RequirementReport

__all__ = ["Difference", "change_record", "diff", "write_change_record"]

CHANGE_RECORD = "change-record"


@dataclass(frozen=True)
class Difference:
    revision: str
    commit: str
    missions: list[Mission]
    comparisons: list[Comparison]

    @property
    def base(self) -> str:
        """The revision, as a heading names it."""
        short = self.commit[:8]
        return short if self.commit.startswith(self.revision) else f"{self.revision} ({short})"

    def as_json(self) -> dict[str, Any]:
        """Each list over all missions, then each mission's own."""
        each = {comparison.mission: comparison.as_json() for comparison in self.comparisons}
        keys = next(iter(each.values()))
        joined = {key: [item for lists in each.values() for item in lists[key]] for key in keys}
        return {"commit": self.commit, **joined, "missions": each}


def diff(
    project: Project,
    revision: str,
    chosen: str | None = None,
    *,
    verify: bool = False,
    merge_base: bool = False,
) -> Difference:
    """Compare the chosen mission, or all. `verify` runs both revisions' scenarios, on copies."""
    source = Revision(project.root, revision, merge_base=merge_base)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, collector_paused():
        old_root, new_root = (Path(scratch).resolve() / side for side in ("before", "after"))
        missions = project.missions(chosen)
        for mission in missions:
            require_readable(mission)
        named = {mission.name: named_files(mission) for mission in missions}
        every = [file for files in named.values() for file in files]
        folders = [f"{top}/{chosen}" if chosen else top for top in SOURCE_FOLDERS]
        source.copy_to(old_root, None if verify else [PROJECT_FILE, *folders, *every])
        # A report that CI makes, or a log too large for git, would look new in every comparison.
        ignored = [file for file in source.ignored(every) if not (old_root / file).exists()]
        source.copy_present(old_root, ignored)
        earlier = _earlier_missions(old_root, chosen, revision)
        if not verify and any(
            f.code == "missing-file" for m in earlier.values() for f in m.findings
        ):
            source.copy_to(old_root)  # It names a file that the working tree no longer does.
            earlier = _earlier_missions(old_root, chosen, revision)
        missions += (
            _empty(name, project) for name in earlier if name not in project.settings.missions
        )
        if verify:
            source.copy_working_tree(new_root, [*every, *(f for m in missions for f in m.files)])
        comparisons, lead = [], source.lead_warning()
        for mission in missions:
            before = earlier.get(mission.name) or _empty(mission.name, project)
            comparison = compare(before, mission)
            if lead and comparison.changes:
                comparison.warnings.append(lead)
            if errors := ProjectError(before.findings).findings:
                warning = (
                    f"{revision} has {counted(len(errors), 'error')}, so this may be incomplete"
                )
                comparison.warnings.append(f"{warning}. {errors[0].place}: {errors[0].message}")
            if unknown := [file for file in named.get(mission.name, ()) if file in ignored]:
                files = shortened(", ".join(unknown), 300)
                comparison.warnings.append(f"git ignores {files}, so changes there do not show")
            if verify:
                sides = {"the working tree": (new_root, mission), revision: (old_root, before)}
                _add_verdicts(comparison, sides, project.root)
            comparisons.append(comparison)
    return Difference(revision, source.commit, missions, comparisons)


def change_record(difference: Difference) -> Document:
    """Return the change record of the one mission that was compared."""
    from closeout.documents.change_formats import as_document
    from closeout.documents.cover import Covers

    mission, *others = difference.missions
    if others:
        options = " or ".join(f"-m {each.name}" for each in difference.missions)
        raise InputError("a change record is about one mission", f"Add {options}.")
    cover = Covers(mission).cover(CHANGE_RECORD)
    document = as_document(difference.comparisons[0], difference.base, cover)
    return replace(document, paper=mission.documents.paper)


def write_change_record(difference: Difference, path: Path) -> None:
    """Write the change record, in the format of the path's extension."""
    from closeout.documents import render

    if path.suffix[1:] not in render.FORMATS:
        remedy = f"End its name in one of: {', '.join(render.FORMATS)}."
        raise InputError("the extension names no format", remedy, Place(path.as_posix()))
    render.write(change_record(difference), path)


def _earlier_missions(root: Path, chosen: str | None, revision: str) -> dict[str, Mission]:
    if not (root / PROJECT_FILE).is_file():
        return {}
    try:
        project = Project.find(root)
    except ProjectError as error:
        message = f"at {revision}, {PROJECT_FILE} cannot be read: {error.findings[0].message}"
        raise InputError(message, "Compare with another revision.") from None
    return {
        name: project.mission(name) for name in project.mission_names() if chosen in (None, name)
    }


def _empty(name: str, project: Project) -> Mission:
    return Mission(name, project.root, project.settings)


def _add_verdicts(
    comparison: Comparison, sides: dict[str, tuple[Path, Mission]], root: Path
) -> None:
    # Slow results are filed under their inputs, so each side can start from the last one's. The
    # working tree goes first, as the project's own results are likeliest to be its.
    cache = root / "generated" / ".cache" / comparison.mission
    rows: list[dict[str, RequirementReport]] = []
    for side, (folder, mission) in sides.items():
        copy = Mission(mission.name, folder, mission.settings)
        if cache.is_dir():
            shutil.copytree(cache, copy.cache_folder, ignore=shutil.ignore_patterns("lock"))
        report, fault = _verified(copy) if mission.files else (None, "")
        if fault:
            comparison.warnings.append(f"{side} could not be verified: {fault}")
            return
        comparison.warnings += (
            f"in {side}, the scenario at {scenario.id} failed: {scenario.error}"
            for scenario in (report.scenarios if report else ())
            if scenario.status == "error"
        )
        rows.append(report.by_id if report else {})
        cache = copy.cache_folder
    ids = {change.old_name: change.name for change in comparison.changes if change.old_name}
    old, new = {ids.get(key, key): row for key, row in rows[1].items()}, rows[0]
    comparison.verdicts = list(_verdict_changes(old, new))
    comparison.reopened = {
        key: list(row.approval.changes)
        for key, row in new.items()
        if row.approval and not row.approval.matches
        if key in old and (approval := old[key].approval) and approval.matches
    }


def _verified(mission: Mission) -> tuple[ComplianceReport | None, str]:
    """Verify in a process of its own, as both revisions' steps have the same module names."""
    from closeout.studies.progress import terminal_left_alone
    from closeout.verdicts.report import ComplianceReport
    from closeout.workflows.outputs import REPORT_FILE

    print(f"verifying {mission.name}, {mission.root.name}", file=sys.stderr, flush=True)
    command = [sys.executable, "-P", "-m", "closeout", "verify", f"--mission={mission.name}"]
    # A person at a terminal sees its progress, and its errors, as they come.
    errors = None if sys.stderr.isatty() else subprocess.STDOUT
    with terminal_left_alone():
        done = subprocess.run(command, cwd=mission.root, stdout=subprocess.PIPE, stderr=errors)
    path = mission.output_folder / REPORT_FILE
    if path.is_file():
        return ComplianceReport.model_validate_json(path.read_bytes()), ""
    lines = done.stdout.decode(errors="replace").splitlines()
    return None, next((line for line in lines if "error" in line), "no report was written")


def _verdict_changes(
    old: dict[str, RequirementReport], new: dict[str, RequirementReport]
) -> Iterator[VerdictChange]:
    for key in new | old:
        before, after = _standing(old.get(key)), _standing(new.get(key))
        if not (before and after) or before[:2] != after[:2] or _moved(old[key], new[key]):
            is_worse = before and after and _worsened(old[key], new[key])
            yield VerdictChange(key, before, after, new[key].reasons if is_worse else ())


def _worsened(before: RequirementReport, after: RequirementReport) -> bool:
    from closeout.verdicts.report import VERDICTS

    fell = VERDICTS.index(after.compliance) > VERDICTS.index(before.compliance)
    reopened = (before.status, after.status) == ("closed", "open")
    return after.compliance != "not-applicable" and (
        fell or reopened or before.compliance == "not-applicable"
    )


def _thinnest(row: RequirementReport) -> dict[str, Check]:
    checks = (check for check in row.checks if check.in_force)
    widest_first = sorted(checks, key=lambda c: math.inf if c.margin is None else -c.margin)
    return {check.limit: check for check in widest_first}


def _standing(row: RequirementReport | None) -> Standing | None:
    if row is None:
        return None
    margins = {name: check.margin_text for name, check in sorted(_thinnest(row).items())}
    return Standing(row.compliance, row.status, margins)


def _moved(before: RequirementReport, after: RequirementReport) -> bool:
    """Tell whether a margin has moved, whichever unit its limit is now written in."""
    old, new = _thinnest(before), _thinnest(after)
    return old.keys() != new.keys() or any(
        check.margin_text != new[name].margin_text
        and (check.unit == new[name].unit or not _same_share(check, new[name]))
        for name, check in old.items()
    )


def _same_share(old: Check, new: Check) -> bool:
    if old.relative_margin is None or new.relative_margin is None:
        return False
    return math.isclose(old.relative_margin, new.relative_margin, rel_tol=VALUE_TOLERANCE)
