"""What the site shows, as data for its scripts. Every verdict, reason and figure is settled here.

The site is sent out, so records are copied field by field: `notes` and `attributes` stay behind.
"""

from __future__ import annotations

from pathlib import Path

from closeout import __version__
from closeout.documents.cover import Covers
from closeout.documents.rows import rows_of
from closeout.documents.site.embedding import Content, image_url
from closeout.documents.site.evidence import (
    entry_content,
    nonconformance_content,
    scenario_content,
    waiver_content,
)
from closeout.documents.site.requirements import (
    check_content,
    external_content,
    requirement_content,
)
from closeout.documents.status import statuses
from closeout.records.base import BASES, HARDWARE_MODELS, is_firm
from closeout.records.mission import Mission
from closeout.verdicts.report import ComplianceReport

_THINNEST = 8


def content_of(mission: Mission, report: ComplianceReport, folder: Path) -> Content:
    """Return the site's content. Plots are read from `folder`."""
    cover = Covers(mission).cover("site")
    return {
        "title": mission.title,
        "description": mission.description,
        "organization": cover.organization,
        "logo": cover.logo and image_url(cover.logo),
        "revision": cover.revision,
        "version": __version__,
        "statuses": [status._asdict() for status in statuses(mission.documents.codes).values()],
        "firmBases": [basis for basis in BASES if is_firm(basis)],
        "models": HARDWARE_MODELS,
        "requirements": [requirement_content(row) for row in rows_of(mission, report)],
        "external": list(external_content(mission)),
        "entries": [entry_content(entry, mission) for entry in mission.tests.values()],
        "scenarios": [scenario_content(scenario, folder) for scenario in report.scenarios],
        "departures": [
            *map(nonconformance_content, mission.nonconformances.values()),
            *map(waiver_content, mission.waivers.values()),
        ],
        "thinnest": [
            [row.id, check_content(check)] for row, check in report.thinnest_margins(_THINNEST)
        ],
    }
