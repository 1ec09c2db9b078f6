"""Whatever a file holds, an import accounts for it or refuses it, and leaves a sound project."""

import shutil
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

quick = settings(max_examples=60, suppress_health_check=list(HealthCheck))

OPTIONS = ("--json", "--update", "--missing-ids=skip", "--duplicates=first")
HEADERS = [
    ["ID", "Text", "Parents", "Verification", "Model"],
    ["Test ID", "Title", "Verifies", "Date", "Status"],
    ["ID", "Text", "Limits", "Verification", "closeout data"],
    ["Test ID", "Verifies", "Result", "Procedure", "closeout data"],
]
CELLS = [
    *("", "", "R-1", "R-2", "R-3", "1.10", "N/A", "R-1, R-2", "It shall draw at most 2 W."),
    *("T/A", "FM", "Done", "05.08.2020", "99999", "Legend", "POWER", "ID", "x", "a: b", "<<"),
    *("{id: [1]}", "{id: R-9}", "{text: {a: b}}", "{attributes: x}", "{verification: [[]]}"),
    *("{parents: R-1}", "{parents: [{}]}", "{level: x}", "{external: [y]}", "p: {max: 1 W}"),
]
RECORDS = """
    requirements:
      - {id: R-1, text: It shall fit., attributes: {Section: S}, limits: {m: {max: 1 kg}}}
      - {id: R-2, text: It shall last., parents: [R-1], verification: [{method: test, model: FM}]}
"""


def imported(demo, cli, file):
    """Return the outcome, or None if the file was refused."""
    before = demo.files()
    done = cli("import", file, *OPTIONS)
    if done.code:
        assert (done.code, demo.files()) == (2, before)
        assert "error" in done.err
        return None
    assert {*done.json["added"]} <= demo.typed().keys() | demo.typed("tests").keys()
    return done.json


@quick
@given(
    st.sampled_from(HEADERS),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=5, max_size=5), max_size=4),
)
def test_every_row_of_any_sheet_is_accounted_for(demo, cli, write, header, rows):
    for folder in ("requirements", "verification"):
        shutil.rmtree(folder, ignore_errors=True)
    write("requirements/demo/r.yaml", RECORDS)
    if done := imported(demo, cli, demo.csv(header, *rows)):
        listed = sum(len(done[key]) for key in ("added", "updated", "unchanged", "skipped"))
        assert listed == sum(map(any, rows))
        assert imported(demo, cli, "reqs.csv")["files"] == []


@quick
@given(st.lists(st.tuples(st.integers(0, 999), st.booleans()), min_size=1, max_size=3))
def test_a_reqif_file_that_lacks_any_part_is_read_or_refused(demo, cli, write, losses):
    shutil.rmtree("requirements", ignore_errors=True)
    write("requirements/demo/r.yaml", RECORDS)
    cli("export", "in.reqif")
    shutil.rmtree("requirements")
    tree = etree.parse("in.reqif")
    elements = list(tree.getroot().iterdescendants())
    for element, is_whole in {elements[n % len(elements)]: whole for n, whole in losses}.items():
        element.getparent().remove(element) if is_whole else element.attrib.clear()
    Path("in.reqif").write_bytes(etree.tostring(tree))
    if done := imported(demo, cli, "in.reqif"):
        assert len(done["added"]) + len(done["skipped"]) == done["counts"]["objects"]
