"""Awkward text, odd IDs, and missions that are empty or long."""

import io
import json
from urllib.parse import unquote

import pypdf
import pytest
from PIL import Image
from playwright.sync_api import expect

AWKWARD = (
    "=1+2 <i>x</i> #x $a$ {{7*7}} {% raw %} | αβγ ≤ 5 ℃ 🛰 &amp; \\u003c $& ${x} \"' "
    "</script></noscript></title></style><!-- <script>alert(1)</script> "
    "<img src=x onerror=alert(2)> " + "W" * 200
)
THREE_PAGES = "\n".join(f"Clause {n} says that the part shall hold." * 6 for n in range(40))
ODD_IDS = ["__proto__", "constructor", "a/b?c=d#e", "50%", "<b>'\"", "1.10", "α β", "(", "W" * 200]


def project(root, requirements, settings=None, **plan):
    """Write a project as JSON, which is YAML too, and spares the text any quoting."""
    files = {
        "closeout.yaml": {"format": 1, "missions": {"demo": settings}},
        "requirements/demo/all.yaml": {"requirements": requirements},
        "verification/demo/plan.yaml": plan,
    }
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
    return root


def awkward_in(*fields):
    return dict.fromkeys(fields, AWKWARD)


@pytest.fixture(scope="module")
def awkward(tmp_path_factory, publish):
    first = {"id": "R-1", "limits": {AWKWARD: {"max": 1}}, "verification": ["test"]}
    first |= awkward_in("title", "text", "rationale", "remarks", "source", "owner", "sets")
    odd = [{"id": key, "text": "It shall hold.", "parents": ["R-1"]} for key in ODD_IDS]
    entry = {"id": "T/1?", "verifies": ["R-1", *ODD_IDS], "status": "done", "result": "failed"}
    entry |= awkward_in("title", "goal", "outcome", "procedure") | {"measured": {AWKWARD: 2}}
    record = {"id": "N#1", "requirement": "R-1", "test": "T/1?"}
    root = project(
        tmp_path_factory.mktemp("awkward"),
        [first, *odd, {"id": "R-LONG", "text": THREE_PAGES}],
        awkward_in("title", "description") | {"documents": awkward_in("organization")},
        tests=[entry],
        nonconformances=[record | awkward_in("title", "description")],
    )
    return publish(root)


@pytest.fixture(scope="module")
def long(tmp_path_factory, publish):
    children = [
        {"id": f"R-{n}", "text": "It shall hold.", "parents": ["TOP"], "verification": ["test"]}
        for n in range(1, 300)
    ]
    top = {"id": "TOP", "text": "All shall hold.", "verified_by_children": True}
    failed = {"id": "T-1", "verifies": ["R-250"], "status": "done", "result": "failed"}
    return publish(project(tmp_path_factory.mktemp("long"), [top, *children], tests=[failed]))


def test_awkward_text_comes_out_whole_and_never_as_markup(page, awkward, every_page):
    pages = every_page(awkward)
    times = {"#/": 3, "#/matrix": 3, "#/evidence": 1, "#/requirement/R-1": 7}
    for address, count in (times | {"#/entry/T%2F1%3F": 4, "#/departure/N%231": 2}).items():
        assert pages[address].count(AWKWARD) >= count, address
    assert page.title().endswith(AWKWARD)
    assert page.locator("i, img").count() == 0


def test_any_id_has_a_page_of_its_own(awkward, every_page):
    pages = every_page(awkward, "document.querySelector('h1').textContent")
    headings = {unquote(address): heading for address, heading in pages.items()}
    assert [headings[f"#/requirement/{key}"] for key in ODD_IDS] == ODD_IDS
    assert "Not found" not in headings.values()


@pytest.mark.parametrize("width", [360, 1280])
def test_a_very_long_word_wraps_on_every_page(page, awkward, every_page, width):
    page.set_viewport_size({"width": width, "height": 700})
    widths = every_page(awkward, "document.documentElement.scrollWidth")
    assert {address: it for address, it in widths.items() if it > width} == {}


def test_a_search_for_markup_finds_it_and_marks_it_as_text(page, awkward):
    page.goto(awkward.address("matrix"))
    page.get_by_role("searchbox").fill('"<img src=x onerror=alert(2)>"')
    expect(page.locator("mark").first).to_have_text("<img src=x onerror=alert(2)>")
    assert page.locator("img").count() == 0


@pytest.mark.parametrize("route", [("requirement", "R-LONG"), ("matrix?q=clause",)])
def test_a_three_page_requirement_is_whole_on_screen_and_on_paper(page, awkward, route):
    page.goto(awkward.address(*route))
    assert THREE_PAGES in page.locator("main").inner_text()
    sheets = pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert "".join(sheet.extract_text() for sheet in sheets).count("hold.") == 240


def test_a_long_matrix_fills_as_it_is_scrolled_and_prints_whole(page, long):
    page.goto(long.address("matrix"))
    assert page.locator("tbody tr").count() < 300
    page.evaluate("() => { setInterval(() => scrollTo(0, document.body.scrollHeight), 20); }")
    page.locator("tbody tr").nth(299).wait_for(state="attached")
    assert page.locator("tbody tr").count() == 300
    page.reload()
    sheets = pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    last = " ".join(sheet.extract_text() for sheet in sheets[-2:])
    assert "R-299" in last
    assert "Why it is open" in last


def test_a_crowded_trace_keeps_the_failing_child_and_leads_to_the_rest(page, long):
    page.goto(long.address("requirement", "TOP"))
    expect(page.locator("a.node").first).to_contain_text("R-250")
    page.get_by_role("link", name="and 293 more requirements").click()
    expect(page.get_by_role("status")).to_have_text("299 of 300 requirements")


def test_an_empty_mission_says_so(tmp_path, publish, every_page):
    pages = every_page(publish(project(tmp_path, [])))
    assert len(pages) == 3
    assert all("There are no " in text for text in pages.values())


def test_a_team_sets_the_logo_the_status_codes_and_the_style(page, tmp_path, publish):
    Image.new("RGB", (40, 20), "teal").save(tmp_path / "logo.png")
    (tmp_path / "templates").mkdir()
    style = "/* </style><i> */ :root { --accent: rgb(1, 2, 3); }"
    (tmp_path / "templates" / "site.css").write_text(style, encoding="utf-16")
    settings = {"documents": {"logo": "logo.png", "codes": {"not-assessed": "OPEN"}}}
    site = publish(project(tmp_path, [{"id": "R-1", "text": "It shall hold."}], settings))
    page.goto(site.address("matrix"))
    expect(page.locator("td .verdict")).to_have_text("OPEN not-assessed")
    expect(page.locator(".top img")).to_have_js_property("naturalWidth", 40)
    expect(page.locator(".top")).to_have_css("background-color", "rgb(1, 2, 3)")


def test_the_same_inputs_give_the_same_bytes(tmp_path, publish):
    root = project(tmp_path, [{"id": "R-1", "text": "It shall hold.", "sets": ["a", "b", "c"]}])
    assert publish(root).index.read_bytes() == publish(root).index.read_bytes()
