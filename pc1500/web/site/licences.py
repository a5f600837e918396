"""The licences of the work of others that a site carries."""

import sysconfig
from importlib.metadata import distribution
from pathlib import Path

from pc1500.web.site.pyodide import Pyodide

_PYODIDE = """\
Pyodide {version}, by the Pyodide contributors and Mozilla, is under the Mozilla Public License, version 2.0.
The licence: https://mozilla.org/MPL/2.0/
Its source code, with the licences of the libraries in it: https://github.com/pyodide/pyodide/tree/{version}
Here two of its files have other names, and its standard library may have compiled bytecode added."""
_PYTHON = """\
Pyodide holds Python {version}, which is under the Python Software Foundation License.
Copyright (c) 2001 Python Software Foundation; All Rights Reserved.
The licence: https://docs.python.org/3/license.html"""
# npm's package has no copy of the text, but many systems do.
_COPIES_OF_MPL = ("/usr/share/common-licenses/MPL-2.0", "/usr/share/licenses/spdx/MPL-2.0.txt")


def licences(pyodide: Pyodide) -> str:
    lark = distribution("lark")
    sections = {
        f"Lark {lark.version} is under the MIT licence: https://github.com/lark-parser/lark": [
            Path(str(file.locate())) for file in lark.files or () if file.name.startswith("LICENSE")
        ],
        _PYODIDE.format(version=pyodide.version): [pyodide.folder / "LICENSE", *map(Path, _COPIES_OF_MPL)],
        _PYTHON.format(version=pyodide.python): [Path(sysconfig.get_path("stdlib"), "LICENSE.txt")],
    }
    texts = (
        f"{notice}\n\n{next((path.read_text('utf-8') for path in copies if path.is_file()), '')}"
        for notice, copies in sections.items()
    )
    return f"\n{'=' * 79}\n\n".join(texts)
