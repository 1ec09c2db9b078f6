"""Packs a mission's content, the scripts, the styles and the font into one page.

One file still works when it is opened inside a zip or from a phone's mail, where its neighbours
would be out of reach.
"""

from __future__ import annotations

import hashlib
from base64 import b64encode
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, StrictUndefined
from pydantic_core import to_json

from closeout.documents.render import theme
from closeout.documents.site.content import content_of
from closeout.documents.site.embedding import data_url
from closeout.records.files import collector_paused, read_text, write_atomically
from closeout.records.mission import Mission
from closeout.verdicts.report import ComplianceReport

_HERE = Path(__file__).parent
_SCRIPTS = (
    *("dom", "mission", "parts", "gauge", "trace", "listing"),
    *("overview", "matrix", "evidence", "requirement", "app"),
)
_STYLES = ("base", "parts", "overview", "listing", "requirement", "trace", "phone", "print")
_CONTENT_MARK = "<!-- content -->"
_FONT_WEIGHTS = {"Regular": 400, "Semibold": 600}


@collector_paused()
def write_site(mission: Mission, report: ComplianceReport, folder: Path) -> Path:
    """Write `site/index.html` in the folder of `compliance.json`, and return its path."""
    # With no "<" left in it, no text can end the element that holds it.
    content = to_json(content_of(mission, report, folder)).replace(b"<", rb"\u003c")
    script = '"use strict";\n' + "\n".join(_asset(f"scripts/{name}.js") for name in _SCRIPTS)
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(
        _asset("index.html.j2")
    )
    page = template.render(
        report=report,
        style=_style(mission),
        script=script,
        script_digest=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        content=_CONTENT_MARK,
    )
    # The content is most of the page, so it stays bytes and is copied only once.
    before, _, after = page.encode().rpartition(_CONTENT_MARK.encode())
    path = folder / "site" / "index.html"
    write_atomically(path, b"".join((before, content, after)))
    return path


def _style(mission: Mission) -> str:
    rules = [
        *(_font_face(face, weight) for face, weight in _FONT_WEIGHTS.items()),
        f":root {{ --accent: {theme.ACCENT}; --ink: {theme.INK}; --muted: {theme.MUTED}; "
        f"--rule: {theme.RULE}; --shade: {theme.SHADE}; }}",
        *(
            f".{tone} {{ --tone: {ink}; --ground: {ground}; }}"
            for tone, (ink, ground) in theme.TONES.items()
        ),
        f"@page {{ size: {mission.documents.paper}; }}",
        f"@page wide {{ size: {mission.documents.paper} landscape; }}",
        *(_asset(f"styles/{name}.css") for name in _STYLES),
    ]
    own = f"{mission.documents.templates}/site.css"
    if (mission.root / own).is_file():
        rules.append(read_text(mission.root / own, name=own).replace("</", r"<\/"))
    return "\n".join(rules)


def _font_face(face: str, weight: int) -> str:
    font = files("font_source_sans_pro") / "files" / f"SourceSansPro-{face}.ttf"
    url = data_url("font/ttf", font.read_bytes())
    return f'@font-face {{ font-family: "Site sans"; font-weight: {weight}; src: url({url}); }}'


def _asset(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")
