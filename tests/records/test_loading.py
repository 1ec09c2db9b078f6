"""Files as people really save them, and as they really break them."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from small_projects import findings

from closeout.records.files import MAX_TEXT_BYTES, file_name_for
from closeout.records.project import Project

FILE = "requirements/demo/a.yaml"
SOUND = """\
requirements:
  - id: R-1
    text: It shall stay under 40 °C.
    limits:
      heat: {max: 40 °C}
    verification:
      - {method: test}
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_usual_encoding_and_line_end_reads_alike(write, encoding, line_end):
    write(FILE, "").write_bytes(SOUND.replace("\n", line_end).encode(encoding))
    requirement = Project.find().mission().requirements["R-1"]
    assert requirement.text == "It shall stay under 40 °C."
    assert requirement.limits["heat"].max.si == 313.15
    assert str(requirement.place_of("limits", "heat")) == f"{FILE}:5"


@pytest.mark.parametrize(
    ("title", "cause"),
    [
        ("Нагрев".encode("cp1251"), "not in UTF-8"),
        ("温度范围".encode("gbk"), "not in UTF-8"),
        (b"Caf\xe9", "mixes UTF-8"),
    ],
)
def test_text_that_windows_1252_would_garble_is_refused(write, title, cause):
    encoding = "utf-8" if "mixes" in cause else "cp1252"
    write(FILE, "").write_bytes(SOUND.encode(encoding) + b"    title: " + title)
    (finding,) = findings()
    assert (cause in finding.message, finding.place.line) == (True, 8)


def test_western_words_in_windows_1252_are_read(write):
    title = "Jäääär, töööö, «É» ±5° and größer"
    write(FILE, "").write_bytes(f"{SOUND}    title: {title}".encode("cp1252"))
    assert Project.find().mission().requirements["R-1"].title == title


def test_an_id_is_the_text_that_was_typed(write):
    ids = ["1.10", "1.1", "007", "NO", "null", "1e3", "2020-08-05", "0x1F"]
    write(FILE, "requirements:\n" + "".join(f"- {{id: {key}, external: true}}\n" for key in ids))
    assert list(Project.find().mission().requirements) == ids


def test_any_yaml_file_in_any_subfolder_is_read(write):
    write("models/demo/deep/er/Whatever.YML", SOUND)
    assert list(Project.find().mission().requirements) == ["R-1"]


ALIASES = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{name}: &{name} [{', '.join(['*' + before] * 9)}]\n"
    for before, name in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize(
    ("text", "line", "cause", "remedy"),
    [
        (SOUND.replace("{method: test}", "{method: test"), 7, "not valid YAML", "Close the"),
        (SOUND.replace("It shall", "Note: it shall"), 3, "not valid YAML", "in quotes"),
        (SOUND.replace("    text", "\ttext"), 3, "not valid YAML", "not tabs"),
        (SOUND + "<<<<<<< HEAD\n", 8, "merge conflict", "Keep one version"),
        (SOUND.replace("limits", "limts"), 4, "unknown key `limts`", "Did you mean limits?"),
        (SOUND + "    priority: 1\n", 8, "unknown key `priority`", "attributes"),
        (SOUND.replace("{max", "{maximum"), 5, "unknown key `maximum`", "max"),
        (SOUND + "    text: Again.\n", 8, "repeated; it is first on line 3", "Keep one"),
        (SOUND.replace("requirements", "requirement"), 1, "unknown key", "mean requirements?"),
        (SOUND.replace("max: 40 °C", "max: 40 blorps"), 5, "not a known unit", "Units are"),
        (SOUND.replace("max: 40 °C", "max: 0,5 W"), 5, "5 W", ""),
        (SOUND.replace("max: 40 °C", "min: 1 W, max: 2 kg"), 5, "does not convert", "units"),
        (SOUND.replace("max: 40 °C", "min: 2 W, max: 1 W"), 5, "is above", "Swap"),
        (SOUND.replace("max: 40 °C", "max: .nan"), 5, "not a number", "like"),
        (SOUND.replace("{max: 40 °C}", "{}"), 5, "no bound", "`min`"),
        (SOUND.replace("method: test", "method: tset"), 7, "not one of the choices", "mean test?"),
        (SOUND.replace("test}", "test, limits: [het]}"), 7, "no limit `het`", "mean heat?"),
        (SOUND + "    not_applicable: true\n", 8, "justification", "in words"),
        (SOUND + "tests:\n- {id: T, date: 05.08.2020}\n", 9, "ambiguous", "2020-08-05"),
        (SOUND + "tests:\n- {id: T, status: superseded}\n", 9, "superseded_by", "Name"),
        (SOUND + "parameters:\n  p: {value: 1 W}\n", 9, "`basis` is missing", "Add"),
        (SOUND + "waivers:\n- {id: W, requirement: R-1, limit: heat}\n", 9, "covers", "up_to"),
        ("a: !!python/object/apply:os.getcwd []\n", 1, "not supported", "Remove"),
        (ALIASES, 6, "aliases expand", "fewer"),
        ("[" * 100_000, 1, "nested more than 50", "Flatten"),
    ],
    ids=range(25),
)
def test_a_fault_gets_its_file_line_and_remedy(write, text, line, cause, remedy):
    write(FILE, text)
    finding = next(f for f in findings() if f.severity == "error")
    assert (finding.code, finding.place) == ("invalid", (FILE, line))
    assert cause in finding.message
    assert remedy in finding.remedy


