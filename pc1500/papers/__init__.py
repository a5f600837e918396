"""Recompute the numbers and claims of the five papers; `study/` does the like for anyone's listing."""

from pc1500.papers.catalogue import PAPERS, verify
from pc1500.papers.rows import Row, our_faults

__all__ = ["PAPERS", "Row", "our_faults", "verify"]
