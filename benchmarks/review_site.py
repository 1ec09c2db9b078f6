"""`closeout verify` with its site beside LOBSTER's and StrictDoc's HTML, and the site in Chromium.

StrictDoc takes over a minute. `--no-strictdoc` leaves it out.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import synthetic
from check import cold
from harness import Usage, peer, report, run_process
from playwright.sync_api import Page, sync_playwright

_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_SEARCH = "heater shall draw"

# A task queued from an animation frame runs once that frame has been laid out and painted.
_PAINTED = "await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));"
_TIMED = f"""async (element, value) => {{
    {_PAINTED}
    const start = performance.now();
    if (value === null) element.click();
    else {{
        element.value = value;
        element.dispatchEvent(new Event(element.tagName === "SELECT" ? "change" : "input"));
    }}
    {_PAINTED}
    return performance.now() - start;
}}"""


def lobster(project: synthetic.Project, root: Path) -> Usage:
    synthetic.write_lobster(project, root)
    commands = (
        [peer("lobster-trlc"), "--config", "trlc.yaml", "."],
        [peer("lobster-report")],
        [peer("lobster-html-report")],
    )
    runs = [run_process(command, root, repeats=3) for command in commands]
    return Usage(sum(run.seconds for run in runs), max(run.megabytes for run in runs))


def strictdoc(project: synthetic.Project, root: Path) -> Usage:
    export = [peer("strictdoc"), "export", ".", "--formats=html", "--no-parallelization"]
    return run_process(export, synthetic.write_strictdoc(project, root))


def seconds_to_open(page: Page, address: str) -> float:
    page.goto("about:blank")
    page.goto(address)
    return page.evaluate(f"async () => {{ {_PAINTED} return performance.now(); }}") / 1000


def filter_times_ms(page: Page) -> list[float]:
    """Type a search a letter at a time, then use each kind of filter, to the painted frame."""
    search = page.get_by_role("searchbox")
    times = [search.evaluate(_TIMED, _SEARCH[:end]) for end in range(1, len(_SEARCH) + 1)]
    if not page.locator("mark").count():
        sys.exit("the search found nothing")
    times.append(search.evaluate(_TIMED, ""))
    verdict = page.locator("button.choice").first
    times += [verdict.evaluate(_TIMED, None) for _ in range(2)]
    for menu, value in (("Method", "test"), ("Order", "least margin first")):
        times.append(page.locator("label", has_text=menu).locator("select").evaluate(_TIMED, value))
    return times


def in_chromium(site: Path) -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        print("skipped: put Chromium on PATH for the times to open and to filter")
        return
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=_OFFLINE)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        for name, route in (("overview", ""), ("matrix", "#/matrix")):
            seconds = seconds_to_open(page, site.as_uri() + route)
            report(f"the site opens at its {name}", seconds, "s", at_most=2)
        times = filter_times_ms(page)
    report(f"{len(times)} searches and filters: median", statistics.median(times), "ms")
    report(f"{len(times)} searches and filters: slowest", max(times), "ms", at_most=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-strictdoc", action="store_true", help="leave StrictDoc out")
    arguments = parser.parse_args()
    project = synthetic.project()
    peers = [("LOBSTER", lobster, 1), ("StrictDoc", strictdoc, 10)]
    with tempfile.TemporaryDirectory() as name:
        root = synthetic.write_closeout(project, Path(name) / "closeout")
        ours = cold(["verify"], root)
        site = root / "generated" / synthetic.MISSION / "site" / "index.html"
        report("closeout verify, 5,000 requirements and 2,500 tests: time", ours.seconds, "s")
        report("closeout verify: memory", ours.megabytes, "MB", at_most=500)
        report("the site's size", site.stat().st_size / 1e6, "MB")
        in_chromium(site)
        for title, run, target in peers[:1] if arguments.no_strictdoc else peers:
            theirs = run(project, Path(name) / title)
            ratio = theirs.seconds / ours.seconds
            report(f"{title}'s HTML: time", theirs.seconds, "s")
            report(f"{title}'s HTML: memory", theirs.megabytes, "MB")
            report(f"{title}'s HTML: its time over closeout's", ratio, "x", at_least=target)


if __name__ == "__main__":
    main()