def test_an_oversized_file_is_refused_unread(write):
    with write(FILE, "").open("wb") as file:
        file.truncate(MAX_TEXT_BYTES + 1)
    assert "larger than the limit of 32 MiB" in findings()[0].message


def test_a_newer_format_is_named_as_the_only_fault(write, cli):
    write("closeout.yaml", "missions: {demo: }\nformat: 2\nnovelty: yes\n")
    result = cli("check", "--json")
    (finding,) = result.json["findings"]
    assert (result.code, finding["file"], finding["line"]) == (1, "closeout.yaml", 2)
    assert "Upgrade closeout" in finding["remedy"]


def test_links_into_a_broken_file_raise_no_further_errors(write):
    write(FILE, SOUND + "   broken: [")
    write("verification/demo/plan.yaml", "tests:\n- {id: T-1, verifies: [R-1]}")
    assert [finding.place.file for finding in findings()] == [FILE]


RICH = (
    SOUND
    + """\
tests:
  - {id: T-1, verifies: [R-1], status: done, result: {R-1: passed}, date: 2020-08-05,
     measured: {heat: {min: 1 degC, max: 2 degC, uncertainty: 1 K}}, procedure: [Do it]}
parameters:
  p: {value: [1, 2], unit: m, uncertainty: 1 %, basis: design}
waivers:
  - {id: W, requirement: R-1, limit: heat, up_to: 50 degC}
"""
)
SLIPS = st.sampled_from(
    [*"[]{}:,-&*!|>'\"#%\t\n 0", "", "~", "<<: ", "? ", "\0", "null", "[]", "{}"]
)


@settings(max_examples=200, suppress_health_check=list(HealthCheck))
@given(st.lists(st.tuples(st.integers(0, len(RICH)), st.integers(0, 12), SLIPS), max_size=3))
def test_no_slip_of_the_keyboard_gives_a_traceback(write, slips):
    text = RICH
    for start, length, slip in slips:
        text = text[:start] + slip + text[start + length :]
    write(FILE, "").write_text(text, encoding="utf-8")
    assert all(finding.place.file == FILE and finding.message for finding in findings())


def test_file_names_suit_every_system_and_never_clash():
    ids = ["R-1", "r-1", "CON", "nul.1", "a/b", "a\\b", "a:b", "..", "R-1.", "Ω", "ω", "x" * 200]
    names = [file_name_for(key) for key in ids]
    assert names[0] == "R-1"
    assert len({name.lower() for name in names}) == len(ids)
    assert not any(set(name) & set('<>:"/\\|?*') or name in ("CON", "..") for name in names)


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("parameters: {mass: {value: 1 kg}}", "one of: measured, datasheet"),
        ("parameters: {x: {value: 7, uncertainty: 1 mm, basis: design}}", "the value its unit"),
        (SOUND.replace("40 °C}", "40 °C, probability: 95}"), "`95 %`"),
    ],
)
def test_a_newcomers_slip_gets_the_remedy_that_fits(write, text, remedy):
    write(FILE, text)
    (finding,) = findings()
    assert remedy in finding.remedy
