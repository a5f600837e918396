"""npm's pyodide package: the files of it that a site needs, and the notice that goes with them."""

import json
import zipfile
from pathlib import Path
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.web.site.archive import Files

VERSION = "314.0.8"  # the one that is tested; .ci/run installs it
HOW_TO_GET = f"Get it with `npm install pyodide@{VERSION}`, and then give `--pyodide node_modules/pyodide`"
STANDARD_LIBRARY = "python_stdlib.zip"
# Some hosts do not know that .mjs is JavaScript, and a browser then refuses to run it.
_NAMES = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    "pyodide.asm.wasm": "pyodide.asm.wasm",
    "pyodide-lock.json": "pyodide-lock.json",
    STANDARD_LIBRARY: STANDARD_LIBRARY,
}


class Pyodide(NamedTuple):
    folder: Path
    version: str
    python: str  # its version
    files: Files  # by their names in a site


def read_pyodide(path: str | None) -> Pyodide:
    if not path:
        raise InputError(f"a site needs npm's pyodide package. {HOW_TO_GET}")
    folder = Path(path)
    try:
        files = {ours: (folder / theirs).read_bytes() for theirs, ours in _NAMES.items()}
        version = json.loads((folder / "package.json").read_bytes())["version"]
        python = json.loads(files["pyodide-lock.json"])["info"]["python"]
        if _is_whole(files["pyodide.asm.wasm"]) and zipfile.is_zipfile(folder / STANDARD_LIBRARY):
            return Pyodide(folder, version, python, files)
        cause = "its Python is damaged"
    except OSError as error:
        cause = f"{Path(error.filename).name}: {error.strerror}"
    except (ValueError, LookupError, TypeError):
        cause = "its description is damaged"
    raise InputError(f"is not npm's pyodide package, 314 or later ({cause}). {HOW_TO_GET}", path)


def _is_whole(wasm: bytes) -> bool:
    """Whether the sections of a WebAssembly file end where it does. Each gives its size, 7 bits a byte."""
    at = 8
    while at < len(wasm):
        size, shift, at = 0, 0, at + 1
        for byte in wasm[at : at + 5]:
            size, shift, at = size | (byte & 0x7F) << shift, shift + 7, at + 1
            if byte < 0x80:
                break
        at += size
    return wasm.startswith(b"\0asm") and at == len(wasm) > 8
