"""Sites that `closeout verify` wrote, zipped and unzipped elsewhere, in real Chromium."""

import json
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect, sync_playwright

collect_ignore = ["demo"]

DEMO = Path(__file__).with_name("demo")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@dataclass
class Site:
    index: Path
    report: dict

    def address(self, *route):
        return f"{self.index.as_uri()}#/" + "/".join(quote(part, safe="?=&") for part in route)


def _closeout(root, *arguments):
    command = [sys.executable, "-m", "closeout", *arguments]
    return subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture(scope="session")
def publish(tmp_path_factory):
    """Verify the mission `demo`, and return its site as someone who was sent it has it."""

    def publish(root):
        done = _closeout(root, "verify")
        output, inbox = root / "generated" / "demo", tmp_path_factory.mktemp("in box #1 ä")
        assert (output / "site" / "index.html").is_file(), done.stdout + done.stderr
        shutil.unpack_archive(shutil.make_archive(inbox / "sent", "zip", output, "site"), inbox)
        report = json.loads((output / "compliance.json").read_bytes())
        shutil.rmtree(output)
        return Site(inbox / "site" / "index.html", report)

    return publish


@pytest.fixture(scope="session")
def demo(tmp_path_factory, publish):
    """Every verdict and close-out state. R-MASS is approved; R-LENGTH was, before it changed."""
    root = shutil.copytree(DEMO, tmp_path_factory.mktemp("project") / "demo")
    for key in ("R-MASS", "R-LENGTH"):
        done = _closeout(root, "approve", key, "--by", "A. Reviewer")
        assert done.returncode == 0, done.stderr
    plan = root / "verification" / "demo" / "plan.yaml"
    plan.write_bytes(plan.read_bytes().replace(b"338 mm", b"339 mm"))
    return publish(root)


# Not for the session: while Playwright runs, no other test can start an event loop.
@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("put Chromium on PATH to test the review site in a browser")
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=_OFFLINE)


@pytest.fixture(scope="module")
def _context(browser):
    return browser.new_context(offline=True, viewport={"width": 1280, "height": 800})


@pytest.fixture
def page(_context):
    """A tab with no network. An error, a dialog or a request for another file fails the test."""
    page, faults = _context.new_page(), []

    def on_request(request):
        if not (request.is_navigation_request() and request.url.startswith("file:")):
            faults.append(f"asked for {request.url[:100]}")

    page.on("request", on_request)
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda message: faults.append(message.text))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    yield page
    page.close()
    assert faults == []


@pytest.fixture
def every_page(page):
    """Follow every link of a site. Return `probe`, a script's result, for each page by address."""

    def crawl(site, probe="document.querySelector('main').innerText"):
        page.goto(site.address())
        return page.evaluate(f"""async () => {{
            const results = {{}}, addresses = new Set(["#/matrix"]);
            for (const address of addresses) {{
                await new Promise((shown) => {{
                    addEventListener("hashchange", shown, {{once: true}});
                    location.hash = address;
                }});
                dispatchEvent(new Event("beforeprint"));
                results[address] = {probe};
                for (const link of document.links) addresses.add(link.getAttribute("href"));
            }}
            return results;
        }}""")

    return crawl
