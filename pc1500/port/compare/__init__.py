"""The machine's output beside a port's, and whether the two agree.

`running` takes one run through both, by way of `process` and `child`, and each side leaves a `transcript`.
`judging` cuts these into `tokens`, finds their `alignment`, and holds `numbers` to the rule. Where they
differ, `trials` of the port with the machine's `rounding` tell why, and `divergence` tells where.
"""

from pc1500.port.compare.comparison import Comparison, compare

__all__ = ["Comparison", "compare"]
