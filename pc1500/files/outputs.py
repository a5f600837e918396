"""A command never writes its results over a file that it has read."""

import os
from collections.abc import Iterable
from itertools import product

from pc1500.files import InputError


def guard_outputs(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    for source, target in product(filter(None, inputs), filter(None, outputs)):
        if os.path.isfile(source) and os.path.isfile(target) and os.path.samefile(source, target):
            raise InputError("is a file that this command reads; write to another name", target)
