"""What a reviewer finds. Expected values come from demo/ by hand, or from compliance.json."""

import io

import pypdf
import pytest
from playwright.sync_api import expect


def section(page, title):
    return page.locator("section", has=page.get_by_role("heading", name=title, exact=True))


def rows(page):
    return page.locator("tbody td:first-child a")


def test_the_overview_counts_what_is_closed_waiting_failing_and_done(page, demo):
    page.goto(demo.address())
    expect(page.locator(".tile")).to_have_text(
        [
            "1 of 10 requirements closed",
            "3 awaiting approval",
            "2 non-compliant or at risk",
            "2 of 3 plan entries done",
        ]
    )
    page.get_by_role("link", name="non-compliant or at risk").click()
    expect(rows(page)).to_have_text(["R-RADIO", "R-MODE"])


def test_margins_are_listed_thinnest_first(page, demo):
    page.goto(demo.address())
    margins = section(page, "Thinnest margins").locator(".margin")
    expect(margins).to_have_text(
        ["1 mm (0.29 %)", "0.1 mm (1.2 %)", "0.2 kg (5 %)", "0.14 W (28 %)", "1 W (50 %)"]
    )


def test_every_verdict_and_reason_of_the_report_is_there_in_words(demo, every_page):
    pages = every_page(demo, "document.querySelector('.standing')?.innerText.toLowerCase()")
    assert len({row["compliance"] for row in demo.report["requirements"]}) == 7
    for row in demo.report["requirements"]:
        standing = pages[f"#/requirement/{row['id']}"]
        assert row["compliance"] in standing.split()
        assert ("why it is open" in standing) == (row["status"] == "open")
        for reason in row["reasons"]:
            assert reason.lower() in standing


def test_no_link_is_dead_and_no_gap_in_the_data_shows(demo, every_page):
    pages = every_page(demo)
    kinds = {address.split("/")[1].partition("?")[0] for address in pages}
    assert kinds == {"", "matrix", "evidence", "requirement", "entry", "scenario", "departure"}
    for address, text in pages.items():
        for sign in (
            "Not found",
            "Nothing matches",
            "undefined",
            "null",
            "NaN",
            "[object",
            "false",
        ):
            assert sign not in text, address


def test_nothing_has_a_status_colour_without_a_word(demo, every_page):
    wordless = """[...document.querySelectorAll(":is(.good, .fair, .warn, .bad)")]
        .filter((it) => !it.textContent.trim()).map((it) => it.outerHTML)"""
    assert not any(every_page(demo, wordless).values())


def test_a_reason_leads_to_the_evidence_and_the_input_behind_it(page, demo):
    page.goto(demo.address("requirement", "R-HEATER"))
    page.locator(".reasons").get_by_role("link", name="Heater on").click()
    expect(page.locator("h1")).to_have_text("Heater on")
    expect(section(page, "Inputs").locator("td")).to_have_text(
        ["heater_power", "1 W", "not stated", "assumed", "not stated"]
    )


@pytest.mark.parametrize(
    ("key", "words"),
    [("R-MODE", "passed, value missed"), ("R-HEATER", "met on assumed inputs")],
)
def test_evidence_that_proves_nothing_is_never_green(page, demo, key, words):
    page.goto(demo.address("requirement", key))
    expect(section(page, "Evidence").locator(".tag")).to_have_text([words])
    expect(page.locator("main .good")).to_have_count(0)


def test_approvals_show_whether_they_stand_or_what_reopened_them(page, demo):
    page.goto(demo.address("requirement", "R-MASS"))
    expect(page.locator(".reasons")).to_contain_text("ClosedApproved by A. Reviewer")
    page.goto(demo.address("requirement", "R-LENGTH"))
    expect(page.locator(".reasons")).to_contain_text("T-FIT")
    expect(page.locator(".reasons")).to_contain_text("no longer matches")


def test_the_trace_joins_parent_requirement_scenario_and_inputs(page, demo):
    page.goto(demo.address("requirement", "R-POWER"))
    joins = page.evaluate("""() => [...document.querySelectorAll(".edges path")].map((path) =>
        [0, path.getTotalLength()].map((length) => {
            const end = path.getPointAtLength(length).matrixTransform(path.getScreenCTM());
            const touches = ({left, right, top, height}) =>
                Math.abs((length ? left : right) - end.x) < 1
                && Math.abs(top + height / 2 - end.y) < 1;
            const nodes = [...document.querySelectorAll(".node")];
            return nodes.find((it) => touches(it.getBoundingClientRect()))?.firstChild.textContent;
        }))""")
    assert sorted(joins) == [
        ["R-BUS", "R-POWER"],
        ["R-POWER", "Scenario"],
        ["Scenario", "sensor_count"],
        ["Scenario", "sensor_power"],
    ]


