"""Expected values come from the sgp4 package's own TLE parser and OMM writer."""

import json
import pickle
from datetime import UTC, datetime, timedelta

import pytest
from sgp4.api import Satrec
from sgp4.exporter import export_omm

from closeout.records.errors import InputError
from closeout.records.tle import nearest_element_set, parse_element_sets, read_element_sets

# Test cases of Vallado et al., "Revisiting Spacetrack Report #3" (2006).
VANGUARD = (
    "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753\n"
    "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667\n"
)
DELTA = (
    "1 06251U 62025E   06176.82412014  .00008885  00000-0  12808-3 0  3985\n"
    "2 06251  58.0579  54.0425 0030035 139.1568 221.1854 15.56387291  6774\n"
)
NOW = datetime(2006, 6, 26, tzinfo=UTC)
OMM = {k: str(v) for k, v in export_omm(Satrec.twoline2rv(*DELTA.splitlines()), "DELTA").items()}
OMM["INCLINATION"] = "58.0579"
KVN = "CCSDS_OMM_VERS = 2.0\nCOMMENT a = b\n" + "".join(f"{k} = {v}\n" for k, v in OMM.items())
SEGMENT = "<segment>" + "".join(f"<{k}>{v}</{k}>" for k, v in OMM.items()) + "</segment>"


def assert_propagates_like(elements, tle):
    expected = Satrec.twoline2rv(*tle.splitlines())
    when = expected.jdsatepoch + 2, 0.3
    assert elements.satrec().sgp4(*when)[1] == pytest.approx(expected.sgp4(*when)[1], abs=2e-5)


@pytest.mark.parametrize(
    "text",
    [
        DELTA * 2,
        f"DELTA\n{DELTA}\n\n0 DELTA\n{DELTA}",
        "# saved today\n" + DELTA.replace("  ", " ") + DELTA.replace(" ", "\xa0"),
        KVN + KVN.replace("58.0579", "58.0579 [deg]").replace("2006-06-25", "2006-176"),
        f'<?xml version="1.0" encoding="UTF-16"?><ndm>{SEGMENT}{SEGMENT}</ndm>',
        json.dumps([OMM, OMM | {"NORAD_CAT_ID": 6251, "INCLINATION": 58.0579}]),
        "\n".join(",".join(row) for row in (OMM, OMM.values(), [], OMM.values())),
        f"```json\n// saved today\n{json.dumps([OMM, OMM])}\n```",
        f"# no MEAN_MOTION keyword here\n{DELTA}{DELTA}",
        "Orbits\n" + "\n".join(";".join(row) for row in (OMM, OMM.values(), OMM.values())),
    ],
)
def test_every_form_gives_the_same_orbit(text):
    sets = parse_element_sets(text, "orbit.txt")
    assert [each.catalog_number for each in sets] == [6251, 6251]
    for each in sets:
        assert_propagates_like(each, DELTA)


def test_a_real_history_is_read_as_sgp4_reads_it(shared_data):
    path = shared_data / "suchai3" / "sat000052191.txt"
    lines, sets = path.read_text(encoding="utf-8").splitlines(), read_element_sets(path)
    assert len(sets) == 1292
    for index, each in enumerate(sets):
        assert_propagates_like(each, "\n".join(lines[2 * index : 2 * index + 2]))


def test_elements_survive_writing_and_pickling():
    (elements,) = parse_element_sets(VANGUARD, "a")
    assert_propagates_like(elements, "\n".join(pickle.loads(pickle.dumps(elements)).lines()))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DELTA.replace("58.0579", "58.0578"), "a:2: error: line 2 of the TLE fails its checksum"),
        (DELTA[:-20], "a:2: error: line 2 of the TLE has a field that is missing"),
        (DELTA[:70], "a:1: error: this line 1 of a TLE has no line 2"),
        (DELTA[70:], "has no line 1"),
        (DELTA[:70] + VANGUARD[70:], "not of one satellite"),
        ("No GP data found", "holds no element set"),
        (KVN.replace("SGP4", "DSST"), "MEAN_ELEMENT_THEORY is DSST"),
        ("\n".join(map(",".join, (OMM, OMM.values(), ["Total"]))), "a:3: .* has no EPOCH"),
        (KVN.replace("BSTAR", "DRAG"), "has no BSTAR"),
        (KVN.replace("58.0579", "nan"), "INCLINATION as nan"),
        (KVN.replace("58.0579", "258"), "no Earth orbit has the inclination 258"),
        (f'<!DOCTYPE a [<!ENTITY b "c">]>{SEGMENT}', "no XML entities"),
        (SEGMENT[:-3], "not valid XML"),
        (json.dumps(OMM)[:-3], "not valid JSON"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_element_sets(text, "a")


def test_a_satellite_is_chosen_by_name_or_number_and_never_guessed():
    sets = parse_element_sets(f"Vanguard 1\n{VANGUARD}{DELTA}", "a")
    assert nearest_element_set(sets, NOW, "vanguard 1").catalog_number == 5
    assert nearest_element_set(sets, NOW, "06251").catalog_number == 6251
    with pytest.raises(InputError, match="elements of 2 satellites"):
        nearest_element_set(sets, NOW)
    with pytest.raises(InputError, match="Did you mean Vanguard 1"):
        nearest_element_set(sets, NOW, "Vangard")


def test_the_nearest_epoch_is_taken_and_a_far_one_is_warned_of():
    sets = parse_element_sets(KVN.replace("2006-06-25", "2006-05-25") + KVN, "a")
    assert nearest_element_set(sets, NOW) is sets[1]
    assert sets[1].staleness(NOW, NOW + timedelta(days=3)) is None
    assert "31.2 days from their epoch" in sets[0].staleness(NOW, NOW).message
