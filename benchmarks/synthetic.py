"""One made-up project, written for closeout and for each of its peers.

A tenth of the requirements are parents of the rest. Each has 25 words, and there are 50 to a file.
A test verifies two of them. Only closeout's copy also has limits, methods and measured values,
which the peers have no place for.
"""

import json
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

PER_FILE = 50
MISSION = "synthetic"

_NOUNS = (
    *("antenna", "battery", "bracket", "camera", "coil", "computer", "gyro", "harness", "heater"),
    *("magnetometer", "panel", "radio", "regulator", "sensor", "thruster", "tracker", "wheel"),
)
_PLAIN = (
    "The {} shall report the state of the {} to the {} while the {} supplies the {} "
    "during each check of the stowed {}."
)
_LIMITED = (
    "The {} shall draw no more than 5 W from the {} while the {} supplies the {} "
    "during each {} check of the {}."
)


@dataclass(frozen=True)
class Item:
    """A requirement, whose links are its parents, or a test, whose links it verifies."""

    id: str
    title: str
    text: str
    links: tuple[str, ...] = ()
    has_limit: bool = False


@dataclass(frozen=True)
class Project:
    parents: list[Item]
    children: list[Item]
    tests: list[Item]

    @property
    def requirements(self) -> list[Item]:
        return self.parents + self.children


