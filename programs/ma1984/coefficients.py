"""The figures on which the paper's text and its listing differ. Either set prints Table 2."""

from typing import NamedTuple


class Coefficients(NamedTuple):
    """One reading of the paper. Polynomials are in Julian centuries, constant first, and give degrees."""

    name: str
    eccentricity: float
    second_eccentricity: float
    moon_mean_longitude: tuple[float, ...]
    sidereal_angle: tuple[float, ...]  # the mean Sun's right ascension
    moon_small_terms: float  # the amplitude of sin(s - 3h + p + ps) - sin(2h - 2p) in the Moon's longitude
    sun_second_harmonic: float  # the amplitude of cos(2h - 2ps) in the Sun's distance
    moon_third_degree: float  # microgal
    sun_second_degree: float  # microgal
    flattened: bool  # whether the tide is scaled by the station's distance from the Earth's centre


SUN_MEAN_LONGITUDE = (279.69668, 36000.76892, 0.00030)
DEGREES_PER_HOUR = 15

TEXT = Coefficients(
    name="text",
    eccentricity=0.081818324,
    second_eccentricity=0.082088522,
    moon_mean_longitude=(270.43659, 481267.8905, 0.00198, 0.000002),
    sidereal_angle=SUN_MEAN_LONGITUDE,
    moon_small_terms=0.001,
    sun_second_harmonic=0.0003,
    moon_third_degree=1.37,
    sun_second_degree=76.08,
    flattened=True,
)
LISTING = Coefficients(
    name="listing",
    eccentricity=0.081813334,
    second_eccentricity=0.082098522,
    moon_mean_longitude=(270.43659, 481267.8906, -0.00198, 0.000002),
    sidereal_angle=tuple(DEGREES_PER_HOUR * hours for hours in (18.64606, 2400.05126, 0.0000258)),
    moon_small_terms=-0.001,
    sun_second_harmonic=0.0007,
    moon_third_degree=1.3607,
    sun_second_degree=76.085,
    flattened=False,
)
