"""Counts come from the real files' own elements, and validity from the OMG's schema."""

import re
import zipfile
from importlib.resources import files
from pathlib import Path

import pytest
import xmlschema
from lxml import etree
from reqif.parser import ReqIFParser

from closeout.exchange.reqif import reading
from closeout.exchange.reqif.rich_text import plain_text

DOCUMENT = """<?xml version="1.0" encoding="UTF-8"?>
<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd"><CORE-CONTENT><REQ-IF-CONTENT>
<SPEC-TYPES><SPEC-OBJECT-TYPE IDENTIFIER="t"><SPEC-ATTRIBUTES>
  <ATTRIBUTE-DEFINITION-XHTML IDENTIFIER="a1"/><ATTRIBUTE-DEFINITION-STRING IDENTIFIER="a2"/>
</SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE></SPEC-TYPES>
<SPEC-OBJECTS><SPEC-OBJECT IDENTIFIER="their-1"><VALUES>
  <ATTRIBUTE-VALUE-STRING THE-VALUE="C-1">
    <DEFINITION><ATTRIBUTE-DEFINITION-STRING-REF>a2</ATTRIBUTE-DEFINITION-STRING-REF></DEFINITION>
  </ATTRIBUTE-VALUE-STRING>
  <ATTRIBUTE-VALUE-XHTML>
    <DEFINITION><ATTRIBUTE-DEFINITION-XHTML-REF>a1</ATTRIBUTE-DEFINITION-XHTML-REF></DEFINITION>
    <THE-VALUE><div xmlns="http://www.w3.org/1999/xhtml">It shall fit.{}</div></THE-VALUE>
  </ATTRIBUTE-VALUE-XHTML>
</VALUES></SPEC-OBJECT></SPEC-OBJECTS></REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>
"""


@pytest.fixture(scope="module")
def schema():
    return xmlschema.XMLSchema(str(files("reqif") / "reqif_schema" / "reqif.xsd"))


def archive(members, name="in.reqifz"):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as written:
        for member, content in members.items():
            written.writestr(member, content)
    return name


def identifiers(path, tag="*"):
    return [
        e.get("IDENTIFIER") for e in etree.parse(path).iter(f"{{*}}{tag}") if e.get("IDENTIFIER")
    ]


@pytest.mark.parametrize(
    ("name", "objects", "relations", "requirements", "links", "first"),
    [
        ("doors_module", 3, 0, 0, 0, None),
        ("doors_capella", 1, 0, 1, 0, "PUID-1"),
        ("polarion_small", 2, 0, 1, 0, "LOREM-818"),
        ("polarion_anonymised", 101, 0, 58, 0, None),
        ("reqif_studio_anonymised", 137, 14, 137, 14, None),
        ("enterprise_architect", 3, 1, 3, 0, "R001"),
        ("rmf_tc1000_datatypes", 1, 0, 1, 0, "ID_TC1000_SpecObject"),
        ("rmf_tc1300_relation", 2, 1, 2, 1, "ID_TC1300_SpecObject1"),
    ],
)
def test_real_exports_import_and_go_back_valid_with_their_identifiers(
    demo, cli, shared_data, schema, name, objects, relations, requirements, links, first
):
    path, options = shared_data / "reqif" / f"{name}.reqif", []
    if "anonymised" in name:
        refused = cli("import", path, "--json")
        assert {f["code"] for f in refused.json["findings"] if f["severity"] == "error"} == {
            "duplicate-id"
        }
        assert (refused.code, demo.files()) == (2, {})
        options = ["--map", "id=IDENTIFIER"]
    done = cli("import", path, "--json", *options).json
    assert done["counts"] == {"objects": objects, "relations": relations, "specifications": 1}
    records = demo.typed()
    assert (len(records), len(done["skipped"])) == (requirements, objects - requirements)
    assert sum(len(data.get("parents", ())) for data in records.values()) == links
    assert all(data["text"] for data in records.values())
    assert first is None or first in records
    assert cli("import", path, "--json", *options).json["files"] == []

    cli("export", "out.reqif")
    schema.validate("out.reqif")
    theirs = set(identifiers(path, "SPEC-OBJECT"))
    assert len(theirs.intersection(identifiers("out.reqif", "SPEC-OBJECT"))) == requirements
    assert cli("import", "out.reqif", "--json").json["files"] == []


def test_an_export_is_valid_and_its_identifiers_outlast_edits(demo, cli, write, schema):
    records = "  - {id: R 1, text: A < B, attributes: {Section: S}}\n"
    records += "  - {id: '2', text: C, parents: [R 1]}\n"
    write("requirements/demo/r.yaml", "requirements:\n" + records)
    write("verification/demo/t.yaml", "tests: [{id: T-1, verifies: ['2']}]")
    cli("export", "first.reqif", "--kind", "tests")
    write(
        "requirements/demo/r.yaml",
        "requirements:\n  - {id: new, text: D}\n" + records.replace("C", "E"),
    )
    cli("export", "second.reqif", "--kind", "tests")
    schema.validate("second.reqif")
    assert set(identifiers("first.reqif")) < set(identifiers("second.reqif"))
    content = ReqIFParser.parse("second.reqif").core_content.req_if_content
    assert (len(content.spec_objects), len(content.spec_relations)) == (5, 2)


def test_definitions_without_names_import_and_a_renamed_record_is_recognised(demo, cli, write):
    write("in.reqif", DOCUMENT.format(""))
    cli("import", "in.reqif")
    assert demo.typed() == {"C-1": {"text": "It shall fit.", "reqif_identifier": "their-1"}}
    path = Path("requirements/demo/in.yaml")
    path.write_text(path.read_text().replace("C-1", "OURS-1"))
    assert cli("import", "in.reqif", "--json").json["unchanged"] == ["OURS-1"]