def project(requirements: int = 5000) -> Project:
    """Return a project with half as many tests as requirements. Half the children have a limit."""
    rng = random.Random(0)

    def item(name: str, links: tuple[str, ...] = (), *, has_limit: bool = False) -> Item:
        nouns = rng.sample(_NOUNS, 6)
        text = (_LIMITED if has_limit else _PLAIN).format(*nouns)
        return Item(name, f"{nouns[0].capitalize()} and {nouns[1]}", text, links, has_limit)

    parents = [item(f"SYS{n:05}") for n in range(1, requirements // 10 + 1)]
    children = [
        item(f"REQ{n:05}", (parents[n % len(parents)].id,), has_limit=n % 2 == 1)
        for n in range(1, requirements - len(parents) + 1)
    ]
    pairs = [(a.id, b.id) for a, b in zip(children[::2], children[1::2], strict=False)]
    tests = [item(f"TST{n + 1:05}", pairs[n % len(pairs)]) for n in range(requirements // 2)]
    return Project(parents, children, tests)


def chain(depth: int) -> Project:
    """Return a project in which each requirement is the parent of the next."""
    text = _PLAIN.format(*_NOUNS)
    links = [Item(f"SYS{n}", "Link", text, (f"SYS{n - 1}",) if n else ()) for n in range(depth)]
    return Project(links[:-1], links[-1:], [Item("TST1", "End", text, (links[-1].id,))])


def write_closeout(project: Project, root: Path, scenarios: int = 0) -> Path:
    def requirement(item: Item, verification: str) -> str:
        parents = f"    parents: [{', '.join(item.links)}]\n" if item.links else ""
        limits = "    limits:\n      power: {max: 5 W}\n" if item.has_limit else ""
        head = f"  - id: {item.id}\n    title: {item.title}\n    text: {item.text}\n"
        return f"{head}{parents}{limits}    {verification}\n"

    rng = random.Random(0)
    limited = [item.id for item in project.children if item.has_limit]
    has_limit = set(limited)

    def test(item: Item) -> str:
        plan = f"  - id: {item.id}\n    title: {item.title}\n    goal: {item.text}\n"
        plan += f"    verifies: [{', '.join(item.links)}]\n"
        if rng.random() < 0.4:
            return plan
        measured = f"    measured:\n      power: {rng.uniform(3, 5):.2f} W\n"
        done = "    status: done\n    result: passed\n"
        return plan + done + (measured if has_limit.intersection(item.links) else "")

    def scenario(n: int) -> str:
        return (
            f"\n  @{limited[n % len(limited)]}\n  Scenario: Load {n}\n"
            f'    When "power" is calculated as "{1 + n / scenarios} * unit_power"\n'
            '    Then "power" meets its limit\n'
        )

    _write(root / "closeout.yaml", f"format: 1\nmissions:\n  {MISSION}: {{title: Synthetic}}\n")
    records = [requirement(item, "verified_by_children: true") for item in project.parents]
    records += [requirement(item, "verification: [test]") for item in project.children]
    _write_parts(root / "requirements" / MISSION, "yaml", records, lambda _: "requirements:\n")
    tests = [test(item) for item in project.tests]
    _write_parts(root / "verification" / MISSION, "yaml", tests, lambda _: "tests:\n")
    if scenarios:
        parameters = "parameters:\n  unit_power: {value: 2 W, basis: synthetic}\n"
        _write(root / "models" / MISSION / "power.yaml", parameters)
        loads = [scenario(n) for n in range(scenarios)]
        _write_parts(root / "features" / MISSION, "feature", loads, lambda n: f"Feature: Set {n}\n")
    return root


def write_trlc(project: Project, root: Path) -> Path:
    levels = {"Parent": project.parents, "Child": project.children, "Test": project.tests}
    fields = "  title String\n  text String\n"
    _write(
        root / "model.rsl",
        f"package Synthetic\ntype Parent {{\n{fields}}}\n"
        f"type Child {{\n{fields}  links Parent [1 .. *]\n}}\n"
        f"type Test {{\n{fields}  links Child [1 .. *]\n}}\n",
    )
    for kind, items in levels.items():
        records = [
            f'{kind} {item.id} {{\n  title = "{item.title}"\n  text = "{item.text}"\n'
            + (f"  links = [{', '.join(item.links)}]\n}}\n" if item.links else "}\n")
            for item in items
        ]
        _write_parts(root / kind, "trlc", records, lambda _: "package Synthetic\n")
    return root


def write_lobster(project: Project, root: Path) -> Path:
    """Write the requirements for TRLC, and the tests as LOBSTER's collectors leave them."""
    write_trlc(Project(project.parents, project.children, []), root)
    rule = "package: Synthetic, namespace: req, description-fields: text"
    _write(
        root / "trlc.yaml",
        f"conversion-rules:\n  - {{{rule}, record-type: Parent}}\n"
        f"  - {{{rule}, record-type: Child, tags: [links]}}\n",
    )
    _write(
        root / "lobster.conf",
        'requirements "Requirements" {\n  source: "lobster-trlc.lobster";\n}\n'
        'activity "Tests" {\n  source: "tests.json";\n  trace to: "Requirements";\n}\n',
    )
    tests = [
        {
            "tag": f"test {item.id}",
            "name": item.title,
            "location": {"kind": "void"},
            "refs": [f"req Synthetic.{link}" for link in item.links],
            "framework": "Synthetic",
            "kind": "Test",
            "status": "ok",
            **{key: [] for key in ("messages", "just_up", "just_down", "just_global")},
        }
        for item in project.tests
    ]
    trace = {"data": tests, "generator": "synthetic", "schema": "lobster-act-trace", "version": 3}
    _write(root / "tests.json", json.dumps(trace))
    return root


def write_strictdoc(project: Project, root: Path) -> Path:
    def node(item: Item) -> str:
        text = f"\n[REQUIREMENT]\nUID: {item.id}\nTITLE: {item.title}\nSTATEMENT: {item.text}\n"
        relations = "".join(f"- TYPE: Parent\n  VALUE: {link}\n" for link in item.links)
        return f"{text}RELATIONS:\n{relations}" if relations else text

    nodes = [node(item) for item in project.requirements + project.tests]
    _write_parts(root, "sdoc", nodes, lambda n: f"[DOCUMENT]\nTITLE: Part {n}\n")
    return root


def write_sphinx_needs(project: Project, root: Path) -> Path:
    def need(kind: str, item: Item) -> str:
        links = f"   :links: {', '.join(item.links)}\n" if item.links else ""
        return f"\n.. {kind}:: {item.title}\n   :id: {item.id}\n{links}\n   {item.text}\n"

    needs = [need("req", item) for item in project.requirements]
    needs += [need("test", item) for item in project.tests]
    _write_parts(root, "rst", needs, lambda n: f"Part {n}\n==========\n")
    _write(root / "index.rst", "Synthetic\n=========\n\n.. toctree::\n   :glob:\n\n   part*\n")
    _write(root / "conf.py", 'extensions = ["sphinx_needs"]\n')
    return root


def write_doorstop(project: Project, root: Path) -> Path:
    """Write it for Doorstop, which keeps one item to a file. The folder must be put under git."""
    levels = {"SYS": project.parents, "REQ": project.children, "TST": project.tests}
    for (prefix, items), above in zip(levels.items(), (None, *levels), strict=False):
        settings = f"settings:\n  digits: 5\n  prefix: {prefix}\n  sep: ''\n"
        _write(root / prefix / ".doorstop.yml", settings + f"  parent: {above}\n" * bool(above))
        for level, item in enumerate(items, start=1):
            _write(
                root / prefix / f"{item.id}.yml",
                f"active: true\nderived: false\nheader: {item.title}\nlevel: {level}\n"
                f"links: [{', '.join(item.links)}]\nnormative: true\ntext: {item.text}\n",
            )
    return root


def _write_parts(
    folder: Path, suffix: str, records: Sequence[str], head: Callable[[int], str]
) -> None:
    for part, start in enumerate(range(0, len(records), PER_FILE)):
        body = "".join(records[start : start + PER_FILE])
        _write(folder / f"part{part:04}.{suffix}", head(part) + body)


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")
