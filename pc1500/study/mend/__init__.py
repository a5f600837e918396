"""Mending a scanned listing, so that it runs and gives the values that were published with it.

The proofreader in ocr/ gives each line its likeliest reading. `moves` are the other readings,
`trials` runs them, `suspects` and `search` choose among them, `evidence` gives up what the data do not
support, and `proposals` writes the rest as errata. `mending` does these in turn.
"""

from pc1500.study.mend.mending import Mended, Progress, mend
from pc1500.study.mend.report import to_text

__all__ = ["Mended", "Progress", "mend", "to_text"]
