"""Recompute the numbers and claims of the five papers; `study/` does the like for anyone's listing."""

from pc1500.verify.papers import PAPERS, verify
from pc1500.verify.rows import Row, our_faults

__all__ = ["PAPERS", "Row", "our_faults", "verify"]
