"""The first half of the gridding paper: its projection, its worked example and its change of zone."""

from decimal import Decimal
from math import factorial, prod

import numpy as np

from pc1500.papers.checker import Checker, Mending
from pc1500.papers.references import gauss_plane
from programs.chen_gridding import projection, series
from programs.chen_gridding.series import CORRECTED, Variant

PI = Decimal("3.141592653589793238462643383")
AXIS, FLATTENING = Decimal(6378245), 1 / Decimal("298.3")  # Krassovsky's
LATITUDES = np.linspace(16, 56, 41)[:, None]  # China's
EXAMPLE = 118 + 23 / 60 + 47.322 / 3600, 24 + 43 / 60 + 11.785 / 3600
IN_EXAMPLE = "Example after eq. (10)"
NEAR = 0.9  # degrees from a zone's boundary: as far as the mended series keeps to a millimetre

# The constants as they are printed.
ARC_SINES = "-16036.4802694138", "16.8280668849", "-0.0219753092", "0.0000311311", "-0.0000000160"
SECOND_ECCENTRICITY, DEGREES_PER_METRE = "0.00673852541168349126", "8.998077e-6"
SINES_IN_18 = "16036.48026", "16.82806", "0.0219753"
POWERS = {2: "0.0013707783", 4: "3.1317223e-7", 6: "2.8619315e-11"}
POWERS |= {1: "0.052359877", 3: "2.3924596e-5", 5: "3.279532e-9"}
SECONDS_IN_21 = "9.8696044", "0.005411616"
OWN_CONSTANTS = CORRECTED._replace(
    arc_sines=tuple(map(float, ARC_SINES)),
    second_eccentricity=float(SECOND_ECCENTRICITY),
    degrees_per_metre=float(DEGREES_PER_METRE),
    sines_in_18=tuple((-1) ** k * float(size) for k, size in enumerate(SINES_IN_18, 1)),
    half_zone_powers=tuple(float(POWERS[k]) for k in sorted(POWERS)),
    seconds_in_21=(10800, *map(float, SECONDS_IN_21)),
)
# Each damaged place in the change of zone: where and what it is, as scanned, as mended, and as a Variant.
DAMAGE: list[tuple[str, str, str, str, dict[str, int]]] = [
    (
        "Eq. (11), (12)",
        "the brackets",
        "+ dy and - dy",
        "a closing bracket, times dy",
        {"bracket_multiplies": 0},
    ),
    ("Eq. (12)", "the sign of sigma y", "- sigma y", "+ sigma y", {"sigma_y_sign": -1}),
    ("After eq. (16)", "the coefficient m3", "5 y0^2", "5 y0", {"power_in_m3": 2}),
    ("After eq. (16)", "the last term of A", "y0^3 / 2 R^4", "y0^3 / 3 R^4", {"divisor_in_a": 2}),
    (
        "Eq. (20)",
        "the last bracket",
        "- 14 eta^2 - 58 eta^4 t^2",
        "+ 14 eta^2 - 58 eta^2 t^2",
        {"eta_in_20": -14, "eta_power_in_20": 2},
    ),
]


def check_projection(check: Checker) -> None:
    for part in (_ourselves, _constants, _forward, _example, _zone_change):
        part(check)


