"""All that the port says about one survey, as plain values that JSON can hold."""

from types import SimpleNamespace
from typing import Any, Protocol, cast

Columns = dict[str, list[float]]  # by name, a value for each row of the survey


class Expected(Protocol):
    """port.py works these out, and `from_data` reads them back."""

    @property
    def stations(self) -> list[str]: ...
    @property
    def keys(self) -> list[str]: ...  # every line that is typed, from RUN to CONT
    @property
    def tape(self) -> list[str]: ...
    @property
    def results(self) -> Columns: ...  # unrounded, by their names in `Reduction`
    @property
    def bounds(self) -> Columns: ...  # how far the machine's may lie from them
    @property
    def routine_results(self) -> Columns: ...  # by their names in routines.py
    @property
    def routine_bounds(self) -> Columns: ...


def to_data(expected: Expected) -> dict[str, Any]:
    return {name: getattr(expected, name) for name in vars(Expected) if not name.startswith("_")}


def from_data(data: dict[str, Any]) -> Expected:
    return cast(Expected, SimpleNamespace(**data))
