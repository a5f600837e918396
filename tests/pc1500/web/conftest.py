import os
import re
import shutil
import subprocess
import sys
from contextlib import closing

import pytest

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--js-flags=--no-wasm-tier-up --no-wasm-dynamic-tiering",  # optimising Pyodide costs more than it saves
    # Each new window would otherwise start two more renderers, which double the cost of a test.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,"
    "InitialWebUI,WebUIReloadButton,SpareRendererForSitePerProcess,MediaRouter,OptimizationHints,Translate",
]
COURSE = {
    "roots.bas": '10 INPUT "X?";X\n20 GOSUB 100\n30 PRINT ROOT:END\n100 ROOT=SQR X\n110 RETURN\n',
    "roots.toml": """listing = "roots.bas"
memory = "16K"
names = { X = "<b>the square</b>", ROOT = "the root" }
part = [{ lines = "100-110", title = "Square root", formula = "r = √x", note = "<img src=x> fails below 0" }]
""",
    "roots.md": """# Roots
<!-- lesson
study = "roots.toml"
-->

### Twice
<!-- exercise
run = [{ keys = ["9"] }]
-->

Double the root.

<details><summary>Answer</summary>

```basic
100 ROOT=2*SQR X
```

</details>
""",
}


@pytest.fixture(scope="session")
def client():
    pytest.importorskip("flask")
    from pc1500.web.app import create_app

    return create_app().test_client()


@pytest.fixture(scope="session")
def catalogue(client):
    return client.post("/api/catalogue", json={}).json


@pytest.fixture(scope="session")
def course_files(tmp_path_factory):
    """A teacher's lesson, and the study that it names."""
    folder = tmp_path_factory.mktemp("course")
    for name, text in COURSE.items():
        (folder / name).write_text(text, "utf-8")
    return folder / "roots.md", folder / "roots.toml"


@pytest.fixture(scope="session")
def url(tmp_path_factory, course_files):
    """The address of a real `pc1500 serve` with a teacher's study, started in an empty folder."""
    pytest.importorskip("waitress")
    command = [
        sys.executable,
        "-m",
        "pc1500",
        "serve",
        "--port",
        "0",
        "--no-browser",
        "--study",
        course_files[1],
    ]
    environment = os.environ | {"PC1500_LISTING": ""}
    folder = tmp_path_factory.mktemp("serve")
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=folder, env=environment) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def chromium():
    api = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        pytest.skip("no chromium on PATH")
    api.expect.set_options(timeout=20_000)
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def browser(chromium, request):
    """A browser that has kept nothing yet. A test may give its screen as this fixture's parameter."""
    width, height, ratio = getattr(request, "param", (1280, 720, 1))
    screen = {"viewport": {"width": width, "height": height}, "device_scale_factor": ratio}
    with closing(chromium.new_context(**screen)) as context:
        yield context


@pytest.fixture
def open_tab(browser, url):
    """Opens the page. A script error, a broken security policy or a request to elsewhere fails the test."""
    faults = []

    def open_tab(path=""):
        page = browser.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.add_init_script("addEventListener('error', ({message}) => console.error(message))")
        page.on("console", lambda message: "Failed to load" in message.text or faults.append(message.text))
        page.on("request", lambda request: request.url.startswith(url) or faults.append(request.url))
        page.goto(url + path)
        page.wait_for_selector("main:not([aria-busy])")
        return page

    yield open_tab
    assert not faults


@pytest.fixture
def page(open_tab):
    return open_tab()
