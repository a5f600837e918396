"""Numeric options that refuse what makes no sense."""

import argparse
from collections.abc import Callable
from typing import TypeVar

Number = TypeVar("Number", int, float)


def between(low: Number, high: Number, kind: Callable[[str], Number]) -> Callable[[str], Number]:
    """An argparse type for a number from `low` to `high`, which NaN is not."""

    def parse(text: str) -> Number:
        try:
            if low <= (value := kind(text)) <= high:
                return value
        except ValueError:
            pass
        what = "a whole number" if isinstance(low, int) else "a number"
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not {what} from {low:,.10g} to {high:,.10g}")

    return parse
