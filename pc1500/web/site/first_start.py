"""Run inside Pyodide when a site is built: use the page once, and keep what Python had to compile for it."""

import importlib.util
import json
import marshal
import sys
import zipfile
from pathlib import Path
from typing import Any

from pc1500.web.site.worker import answer

_SAMPLE = "10 LPRINT 1/3"


def keep_compiled(ours_zip: str, library_zip: str) -> None:
    """Write two archives: what belongs beside our Python, and what belongs in the standard library."""
    catalogue = _ask("catalogue")
    _ask("course")
    _ask("check", source=catalogue["edition"])
    key = _ask("machines", memory="8K")["key"]
    _ask(f"machines/{key}", action="run", source=catalogue["edition"], book=catalogue["book"])
    _ask(f"machines/{key}", action="run", source=_SAMPLE)
    _ask(f"machines/{key}/compare", source=_SAMPLE)
    home = Path.home()
    with zipfile.ZipFile(ours_zip, "w") as ours, zipfile.ZipFile(library_zip, "w") as library:
        for name, module in sorted(sys.modules.items()):
            spec, file = getattr(module, "__spec__", None), getattr(module, "__file__", None) or ""
            if not spec or spec.name != name or spec.origin != file or not file.endswith(".py"):
                continue
            compiled = _bytecode(spec.loader.get_data(file), file)
            if Path(file).is_relative_to(home):
                ours.writestr(str(Path(spec.cached).relative_to(home)), compiled)
            else:
                library.writestr(file.partition(".zip/")[2] + "c", compiled)


def _ask(path: str, **fields: object) -> Any:
    reply = answer(path, json.dumps(fields).encode(), "")
    if reply.status != 200:
        raise RuntimeError(reply.content.decode())
    return json.loads(reply.content)


def _bytecode(source: bytes, file: str) -> bytes:
    """A .pyc that is known by its source's hash and not by a date, which unpacking changes (PEP 552)."""
    heading = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + importlib.util.source_hash(source)
    return heading + marshal.dumps(compile(source, file, "exec", dont_inherit=True))
