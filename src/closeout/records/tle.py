"""SGP4 element sets: two- and three-line TLEs and OMM, one or many to a file."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from sgp4.api import SGP4_ERRORS, WGS72, Satrec
from sgp4.exporter import export_tle

from closeout.records.errors import Finding, InputError, Place, counted, did_you_mean, shortened
from closeout.records.files import read_text
from closeout.records.omm import omm_messages

STALE_AFTER = timedelta(days=7)
"""A low orbit's elements drift by kilometres a day: after a week, a pass is seconds off."""

_SGP4_EPOCH = datetime(1949, 12, 31, tzinfo=UTC)
_RADIANS_A_MINUTE = 2 * math.pi / 1440  # in one revolution a day
_ALPHA5 = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ"
_LARGEST_ALPHA5 = 339_999

# Spacing is free, because web pages and e-mail squeeze it. The checksum guards the digits.
_DATA_LINE = re.compile(r"([12]) +[0-9A-Z]?\d{1,4}[A-Z]? .*\d\.\d{4}", re.ASCII)
_FIRST = re.compile(
    r"1 +(?P<number>[0-9A-Z]?\d{1,4})[A-Z]? +(?:(?P<designator>\S{1,8}(?: +[A-Z]{1,3})?) +)?"
    r"(?P<year>\d\d)(?P<day>[ \d]{0,2}\d\.\d{8}) +(?P<ndot>[+-]?0?\.\d{8})"
    r" +(?P<nddot>[+-]?\d{5}[+-]\d) +(?P<bstar>[+-]?\d{5}[+-]\d) +(?P<theory>\d)? *\d{1,5}",
    re.ASCII,
)
_SECOND = re.compile(
    r"2 +(?P<number>[0-9A-Z]?\d{1,4}) +(?P<inclination>\d+\.\d{4}) +(?P<node>\d+\.\d{4})"
    r" +(?P<eccentricity>\d{7}) +(?P<perigee>\d+\.\d{4}) +(?P<anomaly>\d+\.\d{4})"
    r" +(?P<motion>\d+\.\d{8}) *\d{1,6}",
    re.ASCII,
)
_FRESH_COPY = "Copy the element set again from its source."


@dataclass(frozen=True, slots=True)
class ElementSet:
    """One satellite's SGP4 mean elements at one epoch, in the units that a TLE prints."""

    name: str
    catalog_number: int
    epoch: datetime
    inclination_deg: float
    node_deg: float
    eccentricity: float
    perigee_deg: float
    mean_anomaly_deg: float
    revolutions_per_day: float
    bstar: float
    place: Place
    mean_motion_dot: float = 0.0
    mean_motion_ddot: float = 0.0

    @property
    def label(self) -> str:
        return self.name or str(self.catalog_number)

    def satrec(self) -> Satrec:
        """Return the propagator, which gives TEME states."""
        satellite = Satrec()
        satellite.sgp4init(
            WGS72,
            "i",
            self.catalog_number if self.catalog_number <= _LARGEST_ALPHA5 else 0,
            (self.epoch - _SGP4_EPOCH) / timedelta(days=1),
            self.bstar,
            self.mean_motion_dot * _RADIANS_A_MINUTE / 1440,
            self.mean_motion_ddot * _RADIANS_A_MINUTE / 1440**2,
            self.eccentricity,
            math.radians(self.perigee_deg),
            math.radians(self.inclination_deg),
            math.radians(self.mean_anomaly_deg),
            self.revolutions_per_day * _RADIANS_A_MINUTE,
            math.radians(self.node_deg),
        )
        if satellite.error:
            raise InputError(
                f"SGP4 cannot use the elements of {self.label}: {SGP4_ERRORS[satellite.error]}",
                _FRESH_COPY,
                self.place,
            )
        return satellite

    def lines(self) -> tuple[str, str]:
        """Return the elements as the two lines of a TLE."""
        # A TLE has one digit for an exponent, and sgp4 would write two and shift the line.
        bstar, ddot = (
            value if abs(value) >= 1e-10 else 0.0 for value in (self.bstar, self.mean_motion_ddot)
        )
        first, second = export_tle(replace(self, bstar=bstar, mean_motion_ddot=ddot).satrec())
        return first, second

    def staleness(self, start: datetime, end: datetime) -> Finding | None:
        """Return a warning if the elements are to be used far from their epoch."""
        age = max(abs(start - self.epoch), abs(end - self.epoch))
        if age <= STALE_AFTER:
            return None
        return Finding(
            "stale-elements",
            self.place,
            f"the elements of {self.label} are used up to {age / timedelta(days=1):.1f} days "
            f"from their epoch, {self.epoch:%Y-%m-%d %H:%M} UTC",
            "A low orbit's position error grows by kilometres a day. For operations, use elements "
            f"within {STALE_AFTER.days} days.",
            severity="warning",
        )


