"""A third check: the same program and keys on Sharp's own firmware, from the user's ROM images."""

from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from basic.errors import BasicError, Halt
from pc1500.gravity.comparison import Comparison
from pc1500.gravity.keyboard import keys

if TYPE_CHECKING:
    from pc1500.firmware import Firmware


class FirmwareRun(NamedTuple):
    tape: list[str]
    stop: str | None  # what stopped the firmware short, if anything did
    differing_rows: list[int]  # from 1, against our machine's tape
    agree: bool

    def __str__(self) -> str:
        stopped = f", and stops with {self.stop}" if self.stop else ""
        if self.agree:
            return (
                f"Sharp's firmware, emulated, prints the same {len(self.tape)} rows as our machine{stopped}."
            )
        rows = (
            f" in {len(self.differing_rows)} rows, first in row {self.differing_rows[0]}"
            if self.differing_rows
            else ""
        )
        return f"Sharp's firmware, emulated, DIFFERS from our machine{rows}{stopped}."


def ask_firmware(firmware: "Firmware", comparison: Comparison) -> FirmwareRun:
    """Type the comparison's survey into the firmware, and hold its tape against our machine's."""
    stop = None
    try:
        firmware.load(comparison.program.image)
        for line in keys(comparison.survey):
            shown = firmware.type(line)
            if firmware.has_error:
                stop = " ".join((shown or "an error").split())
                break
    except (BasicError, Halt) as fault:
        stop = str(fault)
    tape = firmware.tape.rows()
    pairs = enumerate(zip_longest(tape, comparison.tape), 1)
    differing = [number for number, (theirs, ours) in pairs if theirs != ours]
    return FirmwareRun(
        tape, stop, differing, not differing and stop == (comparison.stop and str(comparison.stop))
    )
