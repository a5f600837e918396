"""Writing a site's folder. Only files that an earlier build wrote are ever replaced or removed."""

import json
import os
import re
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from pc1500.files import InputError
from pc1500.web.site.archive import Files

PAGE = "index.html"

_OPENING = '<script type="application/json" id="site-files">'
_OURS = re.compile(r"(page|pyodide)-[0-9a-f]{12}(/\w[\w.-]*)+")


def listing(sizes: dict[str, int]) -> str:
    """The page's list of the site's files. The loader reads it, and the next build knows our site by it."""
    return f"{_OPENING}{json.dumps(sizes)}</script>"


def files_of_last_build(out: str) -> list[str]:
    """None for a new or an empty folder. Anything else that is not a site of ours is refused."""
    try:
        if not out or "\0" in out:
            raise InputError(f"{out!r} cannot be the name of a folder")
        if not os.listdir(out):
            return []
    except OSError as error:
        if not os.path.lexists(out) and Path(out).parent.is_dir():
            return []
        raise InputError(f"cannot be written: {error.strerror}", out) from None
    with suppress(OSError, ValueError, TypeError, IndexError):
        listed = Path(out, PAGE).read_text("utf-8").split(_OPENING)[1].partition("</script>")[0]
        if names := [name for name in json.loads(listed) if _OURS.fullmatch(name)]:
            return names
    raise InputError(
        "holds files, and is not a site that `pc1500 site` wrote; give a new or empty folder", out
    )


def write(out: str, files: Files) -> None:
    """Whenever this is stopped, the folder holds a whole site: the old one or the new. PAGE comes last."""
    older, target = files_of_last_build(out), Path(out)
    exists = target.exists()  # then it stays the same folder, since a server may be standing in it
    try:
        with TemporaryDirectory(".part", "pc1500-", target if exists else target.parent) as scratch:
            draft = Path(scratch, "site")
            for name, content in files.items():
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                (draft / name).write_bytes(content)
            if not exists:
                draft.rename(target)
                return
            for name in sorted(files, key=lambda name: name == PAGE):
                (target / name).parent.mkdir(parents=True, exist_ok=True)
                (draft / name).replace(target / name)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", out) from None
    for name in set(older) - set(files):
        with suppress(OSError):
            (target / name).unlink()
            os.removedirs((target / name).parent)  # as far as they are empty
