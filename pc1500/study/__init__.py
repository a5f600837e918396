"""A study: anyone's listing, its errata, and the values that it is said to give.

`file.py` reads the TOML. `running.py` does one run, in which `reader.py` works the machine and `matching.py`
looks for the values. `findings.py` gives the verdict, for which `chance.py` weighs the matches, and
`omissions.py` leaves each erratum out. `views.py` and `report.py` show what was found.
"""

from pc1500.study.file import Run, Study, read_study
from pc1500.study.findings import Findings, examine

__all__ = ["Findings", "Run", "Study", "examine", "read_study"]
