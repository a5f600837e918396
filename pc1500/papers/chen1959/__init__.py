"""Chen Douhui's tables of normal gravity (1959), recomputed."""

import numpy as np

from pc1500.papers.checker import Checker, Mending
from pc1500.papers.references import AXIS, MGAL, SPIN, gauss_plane, international
from pc1500.papers.rows import Row
from programs.arrays import Floats
from programs.chen1959 import TABLES, by_constant_k, look_up, normal_gravity, table
from programs.chen1959.formulas import gradient, interpolated_gravity, latitude_at, northing

GAL, KM = 1000, 1000  # in mGal and in metres
CITIES = {
    "Chongqing": (29, 34, "979.304"),
    "Kaifeng": (34, 48, "979.728"),
    "Guiyang": (26, 34, "979.080"),
    "Hankou": (30, 33, "979.381"),
}
ENTRIES = {3300: "979323.58", 3358: "979364.46", 3359: "979365.17", 3400: "979394.33"}
EXAMPLE = 30 + 20 / 60  # the latitude of the worked example
PARALLELS = np.arange(16 * 6, 56 * 6) / 6
# mGal: A, B and C are each rounded to 0.01, and C again after interpolation (0.02 in all); x goes to 10 m
# (0.004); and K is held constant across 10' in A (0.008) and C across a column of 10 km (0.008).
ROUNDINGS = 0.04
INTRODUCTION, TABLE_A, TABLE_B = "Introduction", "Making table A", "Making table B"


def rows() -> list[Row]:
    check = Checker("chen1959")
    for part in (_ourselves, _introduction, _constant_k, _worked_example, _tables, _table_c):
        part(check)
    return check.rows


def _ourselves(check: Checker) -> None:
    """The book's equations (1) to (3), worked again from the witnesses' gravity and projection."""
    edges, globe = np.append(PARALLELS, 56), np.arange(91)
    gravity, (x, x2, x3) = international(edges), gauss_plane([[0], [2], [3]], edges)[0] / KM
    k = np.diff(gravity) / np.diff(x2)
    check.witness("normal gravity", normal_gravity(globe), international(globe), 1e-7)
    check.witness("northings", [northing(edges, east) for east in (0, 2, 3)], [x, x2, x3], 1e-8)
    check.witness("latitudes", latitude_at(x), edges, 1e-10)
    check.witness("equation (1)", gradient(PARALLELS), k, 1e-8)
    km = np.arange(3300, 3401)
    below = x.searchsorted(km) - 1
    a, sixteen = gravity[below] + k[below] * (km - x[below]), table(16)
    k2 = (a[-1].round(2) - a[0].round(2)) / 100
    check.witness("equation (2)", interpolated_gravity(km), a, 1e-6)
    check.witness("table A", sixteen.a, a.round(2), 1e-6)
    check.witness("K2", sixteen.k2, k2, 1e-9)
    check.witness("table B", sixteen.b, k2 * np.arange(100) / 100, 0.00501)
    found = look_up(KM * km[:-1] + 350, 0).gravity
    check.witness("A + B", found, a[:-1].round(2) + round(k2 * 0.35, 2), 1e-6)
    check.witness("the tables' numbers", [*TABLES, table(1).start], [*range(1, 45), 3300 - 15 * 100])
    straight = gravity[0] + 0.8122 * np.sin(np.radians(32)) * (x - x[0])
    check.witness("the constant K", by_constant_k(edges, 16), straight, 1e-6)


