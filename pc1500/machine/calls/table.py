"""The list of ROM routines that have a stand-in: a Python function with the same effects."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from pc1500.machine.calls.wiring import Cpu

Effect = Callable[[Cpu], bool | None]  # True: it is not done, and is to be asked again
Function = TypeVar("Function", bound=Effect)


class StandIn(NamedTuple):
    purpose: str
    effect: Effect
    cycles: int  # that the ROM typically takes
    inline: int  # bytes of arguments that follow the calling instruction
    returns: bool
    leaves: dict[str, int]  # the registers and flags that always end with the same value


STAND_INS: dict[int, StandIn] = {}
VECTORS: dict[int, int] = {}  # the address behind the number of a VEJ or VMJ


def stand_in(
    address: int,
    purpose: str,
    cycles: int,
    *,
    vector: int | None = None,
    inline: int = 0,
    returns: bool = True,
    **leaves: int,
) -> Callable[[Function], Function]:
    def register(effect: Function) -> Function:
        STAND_INS[address] = StandIn(purpose, effect, cycles, inline, returns, leaves)
        if vector is not None:
            VECTORS[vector] = address
        return effect

    return register
