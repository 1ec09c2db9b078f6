"""Records that a person accepts a requirement's evidence, as it stands now."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from pathlib import Path

import yaml

from closeout.records.approvals import Approval
from closeout.records.errors import CloseoutError, InputError, ProjectError
from closeout.records.files import file_name_for, write_atomically
from closeout.records.mission import Mission
from closeout.trace.fingerprints import Fingerprints
from closeout.trace.nearest import NearestName
from closeout.verdicts.assessment import assess
from closeout.workflows.checking import sound_graph
from closeout.workflows.inputs import require_unchanged
from closeout.workflows.verify import runs_for

_HEADER = "# Written by `closeout approve`. To withdraw the approval, delete this file.\n"


def approve(mission: Mission, keys: Sequence[str], by: str, comment: str = "") -> list[Path]:
    """Approve all of these requirements, or none if any cannot close. Return the files."""
    if not by.strip():
        raise InputError("the approver has no name", 'Add --by "Your Name".')
    graph, _ = sound_graph(mission)
    for key in keys:
        _require_own_requirement(mission, key)
    needed = {below for key in keys for below in graph.resting_on(key)}
    runs = runs_for(graph, needed)
    if runs.errors:
        raise ProjectError(runs.errors)

    fingerprints, today = Fingerprints(graph, runs.by_id), datetime.date.today().isoformat()
    approvals = [
        Approval(
            requirement=key, by=by, date=today, comment=comment, fingerprint=fingerprints.of(key)
        )
        for key in dict.fromkeys(keys)
    ]
    # Assessing with the approvals in place lets a parent close together with its children.
    mission.approvals += approvals
    try:
        rows = assess(graph, runs.by_id, needed).by_id
    finally:
        del mission.approvals[-len(approvals) :]
    for row in (rows[key] for key in keys):
        if row.status != "closed":
            remedy = "\n  ".join(row.reasons)
            place = mission.requirements[row.id].place
            raise CloseoutError(f"{row.id} cannot close: it is {row.compliance}", remedy, place)
    require_unchanged(mission)
    return [_write(mission, approval) for approval in approvals]


def _require_own_requirement(mission: Mission, key: str) -> None:
    if entry := mission.tests.get(key):
        verified = ", ".join(entry.verifies) or "none yet"
        raise InputError(
            f"{key} is a plan entry", f"Approve the requirements that it verifies: {verified}."
        )
    if key not in mission.requirements:
        hint = NearestName(mission.requirements).hint(key)
        raise InputError(f"{key} is no requirement of {mission.name}", f"{hint}Name a requirement.")
    if mission.requirements[key].external:
        raise CloseoutError(
            f"{key} is external, so it is not closed here", "Its owner approves it."
        )


def approval_path(mission: Mission, key: str) -> Path:
    return mission.root / "verification" / mission.name / "approvals" / f"{file_name_for(key)}.yaml"


def _write(mission: Mission, approval: Approval) -> Path:
    path = approval_path(mission, approval.requirement)
    file = path.relative_to(mission.root).as_posix()
    others = [a for a in mission.approvals if a.requirement != approval.requirement]
    for record in (*others, *(record for _, record in mission.records())):
        if record.place.file == file:
            raise InputError("the approval would overwrite this record", "Move it.", record.place)
    content = {"approval": approval.model_dump(mode="json", exclude_defaults=True)}
    text = yaml.safe_dump(
        content, sort_keys=False, allow_unicode=True, default_flow_style=None, width=1000
    )
    write_atomically(path, _HEADER + text)
    return path
