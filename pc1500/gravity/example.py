"""The paper's worked example."""

from functools import cache

import numpy as np

from pc1500.fieldbook.book import read_fieldbook
from programs.ma1984 import Survey
from programs.ma1984.published import TABLE_1
from programs.ma1984.survey import COLUMNS


@cache
def table_1() -> Survey:
    """The survey of 3 November 1981."""
    return read_fieldbook(TABLE_1)


def is_table_1(survey: Survey) -> bool:
    """Whether a survey has the paper's figures, whatever its stations are called."""
    fields = ("date", "scale", "g_start", "g_end", *COLUMNS)
    return all(np.array_equal(getattr(survey, name), getattr(table_1(), name)) for name in fields)
