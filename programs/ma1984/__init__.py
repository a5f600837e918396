"""Ma Hongtao (1984): from gravimeter readings to free-air and Bouguer anomalies."""

from typing import TYPE_CHECKING

from programs.late import late_name
from programs.ma1984.coefficients import LISTING, TEXT, Coefficients

if TYPE_CHECKING:
    from programs.ma1984.projection import geographic
    from programs.ma1984.reduction import (
        Reduction,
        drift_correction,
        free_air_correction,
        normal_gravity,
        reduce_survey,
        slab_attraction,
    )
    from programs.ma1984.survey import Survey
    from programs.ma1984.tape import tape_rows
    from programs.ma1984.tide import earth_tide

__all__ = [
    "LISTING",
    "TEXT",
    "Coefficients",
    "Reduction",
    "Survey",
    "drift_correction",
    "earth_tide",
    "free_air_correction",
    "geographic",
    "normal_gravity",
    "reduce_survey",
    "slab_attraction",
    "tape_rows",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        return late_name(__name__, name, "survey projection tide reduction tape")
