"""A Sphinx extension with two directives: `closeout-matrix` and `closeout-requirement`.

Add "closeout.sphinx" to `extensions`. Verdicts are brought up to date on every build.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata, OptionSpec

from closeout import __version__
from closeout.documents.catalogue import Catalogue
from closeout.documents.render import doctree
from closeout.records.errors import CloseoutError
from closeout.records.files import write_atomically
from closeout.records.mission import Mission
from closeout.records.project import Project
from closeout.verdicts.report import ComplianceReport
from closeout.workflows.verify import current_report

__all__ = ["setup"]

_STYLE_SHEET = "closeout.css"


@cache
def _verified(folder: Path, name: str | None) -> tuple[Mission, ComplianceReport]:
    mission = Project.find(folder).mission(name)
    return mission, current_report(mission)


class _Excerpt(SphinxDirective):
    option_spec: ClassVar[OptionSpec] = {"mission": directives.unchanged_required}

    def excerpt(self, kind: str, only: Sequence[str]) -> list[nodes.Node]:
        # A verdict can rest on any file of the project, so the page is never taken as up to date.
        self.env.note_reread()
        folder = Path(self.env.srcdir, self.config.closeout_project)
        try:
            verified = _verified(folder, self.options.get("mission", self.config.closeout_mission))
            blocks = Catalogue(*verified, only).excerpt(f"_sphinx-{kind}")
            return [doctree.container(blocks, f"closeout-{kind}")]
        except CloseoutError as error:
            raise self.error(str(error).replace(" -m ", " :mission: ")) from None


class _Matrix(_Excerpt):
    option_spec: ClassVar[OptionSpec] = {**_Excerpt.option_spec, "only": directives.unchanged}

    def run(self) -> list[nodes.Node]:
        choices = (choice.strip() for choice in self.options.get("only", "").split(","))
        return self.excerpt("matrix", list(filter(None, choices)))


class _Requirement(_Excerpt):
    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        return self.excerpt("requirement", self.arguments)


def _start_build(app: Sphinx) -> None:
    _verified.cache_clear()
    if app.builder.format == "html":
        write_atomically(Path(app.outdir, "_static", _STYLE_SHEET), doctree.STYLE_SHEET)


def setup(app: Sphinx) -> ExtensionMetadata:
    """Register the directives, and the settings `closeout_project` and `closeout_mission`."""
    app.add_config_value("closeout_project", ".", "env", types=frozenset({str}))
    app.add_config_value("closeout_mission", None, "env", types=frozenset({str, type(None)}))
    app.add_directive("closeout-matrix", _Matrix)
    app.add_directive("closeout-requirement", _Requirement)
    app.add_css_file(_STYLE_SHEET)
    app.connect("builder-inited", _start_build)
    return {"version": __version__, "parallel_read_safe": True, "parallel_write_safe": True}