@pytest.mark.parametrize(
    ("xhtml", "text"),
    [
        ("<p>One\n  <b>two</b></p><p>three<br/>four</p>", "One two\nthree\nfour"),
        ("Do:<ol><li>a<ul><li><p>b</p></li></ul></li><li>c</li></ol>", "Do:\n1. a\n  - b\n2. c"),
        (
            "<table><tr><th>x</th><th>y</th></tr><tr><td>1</td><td>2</td></tr></table>",
            "x | y\n1 | 2",
        ),
        ("10<sup>-3</sup> m<sup>2</sup>", "10⁻³ m²"),
        ("<del>5</del> 4 W", "[struck out: 5] 4 W"),
    ],
)
def test_rich_text_keeps_its_meaning(xhtml, text):
    assert plain_text(etree.fromstring(f"<div>{xhtml}</div>")) == (text, [])


@pytest.mark.parametrize("member", ["files/drawing.png", "../../escape.yaml", "/conftest.py"])
def test_an_attachment_lands_in_its_own_folder_and_goes_back_out(demo, cli, schema, member):
    document = DOCUMENT.format(f'<object data="{member}" type="image/png">Drawing</object>')
    assert cli("import", archive({"a.reqif": document, member: b"picture"})).code == 0
    (stored,) = demo.typed()["C-1"]["attributes"]["Attachments"]
    assert re.fullmatch(r"attachments/[0-9a-f]{12}-\w+\.\w+", stored)
    assert demo.files().keys() == {stored, "requirements/demo/in.yaml"}
    cli("export", "out.reqifz")
    with zipfile.ZipFile("out.reqifz") as exported:
        assert exported.read(stored) == b"picture"
        schema.validate(exported.read("out.reqif").decode())
    assert cli("import", "out.reqifz", "--json").json["files"] == []


def test_an_attachment_is_found_from_its_document_s_folder(demo, cli):
    document = DOCUMENT.format('<object data="a%20b.png" type="image/png">Drawing</object>')
    cli("import", archive({"x/a.reqif": document, "x/a b.png": b"ours", "a b.png": b"other"}))
    (stored,) = demo.typed()["C-1"]["attributes"]["Attachments"]
    assert Path(stored).read_bytes() == b"ours"


def test_the_original_of_a_simplified_text_is_read(demo, cli, write):
    original = "<THE-ORIGINAL-VALUE><div>10<sup>3</sup></div></THE-ORIGINAL-VALUE>"
    document = DOCUMENT.format("103").replace("<THE-VALUE>", f"{original}<THE-VALUE>")
    write(
        "in.reqif",
        document.replace("<ATTRIBUTE-VALUE-XHTML", '<ATTRIBUTE-VALUE-XHTML IS-SIMPLIFIED="true"'),
    )
    cli("import", "in.reqif")
    assert demo.typed()["C-1"]["text"] == "10³"


def test_an_object_that_is_marked_as_deleted_has_gone(demo, cli, write):
    definition = '<ATTRIBUTE-DEFINITION-BOOLEAN IDENTIFIER="a3" LONG-NAME="ReqIF.ForeignDeleted"/>'
    value = (
        '<ATTRIBUTE-VALUE-BOOLEAN THE-VALUE="{}"><DEFINITION><ATTRIBUTE-DEFINITION-BOOLEAN-REF>a3'
        "</ATTRIBUTE-DEFINITION-BOOLEAN-REF></DEFINITION></ATTRIBUTE-VALUE-BOOLEAN>"
    )
    document = DOCUMENT.format("").replace("<SPEC-ATTRIBUTES>", f"<SPEC-ATTRIBUTES>{definition}")
    document = document.replace("<VALUES>", f"<VALUES>{value}")
    assert cli("import", write("in.reqif", document.format("false")), "--json").json["added"] == [
        "C-1"
    ]
    done = cli("import", write("in.reqif", document.format("true")), "--json").json
    assert (done["gone"], done["skipped"][0]["reason"]) == (["C-1"], "marked as deleted")


def test_a_document_cannot_pull_in_a_file_from_above_its_folder(demo, cli, write):
    write("inbox/in.reqif", DOCUMENT.format('<object data="../closeout.yaml"/>'))
    assert "did not come with the file" in cli("import", "inbox/in.reqif").err
    assert not Path("attachments").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    ("document", "message"),
    [
        (DOCUMENT.replace("?>", '?><!DOCTYPE r [<!ENTITY a "b">]>').format("&a;"), "XML entities"),
        (DOCUMENT[:600], "not valid XML"),
        (DOCUMENT.format("<b>" * 300 + "</b>" * 300), "not valid XML"),
        ("<html/>", "not a ReqIF document"),
        ("", "not valid XML"),
    ],
)
def test_a_broken_document_is_refused(demo, cli, document, message, encoding):
    Path("in.reqif").write_bytes(document.encode(encoding))
    done = cli("import", "in.reqif")
    assert (done.code, demo.files()) == (2, {})
    assert message in done.err


def test_an_archive_past_the_limit_is_refused_unread(demo, cli, monkeypatch):
    monkeypatch.setattr(reading, "MAX_REQIF_BYTES", 2**20)
    done = cli("import", archive({"a.reqif": " " * 2**21}))
    assert done.code == 2
    assert "limit of 1 MiB" in done.err
