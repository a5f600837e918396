"""What shortens a site's start: compiled bytecode, and Lark's parse table.

Bytecode suits one version of Python only, so Pyodide itself makes it, under Node.js, which comes with npm.
"""

import io
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from pc1500.files import InputError
from pc1500.formats.programs.listing import tell
from pc1500.notice import remark
from pc1500.web.site.archive import HOME, Files, files_in, zipped
from pc1500.web.site.pyodide import HOW_TO_GET, STANDARD_LIBRARY, Pyodide

_SCRIPT = Path(__file__).with_name("warm.mjs")
_PATIENCE = 300  # seconds


def warmed(python: Files, pyodide: Pyodide) -> tuple[Files, Files]:
    """Our Python and Pyodide's files, each with what a first start adds to it."""
    python = python | _parse_table(pyodide.python)
    if not (node := shutil.which("node")):
        tell(remark("without Node.js the site gets no compiled Python, and is slower to start", "no-node"))
        return python, pyodide.files
    with TemporaryDirectory() as scratch:
        Path(scratch, "python.zip").write_bytes(zipped(python))
        command = [node, str(_SCRIPT), str(pyodide.folder.resolve()), scratch]
        try:
            subprocess.run(command, check=True, capture_output=True, text=True, timeout=_PATIENCE)
        except (subprocess.SubprocessError, OSError) as error:
            said = (getattr(error, "stdout", None) or str(error)).strip().splitlines()[-1][:200]
            raise InputError(f"does not start under Node.js ({said}). {HOW_TO_GET}", pyodide.folder) from None
        ours, library = (_unzipped(Path(scratch, name).read_bytes()) for name in ("ours.zip", "library.zip"))
    library = _unzipped(pyodide.files[STANDARD_LIBRARY]) | library
    return python | ours, pyodide.files | {STANDARD_LIBRARY: zipped(library)}


def _parse_table(version: str) -> Files:
    """The table as our own Python makes it, under the name by which this version of Python looks for it."""
    with TemporaryDirectory() as cache:
        command = [sys.executable, "-c", "from basic.syntax.grammar import table; table()"]
        subprocess.run(command, check=True, cwd=HOME, env=os.environ | {"XDG_CACHE_HOME": cache})
        ours, theirs = sys.implementation.cache_tag, "cpython-" + "".join(version.split(".")[:2])
        return {name.replace(ours, theirs): data for name, data in files_in(Path(cache), ".cache").items()}


def _unzipped(data: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
