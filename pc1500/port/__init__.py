"""A listing as Python: the translator, the module that its ports import, and the comparison of the two.

The names are imported on first use, because a port imports `runtime` through here and needs no interpreter.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pc1500.port.studies import port_study
    from pc1500.port.translation import Port, translate

__all__ = ["Port", "port_study", "translate"]

_LATE = {"Port": "translation", "port_study": "studies", "translate": "translation"}


def __getattr__(name: str) -> object:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)
