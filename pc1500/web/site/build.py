"""The files of a site.

All but the page and its service worker lie in two folders that are named by their checksums. So neither a
browser's cache nor a host's can mix two builds, and replacing index.html changes over at a stroke.
"""

import hashlib
import json
import re
from collections.abc import Iterable
from pathlib import Path

from pc1500.files import InputError
from pc1500.web.material import Material
from pc1500.web.routes import POLICY
from pc1500.web.site import folder
from pc1500.web.site.archive import Files, files_in, python_files, zipped
from pc1500.web.site.licences import licences
from pc1500.web.site.pyodide import read_pyodide
from pc1500.web.site.warm import warmed

LARGEST = 20_000_000  # bytes

_HERE = Path(__file__).parent
_HEAD = """
  <meta http-equiv="Content-Security-Policy" content="{policy}">
  <meta name="referrer" content="same-origin">
  {listing}
  <script src="{page}/start.js"></script>
  <link rel="stylesheet" href="{page}/site.css">"""
_START = """
<div id="site-start">
  <h1>pc1500</h1>
  <p id="site-words">If these words stay, JavaScript is off, or the file {page}/start.js is missing.</p>
  <progress id="site-progress" aria-labelledby="site-words"></progress>
</div>"""
_FOOT = """<footer id="site-foot" class="aside">This page runs in your browser, and sends your work nowhere.
  <span id="site-offline"></span> <a href="{page}/licences.txt">Licences</a></footer>
"""


def write_site(
    out: str,
    pyodide: str | None,
    books: Iterable[str] = (),
    programs: Iterable[str] = (),
    material: Material | None = None,
) -> int:
    """Write the site into the folder `out`, and return its size in bytes. `pyodide` is npm's package."""
    folder.files_of_last_build(out)  # a refusal should come before the work
    files = site_files(pyodide, books, programs, material)
    if (size := sum(map(len, files.values()))) > LARGEST:
        raise InputError(f"the site would take {size:,} bytes, over the limit of {LARGEST:,}", out)
    folder.write(out, files)
    return size


def site_files(
    pyodide: str | None, books: Iterable[str], programs: Iterable[str], material: Material | None = None
) -> Files:
    package = read_pyodide(pyodide)
    python, runtime = warmed(python_files(books, programs, material), package)
    own = files_in(_HERE.parent / "static", "static")
    own |= {name.removeprefix("/"): content for name, content in files_in(_HERE / "browser", "").items()}
    own |= {"python.zip": zipped(python), "licences.txt": licences(package).encode()}
    version = _named("pyodide", runtime)
    page = _named("page", own | {version: b""})
    html, offline = own.pop("static/index.html").decode(), own.pop("offline.js")
    files = {f"{page}/{name}": content for name, content in own.items()}
    files |= {f"{version}/{name}": content for name, content in runtime.items()}
    constants = f"const VERSION = {json.dumps(page)};\nconst FILES = {json.dumps(list(files), indent=2)};\n\n"
    return files | {
        "offline.js": constants.encode() + offline,
        folder.PAGE: _page(html, page, files).encode(),
    }


def _named(kind: str, files: Files) -> str:
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    return f"{kind}-{hashlib.sha256(json.dumps(sums).encode()).hexdigest()[:12]}"


def _page(html: str, page: str, files: Files) -> str:
    """The page that `pc1500 serve` shows, with what the server's headers said and what starts the worker."""
    listing = folder.listing({name: len(content) for name, content in files.items()})
    html = re.sub(r'\b(href|src)="static/', rf'\1="{page}/static/', html)
    for mark, added in {'<meta charset="utf-8">': _HEAD, "<body>": _START, "</main>\n": _FOOT}.items():
        before, after = html.replace("\r\n", "\n").split(mark)
        html = before + mark + added.format(policy=POLICY, listing=listing, page=page) + after
    return html
