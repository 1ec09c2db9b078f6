import json
import subprocess
import sys

import pytest

from closeout.records.editing import changes as module
from closeout.records.editing.changes import JOURNAL, Changes, finish_interrupted
from closeout.records.errors import InputError

# Dies as a killed process does, with no clean-up, at the given write.
KILLED = """
import os, sys
from pathlib import Path
from closeout.records.editing.changes import Changes
replace, calls = os.replace, iter(range(99))
os.replace = lambda *a: os._exit(9) if next(calls) == int(sys.argv[1]) else replace(*a)
changes = Changes(Path.cwd())
changes.put("a", b"new"), changes.put("b", None), changes.put("c", b"new")
changes.apply()
"""
OLD, NEW = {"a": b"old", "b": b"old"}, {"a": b"new", "c": b"new"}


@pytest.fixture
def root(tmp_path):
    for name, content in OLD.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def files(root):
    return {path.name: path.read_bytes() for path in root.iterdir() if path.suffix != ".tmp"}


def kill_at(root, write):
    assert subprocess.run([sys.executable, "-c", KILLED, str(write)], cwd=root).returncode == 9


@pytest.mark.parametrize(("write", "expected"), [(0, OLD), (1, NEW), (2, NEW)])
def test_a_killed_change_ends_as_all_or_nothing(root, write, expected):
    kill_at(root, write)
    if (root / JOURNAL).exists():
        finish_interrupted(root)
    assert files(root) == expected


def test_an_edit_made_after_the_kill_is_not_overwritten(root):
    kill_at(root, 1)
    (root / "a").write_bytes(b"mine")
    with pytest.raises(InputError, match="has changed since"):
        finish_interrupted(root)
    assert (root / "a").read_bytes() == b"mine"


def test_a_locked_file_undoes_the_others(root, monkeypatch):
    write = module.write_atomically

    def refuse_c(path, content):
        if path.name == "c":
            raise InputError("locked")
        write(path, content)

    monkeypatch.setattr(module, "write_atomically", refuse_c)
    changes = Changes(root)
    changes.put("a", b"new"), changes.put("b", None), changes.put("c", b"new")
    with pytest.raises(InputError, match="locked"):
        changes.apply()
    assert files(root) == OLD


def test_a_journal_cannot_name_a_file_outside_the_project(tmp_path):
    (root := tmp_path / "project").mkdir()
    (root / JOURNAL).write_text(json.dumps({"../x": {"before": None, "after": "eA=="}}))
    with pytest.raises(InputError, match="outside"):
        finish_interrupted(root)
    assert not (tmp_path / "x").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_edit_keeps_the_encoding_and_the_line_ends(tmp_path, encoding):
    (tmp_path / "f.yaml").write_bytes("# 5 °C\r\na: old\r\n".encode(encoding))
    changes = Changes(tmp_path)
    changes.edit_yaml("f.yaml", lambda documents: documents[0].update(a="new"))
    changes.apply()
    assert (tmp_path / "f.yaml").read_bytes() == "# 5 °C\r\na: new\r\n".encode(encoding)
