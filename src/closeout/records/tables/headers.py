"""What the lines above a log's data say: names, units, and settings such as the sample rate."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from closeout.records.base import BASES, Basis
from closeout.records.files import detect_encoding
from closeout.records.units import Unit, UnitError, parse_unit

_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[{]\s*(?:in )?(.*?)\s*[)\]}]")
_AFTER_A_MARK = re.compile(r"(.+?)(?:\s*[/,]\s*| in )(.+)")
# Only what cannot be part of a name: `sun_a` is not in amperes, nor `mag_t` in tesla.
_SUFFIXES = {
    **{name.lower(): name for name in ("nT", "uT", "mT", "mG", "degC", "mV", "Hz")},
    **{name: name for name in ("s", "ms", "us", "ns", "sec", "deg", "rad", "dps", "rpm", "km")},
    **{name: name for name in ("gauss", "tesla", "arcsec", "urad", "mrad", "counts", "px")},
    **dict.fromkeys(["rad_s", "rads", "radps", "rad_per_s"], "rad/s"),
    **dict.fromkeys(["deg_s", "degs", "degps", "deg_per_s"], "deg/s"),
    **dict.fromkeys(["m_s2", "ms2", "mps2"], "m/s^2"),
    "\N{MICRO SIGN}t": "uT",
    "\N{GREEK SMALL LETTER MU}t": "uT",
    "lsb": "LSB",
    "g": "g",
}
_SUFFIX = re.compile(rf"(.+?)[_ ]({'|'.join(_SUFFIXES)})", re.IGNORECASE)
_NAMED_FOR_THEIR_UNIT = {"millis": "ms", "micros": "us"}
_NOT_UNITS = frozenset({"-", "raw", "utc", "gmt", "unix", "epoch", "adc", "a.u."})
# In a sensor's log nobody means grams or coulombs.
_IN_A_LOG = {"g": "g0", "mg": "mg0", "ug": "ug0", "µg": "ug0", "C": "degC", "Gs": "G"}
_TIME_NAMES = re.compile(
    r"t|(?:unix|utc|epoch|elapsed|sample|gps)?(?:time|timestamp)(?:utc)?"
    r"|datetime|utc|epoch|unix|elapsed|seconds|secs|millis|micros"
)
_RATE_NAMES = re.compile(r"fs|odr|rate|(?:sampl(?:e|ing)|data)(?:rate|freq|frequency)")
# Those that no log means otherwise, however they are capitalised. `MG` could be gauss or gravity.
_ANY_CASE = "uT nT mT deg/s rad/s dps rpm s ms us Hz deg rad mrad urad arcsec degC px mV mA"
_ANY_CASE += " m mm km m/s km/s m/s^2"
_IN_CAPITALS = {unit.casefold(): unit for unit in _ANY_CASE.split()} | {"μt": "uT"}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_SETTING = re.compile(r"[#%/\s]*([^\W\d][^:=,;\t]*?)\s*[:=,;\t]\s*(.*?)[,;\s]*")


def key(name: str) -> str:
    """Return a name without what people vary: case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def name_and_unit(header: str) -> tuple[str, str]:
    """Split `mag_x (uT)`, `mag_x [uT]`, `mag_x / uT` or `mag_x_uT`. The unit may be empty."""
    if len(header) > 200:
        return header, ""
    header = header.translate(_FULL_WIDTH)
    if found := _BRACKETED.fullmatch(header):
        name, unit = found.groups()
        if unit.lower() in ("x", "y", "z", "0", "1", "2"):
            return header, ""
        return name or header, "" if unit.lower() in _NOT_UNITS else unit
    if (found := _AFTER_A_MARK.fullmatch(header)) and is_unit(found[2]):
        name, _, numerator = found[1].replace("_", " ").rpartition(" ")
        if name and "/" in header and is_unit(numerator):
            return header[: len(name)], f"{numerator}/{found[2]}"
        return found[1], found[2]
    if found := _SUFFIX.fullmatch(header):
        # Letter case tells gauss from standard gravity.
        return found[1], found[2] if found[2] in ("G", "mg") else _SUFFIXES[found[2].lower()]
    return header, _NAMED_FOR_THEIR_UNIT.get(key(header), "")


def log_unit(text: str) -> Unit:
    """Return the unit that a header or an option names, where `g` is standard gravity."""
    text = _IN_A_LOG.get(text.strip(), text)
    return parse_unit(_IN_CAPITALS.get(text.strip().casefold(), text))


def is_unit(text: str) -> bool:
    try:
        parse_unit(_IN_A_LOG.get(text, text), everyday_only=True)
    except UnitError:
        return False
    return True


def is_row_of_units(cells: Sequence[str]) -> bool:
    texts = [cell.strip() for cell in cells if cell.strip()]
    return bool(texts) and all(
        text[0] in "([" or text.lower() in _NOT_UNITS or is_unit(text) for text in texts
    )


def setting(line: str) -> tuple[str, str] | None:
    """Return the name and value in a line such as `Fs,100` or `# rate: 50 Hz`."""
    found = _SETTING.fullmatch(line.replace('"', "")) if len(line) < 200 else None
    return (found[1], found[2]) if found and found[2] else None


def stated_bases(settings: Iterable[tuple[str, str]]) -> list[Basis]:
    """Return what lines such as `# basis: synthetic` say of a file's own origin."""
    stated = {value.lower() for name, value in settings if name.lower() == "basis"}
    return [basis for basis in BASES if basis in stated]


def bases_in_comments(path: Path) -> list[Basis]:
    """Return the `stated_bases` among the comments at the top of any file."""
    with path.open("rb") as file:
        head = file.read(4096)
    lines = head.decode(detect_encoding(head), errors="replace").splitlines()
    return stated_bases(filter(None, (setting(line) for line in lines if line.startswith("#"))))


def names_a_time(name: str, unit: str) -> bool:
    # A capital T, or a t in degrees, is a temperature.
    return bool(_TIME_NAMES.fullmatch(key(name))) and name != "T" and not re.search("[CKF]$", unit)


def sample_rate_hz(settings: Mapping[str, str]) -> float | None:
    for header, value in settings.items():
        found = re.fullmatch(r"(\d+(?:[.,]\d+)?(?:e[-+]\d\d)?) ?(?:hz)?", value.lower())
        name, unit = name_and_unit(header)
        if found and _RATE_NAMES.fullmatch(key(name)) and unit.lower() in ("", "hz"):
            return float(found[1].replace(",", ".")) or None
    return None