def test_an_external_requirement_shows_its_links_and_no_verdict(page, demo):
    page.goto(demo.address("requirement", "R-LAUNCHER"))
    expect(page.locator(".node b")).to_have_text(["R-LAUNCHER", "R-BUS", "Test T-FIT · FM"])
    expect(page.locator(".verdict")).to_have_count(0)


@pytest.mark.parametrize(("key", "inside"), [("R-POWER", True), ("R-MODE", False)])
def test_a_gauge_puts_the_value_on_the_right_side_of_its_limit(page, demo, key, inside):
    page.goto(demo.address("requirement", key))
    zone, value = (page.locator(f".gauge .{part}").bounding_box() for part in ("zone", "value"))
    assert (0 < value["x"] + value["width"] / 2 - zone["x"] < zone["width"]) == inside


def test_a_plot_travels_inside_the_file(page, demo):
    assert list(demo.index.parent.iterdir()) == [demo.index]
    page.goto(demo.address("requirement", "R-POWER"))
    plot = page.get_by_role("img", name="Power against sensors")
    assert plot.evaluate("async (image) => (await image.decode(), image.naturalWidth)") > 500


def test_internal_notes_and_attributes_are_not_in_the_file(demo):
    assert "Confidential" not in demo.index.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("search", "found"),
    [
        ("DRAW sensors", ["R-POWER"]),
        ('"shall draw no more than 1"', ["R-RADIO"]),
        ("cafe", ["R-COLD"]),
        ("sine sweep", ["R-MODE"]),
        ("r-heater", ["R-HEATER", "R-BUS"]),
        ("(.*[", []),
    ],
)
def test_search_takes_words_in_any_order_phrases_and_evidence(page, demo, search, found):
    page.goto(demo.address("matrix"))
    page.get_by_role("searchbox").fill(search)
    expect(rows(page)).to_have_text(found)
    expect(page.get_by_role("status")).to_have_text(f"{len(found)} of 10 requirements")


def test_filters_combine_and_survive_a_reload(page, demo):
    page.goto(demo.address("matrix"))
    page.get_by_role("button", name="C compliant 3").click()
    page.get_by_role("button", name="NC non-compliant 1").click()
    page.get_by_label("Set").select_option("launch")
    page.get_by_label("Close-out").select_option("open")
    page.get_by_label("Order").select_option("least margin first")
    page.reload()
    expect(rows(page)).to_have_text(["R-MODE", "R-LENGTH"])
    expect(page.get_by_role("button", pressed=True)).to_have_text(
        ["C compliant 1", "NC non-compliant 1"]
    )
    page.get_by_role("button", name="Clear filters").click()
    expect(rows(page)).to_have_count(10)


def test_the_keyboard_alone_finds_a_requirement_steps_on_and_comes_back(page, demo):
    page.goto(demo.address())
    page.keyboard.type("/shall draw")
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("heading", name="R-HEATER Heater power")).to_be_focused()
    page.keyboard.press("n")
    expect(page.locator("h1")).to_have_text("R-RADIO Radio power")
    expect(page.locator(".neighbours span")).to_have_text("3 of 3")
    page.go_back()
    page.go_back()
    expect(page.get_by_role("searchbox")).to_have_value("shall draw")
    expect(rows(page).nth(1)).to_be_focused()


def test_tab_reaches_every_link_and_control_with_a_visible_ring(page, demo):
    page.goto(demo.address("requirement", "R-MODE"))
    controls = page.locator("a, button").all()
    assert len(controls) > 10
    for control in controls:
        page.keyboard.press("Tab")
        assert control.evaluate("""(it) =>
            it === document.activeElement && getComputedStyle(it).outlineStyle === "solid"
        """)


@pytest.mark.parametrize("width", [320, 700, 900])
def test_no_page_is_wider_than_the_screen(page, demo, every_page, width):
    page.set_viewport_size({"width": width, "height": 700})
    assert max(every_page(demo, "document.documentElement.scrollWidth").values()) <= width


def test_a_printed_matrix_says_how_it_was_filtered_and_has_no_controls(page, demo):
    page.goto(demo.address("matrix?set=launch"))
    (sheet,) = pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    text = " ".join(sheet.extract_text().split())
    assert sheet.mediabox.width > sheet.mediabox.height
    for words in ("3 of 10 requirements", "set launch", "R-MODE", "non-compliant"):
        assert words in text
    for words in ("Search", "Clear", "Overview", "R-POWER"):
        assert words not in text


@pytest.mark.parametrize("route", ["requirement/R-GONE", "requirement/%E0%A4%A", "constructor"])
def test_a_stale_or_garbled_address_says_so(page, demo, route):
    page.goto(demo.address() + route)
    expect(page.locator("h1")).to_have_text("Not found")


def test_a_preview_that_runs_no_script_still_gives_verdicts_and_reasons(browser, demo):
    with browser.new_context(java_script_enabled=False, offline=True) as context:
        page = context.new_page()
        page.goto(demo.address())
        text = page.locator("main").inner_text()
    assert "not-assessed, open. test T-COLD is planned" in text
