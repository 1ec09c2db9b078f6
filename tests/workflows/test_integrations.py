import json
import re
import shlex
from pathlib import Path

import pytest
import typer
import yaml
from jsonschema import Draft7Validator

from closeout.cli.app import build_app
from closeout.exchange.schemas import schema
from closeout.records.loading import mission_files
from closeout.workflows.init import examples
from closeout.workflows.integrations import files_for


@pytest.fixture(scope="module")
def records():
    Draft7Validator.check_schema(schema("records"))
    return Draft7Validator(schema("records"))


def as_an_editor_reads(text):
    """YAML 1.2 has no dates."""
    return json.loads(json.dumps(yaml.load(text, yaml.CSafeLoader), default=str))


def test_an_editor_underlines_nothing_in_the_example_missions(records):
    project = examples()
    files = [f for name in project.mission_names() for f in mission_files(project.root, name)]
    faults = [
        (file, error.json_path, error.message[:200])
        for file in files
        if file.endswith(".yaml")
        for error in records.iter_errors(as_an_editor_reads((project.root / file).read_bytes()))
    ]
    assert faults == []
    settings = as_an_editor_reads((project.root / "closeout.yaml").read_bytes())
    Draft7Validator(schema("project")).validate(settings)


@pytest.mark.parametrize(
    "text",
    [
        "requirements: [{id: 1.10, text: A, parents: 7, verification: Test, notes: null}]",
        "requirements: [{id: R, text: A, limits: {x: {covers: [1, 2 m/m], probability: 95 %}}}]",
        "requirements: [{id: R, txet: A}]",
        "requirements: [{id: R, text: A, verification: [{method: guess}]}]",
        "requirements: [{text: A}]",
        "tests: [{id: T, status: finished}]",
        "tests: [{id: T, model: fm, date: 2020-08-05, junit: out.xml, measured: {x: 1 W}}]",
        "parameters: {p: {value: 1 W}}",
        "requirement: []",
    ],
)
def test_the_schema_and_the_loader_agree(records, write, cli, text):
    write("requirements/demo/r.yaml", text)
    codes = [finding["code"] for finding in cli("check", "--json").json["findings"]]
    typed_right = not any(
        slip in text for slip in ("txet", "guess", "[{text", "finished", "{p:", "t: []")
    )
    assert records.is_valid(as_an_editor_reads(text)) == typed_right
    assert typed_right or "invalid" in codes


def test_init_wires_the_schemas_and_they_describe_each_field(tmp_path, cli):
    cli("init", tmp_path / "p", "--github", "--gitlab", "--pre-commit")
    wired = json.loads((tmp_path / "p/.vscode/settings.json").read_text())["yaml.schemas"]
    written = [json.loads((tmp_path / "p" / file).read_text()) for file in wired]
    assert written == [schema("records"), schema("project")]
    fields = written[0]["definitions"]["Requirement"]["properties"]
    assert all(field["description"] for field in fields.values())
    assert all(Path(tmp_path, "p", file).is_file() for file in files_for(True, True, True))


def test_every_command_in_the_ci_files_is_one_that_closeout_takes():
    group = typer.main.get_command(build_app(["check", "diff", "verify"]))
    for text in files_for(True, True, True).values():
        assert yaml.safe_load(text)
        lines = re.findall(r"^(?:[^#\n]*?[-:] +| +)closeout ([^>|\n]+)", text, re.MULTILINE)
        assert lines
        for name, *arguments in map(shlex.split, lines):
            group.commands[name].make_context(name, arguments)
