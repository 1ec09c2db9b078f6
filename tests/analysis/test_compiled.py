import importlib
import sys
from collections import namedtuple

import numba
import pytest

from closeout.analysis.compiled import code_fingerprint, compiled

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")

CALLEE = """
from closeout.analysis.compiled import compiled
GAIN = {gain}
@compiled
def inner(x):
    return x * GAIN + {offset}
"""
CALLER = """
import cached_callee
from closeout.analysis.compiled import compiled
@compiled
def outer(x):
    return cached_callee.inner(x)
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Write two modules and import them afresh, as a new process would."""
    folder = tmp_path / "package"
    folder.mkdir()
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (folder / "cached_caller.py").write_text(CALLER, encoding="utf-8")

    def load(gain=2.0, offset=0.0):
        source = CALLEE.format(gain=gain, offset=offset)
        (folder / "cached_callee.py").write_text(source, encoding="utf-8")
        importlib.invalidate_caches()
        for name in ("cached_caller", "cached_callee"):
            sys.modules.pop(name, None)
        return importlib.import_module("cached_caller").outer

    return load


def test_unchanged_code_is_loaded_and_not_compiled_again(load):
    load()(1.0)
    again = load()
    assert again(3.0) == 6.0
    assert again.stats.cache_hits and not again.stats.cache_misses


@pytest.mark.parametrize(("edit", "expected"), [({"gain": 5.0}, 5.0), ({"offset": 1.0}, 3.0)])
def test_an_edit_in_another_file_takes_effect_and_replaces_the_entry(
    load, tmp_path, edit, expected
):
    before = load()
    assert before(1.0) == 2.0
    after = load(**edit)
    assert after(1.0) == expected
    assert code_fingerprint(after) != code_fingerprint(before)
    assert len(list(tmp_path.rglob("cached_caller.outer.*"))) == 1


def test_a_damaged_entry_is_compiled_again(load, tmp_path):
    load()(1.0)
    for entry in tmp_path.rglob("*.nbc"):
        entry.write_bytes(entry.read_bytes()[:100])
    assert load()(1.0) == 2.0


@pytest.mark.skipif(sys.platform != "linux", reason="moves the user's cache by XDG_CACHE_HOME")
@pytest.mark.parametrize("home_is_writable", [True, False])
def test_a_read_only_package_uses_the_users_cache_if_it_can(
    load, tmp_path, monkeypatch, home_is_writable
):
    # A file in a folder's place stops root too, where permissions would not.
    (tmp_path / "package" / "__pycache__").touch()
    if not home_is_writable:
        (tmp_path / "home").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    load()(1.0)
    again = load()
    assert again(1.0) == 2.0
    assert bool(again.stats.cache_hits) == home_is_writable


def test_reordered_fields_of_an_argument_are_not_mistaken_for_the_old_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def first(pair):
        return pair.a

    assert compiled(first)(namedtuple("Pair", "a b")(a=1.0, b=2.0)) == 1.0
    assert compiled(first)(namedtuple("Pair", "b a")(a=1.0, b=2.0)) == 1.0


def test_constant_integers_share_one_compilation():
    @compiled
    def twice(number):
        return 2 * number

    @compiled
    def total():
        return twice(1) + twice(2) + twice(3)

    assert (total(), len(twice.signatures)) == (12, 1)