def _introduction(check: Checker) -> None:
    equator, pole = normal_gravity([0, 90]) * MGAL
    spin = SPIN**2 * AXIS
    stretch = float(northing(1e-3, 3) / northing(1e-3))  # of a short step north on the equator
    for number, text, published, value, unit in (
        (1, "The equator's attraction over its centrifugal force", "289", (equator + spin) / spin, ""),
        (2, "That force as a share of the attraction", "0.35", 100 * spin / (equator + spin), "%"),
        (3, "Gravity at the equator over its rise to the pole", "189", equator / (pole - equator), ""),
        (4, "That rise as a share of gravity", "0.53", 100 * (pole / equator - 1), "%"),
        (10, "Stretch of lengths at a zone's edge", "0.0014", stretch - 1, ""),
        (11, "Stretch of areas there", "0.0027", stretch**2 - 1, ""),
    ):
        check.claim(number, INTRODUCTION, text).number(published, value, unit=unit)
    for number, (city, (degrees, minutes, published)) in enumerate(CITIES.items(), 5):
        claim = check.claim(
            number, "Introduction, table of cities", f"Normal gravity at {city}, {degrees}°{minutes}' N"
        )
        note = "By the international formula of 1930, which the table's heading names."
        claim.number(published, float(normal_gravity(degrees + minutes / 60)) / GAL, unit="Gal", note=note)
    degrees, minutes = (int(np.ceil(100 / (northing(30 + step) - northing(30)))) for step in (10, 1 / 6))
    check.claim(12, "Introduction, comparison 3", "Rulers of 10° of latitude each: six to 100 km").holds(
        "6", f"{degrees} of 10°; {minutes} of 10'", degrees == 6, Mending("10' for 10°"), minutes == 6
    )
    claim = check.claim(14, "Introduction, comparison 4", "Tables are quicker than rulers in the field")
    claim.uncheckable("quicker", "No timings are given.")


def _constant_k(check: Checker) -> None:
    def error(base: float, km: list[int]) -> Floats:
        latitudes = latitude_at(northing(base) + km)
        return np.abs(by_constant_k(latitudes, base) - normal_gravity(latitudes))

    factors = gradient(PARALLELS) / np.sin(np.radians(2 * PARALLELS + 1 / 6))
    check.claim(9, INTRODUCTION, "K = 0.8122 sin 2B is the northward gradient").number(
        "0.8122",
        factors.mean(),
        unit="mGal/km",
        note=f"The mean of K / sin 2B from 16° to 56°, with K by the book's equation (1). It runs from"
        f" {factors.min():.5f} to {factors.max():.5f}.",
    )
    errors = error(30, [200, 300, 500])
    check.claim(13, "Introduction, comparison 6", "A constant K errs on long north-south profiles").tried(
        "over 2 mGal at times",
        "{:.1f}, {:.1f} and {:.1f} mGal".format(*errors),
        errors > 2,
        "over 2 mGal",
        "200, 300 and 500 km north of a base at 30°. The book gives no profile, but says that surveys are"
        " several hundred kilometres across.",
    )
    across, around = np.max([error(base, [-10, 10, -20, 20]) for base in range(16, 57, 4)], axis=0).reshape(
        2, 2
    )
    check.claim(33, INTRODUCTION, "One constant K serves a survey of about 20 km").at_most(
        ROUNDINGS,
        across.max(),
        unit="mGal",
        published="no accuracy is stated",
        note="Read as 20 km across, with the base in the middle, anywhere from 16° to 56°. The tolerance is"
        f" that of the tables which replace it. At 20 km from the base the error is {around.max():.3f} mGal.",
    )


def _worked_example(check: Checker) -> None:
    north, where = EXAMPLE + 1 / 6, "Making table A, equation (1)"
    gravity, rise = float(normal_gravity(EXAMPLE)), float(normal_gravity(north) - normal_gravity(EXAMPLE))
    lengths = [float(northing(north, offset) - northing(EXAMPLE, offset)) for offset in range(4)]
    difference = "It comes from two entries of appendix 1, each given to 0.001 mGal."
    check.claim(15, TABLE_A, "Normal gravity at 30°20'").number("979363.839", gravity, unit="mGal")
    check.claim(16, where, "Its rise to 30°30'").number(
        "13.110", rise, unit="mGal", inputs=0.001, note=difference
    )
    claim = check.claim(17, where, "The distance between them, 2° from the meridian")
    claim.number("18.4824", lengths[2], unit="km")
    nearest = int(np.argmin(np.abs(np.subtract(lengths, np.mean(lengths)))))
    claim = check.claim(
        18, "Figure 3", "Of the distances at 0°, 1°, 2° and 3°, that at 2° is nearest their mean"
    )
    claim.holds(
        "2°", f"{nearest}°: {lengths[nearest]:.5f} km against {np.mean(lengths):.5f} km", nearest == 2
    )
    k, allowed = float(gradient(EXAMPLE)), 0.001 / 18.4824
    claim = check.claim(19, where, "K from 30°20' to 30°30'")
    claim.number("0.70932", k, unit="mGal/km", inputs=allowed, note=difference)
    check.claim(20, "Making table A, equation (2)", "x of 30°20' on the meridian").number(
        "3357.1248",
        float(northing(EXAMPLE)),
        unit="km",
        assumed=True,
        note="On Krassovsky's ellipsoid, which the book does not name.",
    )
    check.claim(21, TABLE_A, "The appendices step by 1' of latitude, and give the example's K").at_most(
        round(allowed + 0.000005, 5),
        abs(float(gradient(EXAMPLE, minutes=1)) - 0.70932),
        Mending("10' for 1'"),
        abs(k - 0.70932),
        unit="mGal/km",
        published="1'",
        note="The example's K is for 10', and each appendix has only two pages. The tolerance is as in no."
        " 19.",
    )


