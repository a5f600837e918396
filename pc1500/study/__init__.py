"""A study: anyone's listing, its errata, and the values that it is said to give.

`file.py` reads the TOML, and `running.py` does one run and looks for its values. `findings.py` does
all the runs, with and without each erratum. `views.py` and `report.py` show what was found.
"""

from pc1500.study.file import Run, Study, read_study
from pc1500.study.findings import Findings, examine

__all__ = ["Findings", "Run", "Study", "examine", "read_study"]
