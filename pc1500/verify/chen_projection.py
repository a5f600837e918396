"""The first half of the gridding paper: its projection, its worked example and its change of zone."""

from decimal import Decimal
from math import prod

import numpy as np

from pc1500.verify.rows import Checker
from programs.chen_gridding import projection, series
from programs.chen_gridding.series import CORRECTED, Reading

PRINTED = Reading((*CORRECTED.arc_sines[:4], -1.60e-8), 0.00673852541168349126, 11, -14, 2, 2, 2, -1, False)
PI = Decimal("3.141592653589793238462643383")
AXIS, FLATTENING = Decimal(6378245), 1 / Decimal("298.3")  # Krassovsky's
LATITUDES = np.linspace(16, 56, 41)[:, None]  # China's
EXAMPLE = 118 + 23 / 60 + 47.322 / 3600, 24 + 43 / 60 + 11.785 / 3600

# Each damaged place in the change of zone: what it is, as printed, as mended, and its fields in a Reading.
DAMAGE = [
    ("The brackets of (11) and (12)", "+ dy and - dy", "a closing bracket, times dy", ["bracket_multiplies"]),
    ("The sign of sigma y in (12)", "- sigma y", "+ sigma y", ["sigma_y_sign"]),
    ("The coefficient m3", "5 y0^2", "5 y0", ["power_in_m3"]),
    ("The last term of A", "y0^3 / 2 R^4", "y0^3 / 3 R^4", ["divisor_in_a"]),
    (
        "The last bracket of (20)",
        "- 14 eta^2 - 58 eta^4 t^2",
        "+ 14 eta^2 - 58 eta^2 t^2",
        ["eta_in_20", "eta_power_in_20"],
    ),
]


def check_projection(check: Checker) -> None:
    for part in (_constants, _forward, _example, _zone_change):
        part(check)


def arc_coefficient(k: int) -> Decimal:
    """Of sin 2kB in the meridian arc, or of B in radians for k = 0: the binomial series, integrated."""
    n = FLATTENING / (2 - FLATTENING)
    binomial = [prod((-n * (2 * i + 3) / (2 * i + 2) for i in range(j)), start=Decimal(1)) for j in range(16)]
    return AXIS * (1 - n) ** 2 * (1 + n) * sum(binomial[j] * binomial[j + k] for j in range(10)) / max(k, 1)


def _constants(check: Checker) -> None:
    per_degree, half_zone = arc_coefficient(0) * PI / 180, PI / 60
    check.number("Meridian arc (4): metres to a degree", "111134.8610838095", per_degree, 1e-10)
    for k, published in enumerate(["-16036.4802694138", "16.8280668849", "-0.0219753092", "0.0000311311"], 1):
        check.number(f"Meridian arc (4): sin {2 * k}B", published, arc_coefficient(k))
    check.number("Meridian arc (4): sin 10B", "-0.0000000160", arc_coefficient(5), corrected="-0.0000000460")
    arc = projection.to_plane(0, 30, 0)[0]
    error = float(series.meridian_arc(np.radians(np.array(30.0))) - arc)
    check.at_most(
        "Meridian arc (4): the unit of B in its first term",
        0.001,
        abs(error + series.ARC_PER_DEGREE * 30 * 3599),
        corrected=abs(error),
        unit="m",
        published="seconds",
        otherwise="Read degrees.",
        note="The error at 30° N.",
    )
    check.number(
        "The second eccentricity squared (5)",
        "0.00673852541168349126",
        1 / (1 - FLATTENING) ** 2 - 1,
        corrected="0.00673852541468349126",
    )
    check.number("The polar radius (6), (17)", "6399698.9017827110663", AXIS / (1 - FLATTENING), unit="m")
    check.number("Radians to a second (8)", "0.0000048481368110953599359", PI / 648_000)
    check.number("Degrees to a metre (18), (19)", "8.998077e-6", 1 / per_degree)
    cut = [
        ("(18): sin 2B", "16036.48026", -arc_coefficient(1)),
        ("(18): sin 4B", "16.82806", arc_coefficient(2)),
        ("(18): sin 6B", "0.0219753", -arc_coefficient(3)),
        ("(18): l^2 / 2", "0.0013707783", half_zone**2 / 2),
        ("(18): l^4 / 24", "3.1317223e-7", half_zone**4 / 24),
        ("(18): l^6 / 720", "2.8619315e-11", half_zone**6 / 720),
        ("(20): l", "0.052359877", half_zone),
        ("(20): l^3 / 6", "2.3924596e-5", half_zone**3 / 6),
        ("(20): l^5 / 120", "3.279532e-9", half_zone**5 / 120),
        ("(21): l^3 / 3, in seconds", "9.8696044", 10800 * half_zone**2 / 3),
        ("(21): l^5 / 15, in seconds", "0.005411616", 10800 * half_zone**4 / 15),
    ]
    for name, published, value in cut:
        last_digit = float(f"1e{Decimal(published).as_tuple().exponent}")
        note = "One unit is allowed, as the paper cuts some of these short; l is 3 degrees."
        check.number(f"Change of zone {name}", published, value, last_digit, note=note)


