"""Expected texts are typed out; expected data is what the loader, or PyYAML, reads back."""

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from closeout.records.editing import emitting
from closeout.records.editing.splicing import rewritten
from closeout.records.errors import InputError
from closeout.records.yaml_reading import parse_yaml

TEXT = """\
# Größe: ±5 µm 🛰
requirements:
- id: 'R-1'   # first
  text: >  # folded
    Old
    words.

  # about parents
  parents:
    - A  # why A
    - B
  attributes: {x: 1, y: 2}
- {id: R-2, text: Short}
# the end
"""
COMMENTS = ["# Größe", "# first", "# folded", "# about parents", "# why A", "# the end"]

awkward = st.sampled_from(
    ["", "a: b", "# x", "a\nb", "a\n", " a", "1.10", "007", "NO", "null", "~", "- a", "a\n\n b"]
)
texts = awkward | st.text(st.characters(exclude_categories=["Cs"]), max_size=12)
keys = texts.filter(lambda key: key not in ("<<", "id"))
values = st.recursive(
    texts,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3),
    max_leaves=6,
)


def first(change):
    return lambda documents: change(documents[0]["requirements"][0])


@given(st.dictionaries(keys, values, min_size=1, max_size=3))
def test_whatever_is_written_loads_unchanged_here_and_in_pyyaml(data):
    for text in (emitting.pairs(data) + "\n", emitting.inline(data)):
        assert parse_yaml(text, "f") == ([data], [])
        assert yaml.safe_load(text) == data


def test_a_new_id_changes_those_characters_alone():
    assert rewritten(TEXT, "f", first(lambda r: r.update(id="R-9"))) == TEXT.replace("R-1", "R-9")


def test_a_new_link_and_a_new_record_follow_the_file_s_indentation():
    def edit(documents):
        documents[0]["requirements"][0]["parents"].append("C")
        documents[0]["requirements"].append({"id": "R-3", "text": "New"})

    expected = TEXT.replace("    - B\n", "    - B\n    - C\n")
    expected = expected.replace("# the end", "- id: R-3\n  text: New\n# the end")
    assert rewritten(TEXT, "f", edit) == expected


def test_a_new_record_comes_after_the_last_one_s_comments_and_is_spaced_like_it():
    text = "t:\n  - id: A\n\n  - id: B\n    # of B\n"
    assert rewritten(text + "# end\n", "f", lambda d: d[0]["t"].append({"id": "C"})) == (
        text + "\n  - id: C\n# end\n"
    )


@given(
    st.integers(0, 1),
    st.dictionaries(st.sampled_from(["text", "parents", "attributes", "new"]), st.none() | values),
)
def test_any_edit_gives_the_data_and_keeps_every_comment(index, fields):
    def edit(documents):
        record = documents[0]["requirements"][index]
        for key, value in fields.items():
            record.pop(key, None) if value is None else record.update({key: value})

    expected = emitting.plain_copy(parse_yaml(TEXT, "f")[0])
    edit(expected)
    result = rewritten(TEXT, "f", edit)
    assert parse_yaml(result, "f")[0] == expected
    assert all(comment in result for comment in COMMENTS)


@pytest.mark.parametrize("text", ["", "# only a comment", "requirements:\n", "requirements: []\n"])
def test_a_record_goes_into_a_file_that_has_none(text):
    def edit(documents):
        documents[:] = [{"requirements": [{"id": "R-1"}]}]

    result = rewritten(text, "f", edit)
    assert result.endswith("requirements:\n  - id: R-1\n")
    assert ("# only" in result) == ("# only" in text)


def test_an_alias_follows_its_anchor_or_is_written_out():
    def both(documents):
        documents[0].update(a=["Z"], b=["Z"])

    text = "a: &p [X]\nb: *p\n"
    assert rewritten(text, "f", both) == "a: &p [Z]\nb: *p\n"
    assert rewritten(text, "f", lambda d: d[0].update(b=["Z"])) == "a: &p [X]\nb: [Z]\n"
    with pytest.raises(InputError, match="anchors"):
        rewritten(text, "f", lambda d: d[0].update(a=["Z"]))
