import io

import pytest
from lxml import html
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

PLAN = "tests: [{id: T-1, verifies: [R-1], status: done, result: %s}]"


@pytest.fixture
def build(write, tmp_path):
    write(
        "requirements/demo/all.yaml",
        """
        requirements:
          - {id: R-1, text: 'It shall show *a* -- "<i>".', verification: [test], sets: [launch]}
          - {id: R-2, text: It shall float., verification: [test]}
        """,
    )
    write("verification/demo/plan.yaml", PLAN % "passed")
    write("docs/conf.py", "extensions = ['closeout.sphinx']")

    def built(page=None):
        if page:
            write("docs/index.rst", f"Title\n=====\n\n{page}\n")
        docs, out, warnings = tmp_path / "docs", tmp_path / "out", io.StringIO()
        with docutils_namespace():
            Sphinx(docs, docs, out, out / "trees", "html", status=None, warning=warnings).build()
        parts = html.parse(out / "index.html").getroot().find_class("closeout")
        return " ".join(part.text_content() for part in parts), warnings.getvalue()

    return built


def test_the_matrix_shows_a_set_with_its_text_untouched(build):
    text, warnings = build(".. closeout-matrix::\n   :only: launch")
    assert 'It shall show *a* -- "<i>".' in text
    assert "R-2" not in text
    assert warnings == ""


def test_a_page_that_did_not_change_still_follows_the_evidence(build, write):
    assert "non-compliant" not in build(".. closeout-requirement:: R-1")[0]
    write("verification/demo/plan.yaml", PLAN % "failed")
    assert "non-compliant" in build()[0]


def test_an_unknown_id_is_an_error_at_its_line(build):
    _, warnings = build(".. closeout-requirement:: R-11")
    assert "index.rst:4" in warnings
    assert "Did you mean R-1?" in warnings
