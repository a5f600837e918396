"""The machine around the language: display, keys, beeper, clock, plotter and tape."""

from pc1500.machine.console import LONGEST_TYPED_LINE, State
from pc1500.machine.machine import MAX_STEPS, Machine

__all__ = ["LONGEST_TYPED_LINE", "MAX_STEPS", "Machine", "State"]
