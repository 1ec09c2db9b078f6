"""Finding a simulation case in a project, for `closeout simulate`."""

from __future__ import annotations

import re
from pathlib import Path

from closeout.records.errors import InputError, ProjectError, did_you_mean
from closeout.records.files import file_name_for
from closeout.records.mission import Mission
from closeout.records.project import Project


def mission_with_case(project: Project, case: str, chosen: str | None) -> Mission:
    """Return the chosen mission or, with none chosen, the only one that has the case."""
    missions = project.missions(chosen)
    holders = [mission for mission in missions if case in mission.section("simulations")]
    if len(holders) > 1:
        remedy = f"Add -m {' or -m '.join(mission.name for mission in holders)}."
        raise InputError(f"several missions have a case `{case}`", remedy)
    # A model that could not be read may be the case itself, or something that it needs.
    faults = [
        finding
        for mission in holders or missions
        for finding in mission.findings
        if finding.severity == "error" and finding.place.file.startswith("models/")
    ]
    if faults:
        raise _UnusableModels(faults)
    if not holders:
        cases = sorted({name for mission in missions for name in mission.section("simulations")})
        remedy = f"The cases are {', '.join(cases)}." if cases else "Add one under `simulations`."
        raise InputError(
            f"there is no simulation case `{case}`", did_you_mean(case, cases) + remedy
        )
    return holders[0]


def output_folder(mission: Mission, case: str) -> Path:
    """Return a case's own folder. A name that a file system might refuse is encoded."""
    plain = re.fullmatch(r"(?!(con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9_-]{0,59}", case)
    return mission.output_folder / "simulations" / (case if plain else file_name_for(case))


class _UnusableModels(ProjectError):
    exit_code = InputError.exit_code