def _tables(check: Checker) -> None:
    sixteen = table(16)
    for number, (km, published) in enumerate(ENTRIES.items(), 22):
        direct = float(normal_gravity(latitude_at(km)))
        note = f"By the book's equation (2). The formula itself gives {direct:.4f}."
        claim = check.claim(number, TABLE_B if km % 100 == 0 else TABLE_A, f"Table 16-A at x = {km} km")
        claim.number(published, float(interpolated_gravity(km)), unit="mGal", note=note)
    claim = check.claim(26, TABLE_B, "K2 of table 16-B")
    claim.number("0.7075", sixteen.k2, unit="mGal/km", note="From A's rounded entries.")
    check.claim(27, TABLE_B, "Table 16-B at 350 m").number("0.25", sixteen.b[35], unit="mGal")
    claim = check.claim(28, TABLE_B, "A + B at x = 3358.350 km")
    claim.number("979364.71", float(look_up(3_358_350, 0).gravity), unit="mGal")
    extra = len(TABLES) * (len(sixteen.a) - 1) * (len(sixteen.b) - 1)
    check.claim(29, TABLE_B, "Entries that table B saves").number("435600", extra)
    south, north = latitude_at([table(TABLES[0]).start, table(TABLES[-1]).start + len(sixteen.a) - 1])
    check.claim(30, "Making and using the tables", "44 tables of 100 km cover 16° to 56°").holds(
        "16° to 56°",
        f"{south:.2f}° to {north:.2f}°",
        (round(south), round(north)) == (16, 56),
        tolerance="last digit",
        note="Table 16 fixes the others' ranges. Whether the first and last ran on further cannot be told.",
    )
    check.claim(32, "Pages 25 to 118", "The entries of the 44 tables and of both appendices").uncheckable(
        "44 tables", "The surviving text ends before them. `pc1500 survey normal --all` regenerates them."
    )


def _table_c(check: Checker) -> None:
    random = np.random.default_rng(1959)
    latitude = random.uniform(16.5, 55.5, 5000)
    x, east = gauss_plane(random.uniform(-3, 3, latitude.size), latitude)
    found = look_up(x, east)
    exact = international(latitude)
    error, without = np.abs(found.gravity - exact).max(), np.abs(found.a + found.b - exact).max()
    check.witness("table C as we reconstruct it", found.gravity, exact, ROUNDINGS)
    check.witness("the sign of table C", max(found.c.max(), 0), 0)
    claim = "Off the meridian x overstates gravity, too much to neglect, and equally east and west"
    check.claim(31, "Introduction, Figure 2", claim).holds(
        "C is subtracted",
        f"A + B errs by up to {without:.2f} mGal, and A + B + C by {error:.3f}",
        bool(found.c.max() <= 0 and error <= ROUNDINGS < without),
        tolerance=f"at most {ROUNDINGS} mGal with C, and more without",
        note="At 5,000 random points on both sides of a meridian. The text breaks off before table C, so it"
        " is our reconstruction. The tolerance adds up the roundings of x, A, B and C and the tables'"
        " steps.",
    )