def _forward(check: Checker) -> None:
    # On the equator t is 0, so the exact projection less the other terms leaves this one coefficient.
    turn, eta2 = np.radians(2), CORRECTED.second_eccentricity
    fifth = projection.SEMI_MAJOR_AXIS * turn**5 / 120
    without = series.to_plane(2, 0, 0, Reading(eta_in_2=0))[1] + fifth * 61 * turn**2 / 42
    check.number(
        "Easting (2): the multiple of eta^2 in the last bracket",
        "11",
        float((projection.to_plane(2, 0, 0)[1] - without) / (fifth * eta2)),
        corrected="14",
        note="Fitted to the exact projection on the equator.",
    )
    claim = "Series (1) and (2) give the Gauss coordinates throughout a zone"
    with check.needs(claim, "to the millimetre"):
        from pyproj import Proj

        lon, lat = np.broadcast_arrays(np.linspace(-3, 3, 25), LATITUDES)
        east, x = Proj(proj="tmerc", ellps="krass")(lon, lat)
        error = 1000 * np.hypot(*np.subtract(series.to_plane(lon, lat, 0, PRINTED), (x, east))).max()
        note = "The largest distance from pyproj at 16° to 56° N, with the coefficients as printed."
        check.at_most(claim, 1, error, unit="mm", published="to the millimetre", note=note)


def _example(check: Checker) -> None:
    zone = int(projection.zone_of(EXAMPLE[0]))
    meridian = float(projection.central_meridian(zone))
    x, east = series.to_plane(*EXAMPLE, meridian)
    note = "The angles are given to 0.001 seconds, and half of that is 15 mm."
    check.number("The example's zone (9)", "20", zone)
    check.number("The example's central meridian (10)", "117", meridian, unit="degrees")
    check.number("The example's x", "2735800.656", float(x), 0.015, unit="m", note=note)
    check.number(
        "The example's y",
        "20141304.023",
        float(projection.join_zone(zone, east)),
        0.015,
        unit="m",
        corrected="20641304.023",
        otherwise="The 500,000 of (2) was left out.",
        note=note,
    )


def zone_change_error(reading: Reading, degrees: float) -> float:
    """The largest error in mm, both ways, within so many `degrees` of the boundary at 120° E."""
    lon = 120 + np.linspace(-degrees, degrees, 9)
    west, east = (projection.to_plane(lon, LATITUDES, meridian) for meridian in (117, 123))
    ways = ((west, 1, east), (east, -1, west))
    errors = [np.subtract(series.to_next_zone(*old, way, reading), new) for old, way, new in ways]
    return 1000 * max(float(np.hypot(*error).max()) for error in errors)


def _zone_change(check: Checker) -> None:
    mended = zone_change_error(CORRECTED, 1)
    note = "The largest error within 1° of the boundary at 16° to 56° N, with every other place mended."
    for claim, published, reading, fields in DAMAGE:
        damaged = CORRECTED._replace(**{field: getattr(PRINTED, field) for field in fields})
        error = zone_change_error(damaged, 1)
        check.at_most(
            claim,
            2,
            error,
            corrected=mended,
            unit="mm",
            published=published,
            otherwise=f"Read {reading}.",
            note=note,
        )
    check.at_most(
        "Formulas (11) to (21), mended, move a point into the next zone",
        1,
        zone_change_error(CORRECTED, 0.5),
        unit="mm",
        published="no accuracy is stated",
        note=f"Within 0.5° of the boundary. It is {zone_change_error(CORRECTED, 3):.0f} mm at 3° and "
        f"{zone_change_error(CORRECTED, 12) / 1000:.0f} m at 12°, the edge of a survey of five zones.",
    )
    x = projection.to_plane(3, LATITUDES, 0)[0]
    latitude = x / series.ARC_PER_DEGREE
    for _ in range(3):
        latitude = latitude + (x - series.to_plane(3, latitude, 0)[0]) / series.ARC_PER_DEGREE
    check.at_most(
        "Iteration (18) finds the auxiliary point's latitude in a few passes",
        1,
        1000 * series.ARC_PER_DEGREE * np.abs(latitude - LATITUDES).max(),
        unit="mm",
        published="a few",
        note="The error after three, starting from (19).",
    )
