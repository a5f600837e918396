"""The BASIC programs that come with the package, found by name wherever it is installed."""

import os

_HOME = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
FOLDER = os.path.join(_HOME, "programs")
_ENDING = ".bas"


def names() -> list[str]:
    """Such as `examples/four_pens.bas`."""
    paths = (os.path.join(folder, file) for folder, _, files in os.walk(FOLDER) for file in files)
    return sorted(os.path.relpath(p, FOLDER).replace(os.sep, "/") for p in paths if p.endswith(_ENDING))


def locate(name: str) -> str:
    """The file that a program's name means: the user's own first, with or without .bas, and then ours."""
    for own in (name, name + _ENDING):
        if os.path.lexists(own) and not os.path.isdir(own):
            return own
    tail = "/" + name.replace("\\", "/").removesuffix(_ENDING) + _ENDING
    found = [ours for ours in names() if f"/programs/{ours}".endswith(tail)]
    return os.path.join(FOLDER, *found[0].split("/")) if len(found) == 1 else name
