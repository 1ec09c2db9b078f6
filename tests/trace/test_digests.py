"""Approvals store digests, so the canonical form is written out here and may never change."""

import hashlib

import pytest

from closeout.records.limits import Limit
from closeout.records.parameters import Parameter
from closeout.records.plan import PlanEntry
from closeout.records.units import Quantity
from closeout.trace.digests import canonical, code_digest, digest, file_digest


def sha(content):
    return hashlib.sha256(content).hexdigest()[:20]


def test_a_digest_is_the_sha_256_of_compact_sorted_json():
    assert digest({"b": 1, "a": None}, "x") == sha(b'[{"a":null,"b":1},"x"]')


WATTS = {"kg": 1, "m": 2, "s": -3}
REMARKS = {"notes": "A", "attributes": {"b": "c"}, "silence": {"wording": "D"}}


@pytest.mark.parametrize(
    ("value", "form"),
    [
        (" a\n  b ", "a b"),
        ("e\N{COMBINING ACUTE ACCENT}", "é"),
        ((True, 3, None, -0.0, 0.1 + 0.2), [True, 3, None, "0", "0.3"]),
        ({1: 2.0}, {"1": "2"}),
        (1j, "1j"),
        (Quantity.parse("500 mW"), ["0.5", WATTS]),
        (Limit(max="1 W", coverage_factor=2), {"max": ["1", WATTS]}),
        (Parameter(value=["1 W"], basis="design").value, [["1", WATTS]]),
        (PlanEntry(id="T", imported_from="a.xlsx", reqif_identifier="b", **REMARKS), {"id": "T"}),
    ],
)
def test_the_canonical_form(value, form):
    assert canonical(value) == form


@pytest.mark.parametrize(("text_bytes", "is_text"), [(7999, False), (8000, True)])
def test_line_ends_count_only_in_what_git_takes_for_binary(tmp_path, text_bytes, is_text):
    start = b"a" * text_bytes + b"\0"
    (tmp_path / "log").write_bytes(start + b"\r\n")
    assert file_digest(tmp_path / "log") == sha(start + (b"\n" if is_text else b"\r\n"))


def test_code_is_compared_by_its_syntax():
    plain = code_digest(b"def f(a):\n    return g(a, 'x  y')\n")
    assert code_digest(b'def f(a,):\n  "Doc."\n  return (g(a,\n"x  y"))  # Why.\n') == plain
    assert code_digest(b"def f(a):\n    return g(a, 'x y')\n") != plain
    assert code_digest(b"x = 0") not in (code_digest(b"x = None"), code_digest(b"x = False"))
    assert code_digest(b"f()") != code_digest(b"g()")


@pytest.mark.parametrize("source", [b"def (", b"\0", b"x = " + b"1+" * 2000 + b"1"], ids=len)
def test_code_that_cannot_be_walked_is_compared_by_its_bytes(source):
    assert code_digest(source) == sha(source)


MUCH_SYNTAX = b"""
import math
from . import a as b

@b.step("x")
async def f(x, /, y=0, *rest, z: int = 1, **more) -> None:
    w: int = [k async for k in x if k][1:2]
    match y:
        case {"a": [1, *_]} | False | None: return f"{x!r:>{w}}{y:.2f}{z=}" ""
    try:
        with x as v: v -= lambda: (yield)
    except* OSError as error:
        raise ValueError from error

class C(math.Base, key={**b}): ...
"""


def test_code_has_one_digest_in_every_python():
    assert code_digest(MUCH_SYNTAX) == "7334c0576d9ab9237aa7"
    assert code_digest(MUCH_SYNTAX.replace(b"False", b"None")) != code_digest(MUCH_SYNTAX)