def read_element_sets(path: Path, *, name: str | None = None) -> list[ElementSet]:
    """Return every element set in a file. Errors call it `name`, by default its path."""
    return parse_element_sets(read_text(path, name=name), name or path.as_posix())


def parse_element_sets(text: str, name: str) -> list[ElementSet]:
    """Return the element sets in TLE text, or in an OMM as KVN, XML, JSON or CSV."""
    sets = [_from_omm(fields, place) for fields, place in omm_messages(text, name)]
    sets = sets or list(_from_lines(text, name))
    if not sets:
        raise InputError(
            "the file holds no element set",
            "Give a TLE (lines that start with 1 and 2), or an OMM as KVN, XML, JSON or CSV.",
            Place(name),
        )
    return sets


def nearest_element_set(
    sets: Sequence[ElementSet], when: datetime, satellite: str | None = None
) -> ElementSet:
    """Return the set whose epoch is nearest `when`; of equals, the last, which is the reissue.

    `satellite` is a name or catalogue number, needed where the sets are of several satellites.
    """
    return min(reversed(sets_of(sets, satellite)), key=lambda each: abs(each.epoch - when))


def sets_of(sets: Sequence[ElementSet], satellite: str | None = None) -> list[ElementSet]:
    """Return the sets of one satellite, and refuse to guess which one is meant."""
    place = Place(sets[0].place.file)
    chosen = [each for each in sets if satellite is None or _is_called(each, satellite)]
    labels = {each.catalog_number: each.name for each in chosen or sets}
    if chosen and len(labels) == 1:
        return [each for each in sets if each.catalog_number in labels]
    listed = ", ".join(f"{number} {label}".strip() for number, label in list(labels.items())[:8])
    choices = f"Choose by name or catalogue number: {listed}{', ...' if len(labels) > 8 else '.'}"
    if satellite is not None and not chosen:
        hint = did_you_mean(satellite, labels.values())
        raise InputError(f"no satellite is called {shortened(satellite)}", hint + choices, place)
    raise InputError(f"there are elements of {counted(len(labels), 'satellite')}", choices, place)


def _is_called(elements: ElementSet, satellite: str) -> bool:
    wanted = satellite.strip().upper()
    if re.fullmatch(r"[0-9A-HJ-NP-Z]\d{4}|\d{1,9}", wanted, re.ASCII):
        return elements.catalog_number == _catalog_number(wanted) or elements.name == wanted
    return elements.name.upper() == wanted


def _catalog_number(text: str) -> int:
    return int(text) if text.isdigit() else _ALPHA5.index(text[0]) * 10_000 + int(text[1:])


def _from_lines(text: str, name: str) -> Iterator[ElementSet]:
    title, first = "", None
    for number, raw in enumerate(text.split("\n"), start=1):
        line = " ".join(raw.replace("−", "-").strip('\ufeff\x1a"').split())
        if not line or line.startswith("#"):
            continue
        place, data = Place(name, number), _DATA_LINE.match(line[:100])
        kind = data[1] if data else None
        if first is not None:
            if kind != "2":
                raise InputError("line 2 of the TLE should be here", _FRESH_COPY, place)
            yield _from_pair(title, *first, _fields(_SECOND, line, place), place)
            title, first = "", None
        elif kind == "1":
            first = _fields(_FIRST, line, place), place
        elif kind == "2":
            raise InputError("this line 2 of a TLE has no line 1 above it", _FRESH_COPY, place)
        else:
            title = shortened(line.removeprefix("0 "))
    if first is not None:
        raise InputError("this line 1 of a TLE has no line 2 below it", _FRESH_COPY, first[1])


def _fields(layout: re.Pattern[str], line: str, place: Place) -> dict[str, str]:
    match = layout.fullmatch(line) if len(line) <= 69 else None
    if match is None:
        raise InputError(
            f"line {line[0]} of the TLE has a field that is missing, cut short or mistyped",
            _FRESH_COPY,
            place,
        )
    checksum = (sum(int(c) for c in line[:-1] if c in "0123456789") + line.count("-")) % 10
    if checksum != int(line[-1]):
        raise InputError(
            f"line {line[0]} of the TLE fails its checksum: it ends in {line[-1]}, "
            f"but its digits give {checksum}",
            f"A character was changed or lost. {_FRESH_COPY}",
            place,
        )
    return match.groupdict(default="")