def _ourselves(check: Checker) -> None:
    east = np.linspace(-3, 3, 13)
    exact = gauss_plane(east, LATITUDES)
    check.witness("the projection, in m", projection.to_plane(east, LATITUDES, 0), exact, 1e-6)
    check.witness("series (1) and (2), in m", series.to_plane(east, LATITUDES, 0), exact, 7e-5)
    found = np.degrees(series.auxiliary_latitude(exact[0][:, :1]))
    check.witness("iteration (18), in degrees", found, LATITUDES, 1e-9)
    check.witness("the change of zone, in mm", zone_change_error(CORRECTED, NEAR), 0, 1)
    check.witness("its highest terms, 3° out, in mm", zone_change_error(CORRECTED, 3), 0, 17)
    zone = projection.zone_of(EXAMPLE[0])
    ours = [zone, projection.central_meridian(zone), projection.join_zone(zone, 0)]
    check.witness("the zones", ours, [EXAMPLE[0] // 6 + 1, EXAMPLE[0] // 6 * 6 + 3, 20.5e6])


def arc_coefficient(k: int) -> Decimal:
    """Of sin 2kB in the meridian arc, or of B in radians for k = 0: the binomial series, integrated."""
    n = FLATTENING / (2 - FLATTENING)
    binomial = [prod((-n * (2 * i + 3) / (2 * i + 2) for i in range(j)), start=Decimal(1)) for j in range(16)]
    return AXIS * (1 - n) ** 2 * (1 + n) * sum(binomial[j] * binomial[j + k] for j in range(10)) / max(k, 1)


def _constants(check: Checker) -> None:
    per_degree, half_zone = arc_coefficient(0) * PI / 180, PI / 60
    check.claim(1, "Eq. (4)", "Meridian arc: metres to a degree").number("111134.8610838095", per_degree)
    for k, published in enumerate(ARC_SINES, 1):
        mending = Mending("-0.0000000460") if k == 5 else None
        claim = check.claim(1 + k, "Eq. (4)", f"Meridian arc: sin {2 * k}B")
        claim.number(published, arc_coefficient(k), mending=mending)
    error = float(series.meridian_arc(np.radians(np.array(30.0))) - gauss_plane(0, 30)[0])
    check.claim(7, "Eq. (4)", "Meridian arc: the unit of B in its first term").at_most(
        0.001,
        abs(error + float(per_degree) * 30 * 3599),
        Mending("B° for B″"),
        abs(error),
        unit="m",
        published="seconds",
        note="The error at 30° N. The tolerance is the last digit of the paper's example.",
    )
    check.claim(8, "Eq. (5)", "The second eccentricity squared").number(
        SECOND_ECCENTRICITY, 1 / (1 - FLATTENING) ** 2 - 1, mending=Mending("0.00673852541468349126")
    )
    constants = [
        ("Eq. (6), (17)", "The polar radius, in metres", "6399698.9017827110663", AXIS / (1 - FLATTENING)),
        ("Eq. (8)", "Radians to a second", "0.0000048481368110953599359", PI / 648_000),
        ("Eq. (18), (19)", "Degrees to a metre", DEGREES_PER_METRE, 1 / per_degree),
        *(
            ("Eq. (18)", f"Change of zone: sin {2 * k}B", size, abs(arc_coefficient(k)))
            for k, size in enumerate(SINES_IN_18, 1)
        ),
        *(
            (
                f"Eq. ({18 + k % 2 * 2})",
                f"Change of zone: l^{k} / {k}!, for l = 3°",
                size,
                half_zone**k / factorial(k),
            )
            for k, size in POWERS.items()
        ),
        ("Eq. (21)", "Change of zone: l^3 / 3, in seconds", SECONDS_IN_21[0], 10800 * half_zone**2 / 3),
        ("Eq. (21)", "Change of zone: l^5 / 15, in seconds", SECONDS_IN_21[1], 10800 * half_zone**4 / 15),
    ]
    for number, (where, text, published, value) in enumerate(constants, 9):
        check.claim(number, where, text).number(published, value)


def _forward(check: Checker) -> None:
    # On the equator t is 0, so the exact projection less the other terms leaves this one coefficient.
    turn, eta2 = np.radians(2), float(1 / (1 - FLATTENING) ** 2 - 1)
    fifth = float(AXIS) * turn**5 / 120
    without = series.to_plane(2, 0, 0, Variant(eta_in_2=0))[1] + fifth * 61 * turn**2 / 42
    fitted = float((gauss_plane(2, 0)[1] - without) / (fifth * eta2))
    check.witness("series (2) on the equator", fitted, 14, 0.4)
    check.claim(23, "Eq. (2)", "Easting: the multiple of eta^2 in the last bracket").number(
        "11", fitted, mending=Mending("14"), note="Fitted to the exact projection on the equator."
    )
    east = np.linspace(-3, 3, 25)
    printed = series.to_plane(east, LATITUDES, 0, OWN_CONSTANTS._replace(eta_in_2=11))
    check.claim(24, "Eq. (1), (2)", "The series give the Gauss coordinates throughout a zone").at_most(
        1,
        1000 * np.hypot(*np.subtract(printed, gauss_plane(east, LATITUDES))).max(),
        unit="mm",
        published="no accuracy is stated",
        note="The tolerance is the last digit of the paper's example. The largest error at 16° to 56° N, with"
        " the coefficients as printed, B in degrees (no. 7), and the scan's I read as the l of (3).",
    )


def _example(check: Checker) -> None:
    zone = int(projection.zone_of(EXAMPLE[0]))
    meridian = float(projection.central_meridian(zone))
    x, east = series.to_plane(*EXAMPLE, meridian, OWN_CONSTANTS._replace(eta_in_2=11))
    note = (
        "The angles are given to 0.001 seconds, and half of that is 15 mm. The series are read as in no. 24."
    )
    check.claim(25, IN_EXAMPLE, "The example's zone").number("20", zone)
    check.claim(26, IN_EXAMPLE, "The example's central meridian").number(
        "117", round(meridian), unit="degrees"
    )
    check.claim(27, IN_EXAMPLE, "The example's x").number(
        "2735800.656", float(x), unit="m", inputs=0.015, note=note
    )
    check.claim(28, IN_EXAMPLE, "The example's y").number(
        "20141304.023",
        float(projection.join_zone(zone, east)),
        unit="m",
        inputs=0.015,
        mending=Mending(
            "20641304.023", "It is short by just the 500,000 of (2), so that was left out.", "misprint"
        ),
        note=note,
    )


def zone_change_error(reading: Variant, degrees: float) -> float:
    """The largest error in mm, both ways, within so many `degrees` of a zone's boundary."""
    beyond = np.linspace(-degrees, degrees, 5)
    west, east = (gauss_plane(beyond + side, LATITUDES) for side in (3, -3))
    ways = ((west, 1, east), (east, -1, west))
    errors = [np.subtract(series.to_next_zone(*old, way, reading), new) for old, way, new in ways]
    return 1000 * max(float(np.hypot(*error).max()) for error in errors)


def _zone_change(check: Checker) -> None:
    mended = zone_change_error(CORRECTED, NEAR)
    note = (
        f"The largest error within {NEAR}° of the boundary at 16° to 56° N, with the other places of nos. 29"
        " to 33 mended and the constants of (18) to (21) in full. The tolerance is the example's last digit."
    )
    for number, (where, text, published, reading, fields) in enumerate(DAMAGE, 29):
        error = zone_change_error(CORRECTED._replace(**fields), NEAR)  # type: ignore[arg-type]
        claim = check.claim(number, where, f"Change of zone: {text}")
        claim.at_most(1, error, Mending(reading), mended, unit="mm", published=published, note=note)

    # What half a unit in the last digit of 8.998077e-6, and a unit cut from 0.052359877, can each do.
    x, y = gauss_plane(3, LATITUDES)
    along = 1000 * x * 0.5e-12 / float(DEGREES_PER_METRE)
    across = 2 * (along * np.radians(3) * np.sin(np.radians(LATITUDES)) + 1000 * y * 1e-9 / np.radians(3))
    check.claim(34, "Eq. (11) to (21)", "The formulas, mended, move a point into the next zone").at_most(
        round(across.max()),
        zone_change_error(OWN_CONSTANTS, 0.5),
        unit="mm",
        published="no accuracy is stated",
        note="Within 0.5° of the boundary, with nos. 29 to 33 mended and the constants as printed. The"
        " tolerance is what the last digits of 8.998077e-6 and 0.052359877 allow. With the constants in"
        f" full the error is {zone_change_error(CORRECTED, 0.5):.1f} mm there,"
        f" {zone_change_error(CORRECTED, 3):.0f} mm at 3° and {zone_change_error(CORRECTED, 12) / 1000:.0f}"
        " m at 12°, the edge of a survey of five zones.",
    )
    printed, full = (
        np.abs(np.degrees(series.auxiliary_latitude(x, reading, passes=3)) - LATITUDES).max()
        * (1000 / float(DEGREES_PER_METRE))
        for reading in (OWN_CONSTANTS, CORRECTED)
    )
    check.witness("three passes of (18), in mm", full, 0, 1)
    check.claim(
        35, "Eq. (18), (19)", "The iteration finds the auxiliary point's latitude in a few passes"
    ).at_most(
        round(along.max()),
        printed,
        unit="mm",
        published="a few",
        note="The error after three, with the constants as printed. The tolerance is what the last digit of"
        f" 8.998077e-6 allows; with the constants in full the error is {full:.1f} mm.",
    )
