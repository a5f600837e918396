"""A real site in headless Chromium and Firefox, from Python's plain file server, under a sub-path."""

import os
import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from pc1500.web.material import read_material
from pc1500.web.site import warm
from pc1500.web.site.build import write_site
from tests.pc1500.web.site.firefox import launched, until
from tests.pc1500.web.student import expect, type_line

PYODIDE = os.environ.get("PC1500_PYODIDE")
pytestmark = pytest.mark.skipif(not PYODIDE, reason="PC1500_PYODIDE does not name npm's pyodide package")
A_BROWSERS_WARNING = """addEventListener("DOMContentLoaded", () =>
    dispatchEvent(new ErrorEvent("error", {message: "ResizeObserver loop", filename: location.href})))"""


@contextmanager
def serving(folder, port=0):
    server = ThreadingHTTPServer(("127.0.0.1", port), partial(SimpleHTTPRequestHandler, directory=folder))
    threading.Thread(target=server.serve_forever).start()
    try:
        yield server.server_port
    finally:
        server.shutdown()
        server.server_close()


def visit(page, address):
    page.goto("about:blank")
    page.goto(address)
    expect(page.locator("#site-offline")).to_contain_text("works offline", timeout=120_000)
    expect(page.locator("#site-start")).to_be_hidden(timeout=120_000)


@pytest.fixture(scope="module", autouse=True)
def compiled_once():
    compiled = {}

    def warm_once(python, package):
        if not compiled:
            compiled["ours"], compiled["pyodide"] = warm.warmed(python, package)
        return compiled["ours"] | python, compiled["pyodide"]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pc1500.web.site.build.warmed", warm_once)
        yield


@pytest.mark.parametrize("browser", [(1920, 1080, 1)], indirect=True)
def test_a_class_from_its_first_visit_to_a_rebuilt_site(browser, teacher, course_files, tmp_path):
    """One test, since building and each start of Python take seconds."""
    out, asked, faults = tmp_path / "class", [], []
    assert write_site(str(out), PYODIDE, books=teacher[:1]) < 20_000_000
    browser.on("request", lambda request: asked.append(request.url))
    page = browser.new_page()
    page.add_init_script(A_BROWSERS_WARNING)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Failed to load" in message.text or faults.append(message.text))

    with serving(tmp_path) as port:
        address = f"http://127.0.0.1:{port}/class/"
        visit(page, address)
        page.evaluate("name => caches.open(name).then(() => {})", neighbour := f"pc1500 {address}b/ page-0")
        page.fill("#source", "10 I=I+1:GOTO 10")
        page.click("#run")
        expect(page.locator("#continue")).not_to_have_text("Continue")
        page.click("#break")
        expect(page.locator("#dots")).to_have_attribute("aria-label", "Display: BREAK IN 10")

    browser.new_cdp_session(page).send("Network.clearBrowserCache")
    page.set_viewport_size({"width": 390, "height": 720})
    visit(page, address)  # the server is gone
    page.click("#course-tab")
    expect(page.locator("#course")).to_contain_text("PC-1500")
    page.click("#lesson-tab")
    expect(page.locator("#prepared")).to_contain_text("worked out when it was built")
    page.select_option("#books", label="hill.csv")
    page.click("#survey")
    expect(page.locator("#verdict")).to_contain_text("The tapes agree")
    expect(page.locator("#tape-text")).to_contain_text("H= 256")
    page.get_by_label("height, row 2").fill("88")
    page.click("#survey")
    expect(page.locator("#book-fault")).to_contain_text("pc1500 serve")
    expect(page.locator("#verdict")).to_be_empty()

    write_site(str(out), PYODIDE, programs=teacher[1:], material=read_material([str(course_files[0])], []))
    shutil.copytree(out, tmp_path / "broken")
    with serving(tmp_path, port):
        visit(page, f"{address}#lesson=roots&study=roots")
        expect(page.locator("#bundled")).to_contain_text("class/week 1.bas")
        expect(page.locator("#course .exercise")).to_contain_text("Double the root")
        page.click("#run")
        type_line(page, "2")
        page.click("#python-tab")
        expect(page.locator("#port")).to_contain_text("def square_root")
        page.click("#compare")
        expect(page.locator("#agreement.agree")).to_contain_text("RUN · 2")
        (version,) = out.glob("page-*")
        assert set(page.evaluate("caches.keys()")) == {neighbour, f"pc1500 {address} {version.name}"}
        assert not faults and all(url.startswith(address) for url in asked)

        for name in ("pyodide.asm.wasm", "dom.js"):
            next((tmp_path / "broken").rglob(name)).unlink()
        page.goto(address.replace("class", "broken"))
        expect(page.locator("#site-words")).to_contain_text("Missing or damaged")
        expect(page.locator("#site-words")).to_contain_text("dom.js")
    page.goto((out / "index.html").as_uri())
    expect(page.locator("#site-words")).to_contain_text("cannot run from a file")
    page.close()


def test_the_site_starts_and_runs_in_firefox(tmp_path):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.skip("no firefox on PATH")
    write_site(str(tmp_path / "class"), PYODIDE)
    with serving(tmp_path) as port, launched(program, tmp_path / "profile", 1536, 864, 1.25) as firefox:
        firefox.do("Navigate", url=f"http://127.0.0.1:{port}/class/#program=1.eJwzNFDwCQjy9AtRMNMyBwAVpgMS")
        until(lambda: firefox.evaluate("!!document.querySelector('#site-start[hidden], #site-words[role]')"))
        assert firefox.evaluate("document.getElementById('site-start').hidden")
        firefox.evaluate("document.getElementById('run').click()")
        assert (
            until(lambda: firefox.evaluate("document.getElementById('tape-text').textContent.trim()")) == "42"
        )