def _from_pair(
    title: str, first: Mapping[str, str], place: Place, second: Mapping[str, str], below: Place
) -> ElementSet:
    numbers = first["number"].lstrip("0"), second["number"].lstrip("0")
    if numbers[0] != numbers[1] or numbers[0][:1] in ("I", "O"):
        raise InputError(
            f"the two lines are not of one satellite: {first['number']} and {second['number']}",
            _FRESH_COPY,
            below,
        )
    if first["theory"] == "4":
        raise InputError("these elements are for SGP4-XP", "Use elements for SGP4.", place)
    year, day = int(first["year"]), float(first["day"])
    if not 0 <= day < 368:
        raise InputError(f"the epoch is on day {day:.0f} of the year", _FRESH_COPY, place)
    return _checked(
        ElementSet(
            name=title,
            catalog_number=_catalog_number(first["number"]),
            epoch=datetime(year + (2000 if year < 57 else 1900), 1, 1, tzinfo=UTC)
            + timedelta(days=day - 1),
            inclination_deg=float(second["inclination"]),
            node_deg=float(second["node"]) % 360,
            eccentricity=float("." + second["eccentricity"]),
            perigee_deg=float(second["perigee"]) % 360,
            mean_anomaly_deg=float(second["anomaly"]) % 360,
            revolutions_per_day=float(second["motion"]),
            bstar=_packed_number(first["bstar"]),
            place=place,
            mean_motion_dot=float(first["ndot"]),
            mean_motion_ddot=_packed_number(first["nddot"]),
        )
    )


def _packed_number(field: str) -> float:
    """Read a field such as -36210-3, which means -0.36210e-3."""
    return float(f"{field[:-7]}.{field[-7:-2]}e{field[-2:]}")


def _from_omm(fields: Mapping[str, str], place: Place) -> ElementSet:
    def number(key: str, default: str = "") -> float:
        text = fields.get(key) or default
        try:
            if math.isfinite(value := float(text)):
                return value
        except ValueError:
            pass
        fault = f"gives {key} as {shortened(text)}, not a number" if text else f"has no {key}"
        raise InputError(f"the OMM {fault}", _FRESH_COPY, place)

    for key, accepted in (
        ("MEAN_ELEMENT_THEORY", ("SGP4", "SGP/SGP4", "SDP4", "TLE")),
        ("REF_FRAME", ("TEME",)),
        ("TIME_SYSTEM", ("UTC",)),
    ):
        if (fields.get(key) or accepted[0]).upper() not in accepted:
            raise InputError(
                f"the OMM's {key} is {shortened(fields[key])}",
                "Give SGP4 elements, which are in TEME and UTC.",
                place,
            )
    return _checked(
        ElementSet(
            name=shortened(fields.get("OBJECT_NAME", "")),
            catalog_number=abs(int(number("NORAD_CAT_ID", "0"))),
            epoch=_omm_epoch(fields.get("EPOCH", ""), place),
            inclination_deg=number("INCLINATION"),
            node_deg=number("RA_OF_ASC_NODE") % 360,
            eccentricity=number("ECCENTRICITY"),
            perigee_deg=number("ARG_OF_PERICENTER") % 360,
            mean_anomaly_deg=number("MEAN_ANOMALY") % 360,
            revolutions_per_day=number("MEAN_MOTION"),
            bstar=number("BSTAR"),
            place=place,
            mean_motion_dot=number("MEAN_MOTION_DOT", "0"),
            mean_motion_ddot=number("MEAN_MOTION_DDOT", "0"),
        )
    )


def _omm_epoch(text: str, place: Place) -> datetime:
    if not text:
        remedy = "Remove any row that is no element set, such as one of units or totals."
        raise InputError("this OMM has no EPOCH", remedy, place)
    try:
        if ordinal := re.match(r"\d{4}-\d{3}(?=T)", text):
            text = f"{datetime.strptime(ordinal[0], '%Y-%j'):%Y-%m-%d}{text[8:]}"
        epoch = datetime.fromisoformat(text)
        return epoch.astimezone(UTC) if epoch.tzinfo else epoch.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise InputError(
            f"the OMM's EPOCH is {shortened(text)}",
            "Write it like 2026-03-29T11:02:00.000. A spreadsheet may have changed it.",
            place,
        ) from None


def _checked(elements: ElementSet) -> ElementSet:
    for quantity, value, possible in (
        ("inclination", elements.inclination_deg, 0 <= elements.inclination_deg <= 180),
        ("eccentricity", elements.eccentricity, 0 <= elements.eccentricity <= 0.9999999),
        ("mean motion", elements.revolutions_per_day, 0.01 < elements.revolutions_per_day < 18),
        ("B*", elements.bstar, abs(elements.bstar) < 1e8),
        ("first derivative", elements.mean_motion_dot, abs(elements.mean_motion_dot) <= 0.99999999),
        ("second derivative", elements.mean_motion_ddot, abs(elements.mean_motion_ddot) < 1e8),
    ):
        if not possible:
            raise InputError(
                f"no Earth orbit has the {quantity} {value:g}", _FRESH_COPY, elements.place
            )
    if not 1957 <= elements.epoch.year <= 2056:
        raise InputError(
            f"the epoch is in {elements.epoch.year}, and a TLE's years run from 1957 to 2056",
            _FRESH_COPY,
            elements.place,
        )
    return elements
