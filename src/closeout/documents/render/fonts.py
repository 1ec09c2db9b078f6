"""The fonts of a PDF. They come with installed packages, so every machine sets the same page."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import typst

_ALWAYS_THERE = {*map(chr, range(0x20, 0x7F)), *map(chr, range(0xA0, 0x180)), *"\n\t−≤≥–—…‘’“”"}
_SOURCE_SANS = ("Regular", "Semibold", "It", "SemiboldIt")


def fonts_for(text: str) -> tuple[list[Path], set[str]]:
    """Return the font files for this text, and the characters that no font has.

    The machine's own fonts are drawn on only for what the usual ones lack, such as Chinese.
    """
    sans = _package_folder("font_source_sans_pro") / "files"
    spare = _package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf"
    paths = [sans / f"SourceSansPro-{face}.ttf" for face in _SOURCE_SANS]
    missing = set(text) - _ALWAYS_THERE
    if missing:
        paths += [
            spare / "DejaVuSans.ttf",
            spare / "DejaVuSans-Bold.ttf",
            spare / "STIXGeneral.ttf",
        ]
        for path in paths:
            missing = missing and _lacking(path, missing)
    for path in _system_fonts() if missing else ():
        if (lacking := _lacking(path, missing)) != missing:
            paths.append(path)
            if not (missing := lacking):
                break
    return paths, missing


def _package_folder(name: str) -> Path:
    """Find a package without importing it: matplotlib takes longer to load than a PDF to set."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent


def _system_fonts() -> Iterable[Path]:
    fonts = typst.Fonts(include_embedded_fonts=False).fonts()
    upright = {font.path for font in fonts if font.path and font.style == "normal"}
    return [Path(path) for path in sorted(upright) if "LastResort" not in path]


def _lacking(font: Path, characters: set[str]) -> set[str]:
    present = _code_points(font)
    return {character for character in characters if ord(character) not in present}


@cache
def _code_points(font: Path) -> frozenset[int]:
    from fontTools.ttLib import TTFont, TTLibError

    try:
        with TTFont(font, fontNumber=0, lazy=True) as face:
            return frozenset(face.getBestCmap() or ())
    except (TTLibError, OSError, KeyError):
        return frozenset()
