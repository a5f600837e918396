"""Fan Xiangfa: single runs and three-pass loops with a gravimeter whose scale value changes by segment."""

from programs.fan_scale.runs import LoopTies, loop_ties, single_run
from programs.fan_scale.table import ScaleTable

__all__ = ["LoopTies", "ScaleTable", "loop_ties", "single_run"]
