"""Public names that are imported on first use, so that the rest of their package works without NumPy."""

from importlib import import_module
from importlib.util import find_spec


def late_name(package: str, name: str, modules: str) -> object:
    """For a package's `__getattr__`: its module of this name, or else the name in one of `modules`."""
    if name.isidentifier() and find_spec(f"{package}.{name}"):
        return import_module(f"{package}.{name}")
    if name in import_module(package).__all__:
        homes = (import_module(f"{package}.{module}") for module in modules.split())
        return next(getattr(home, name) for home in homes if hasattr(home, name))
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
