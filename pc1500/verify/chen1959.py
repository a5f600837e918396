"""Chen Douhui's tables of normal gravity (1959), recomputed."""

import numpy as np

from pc1500.verify.rows import Checker, Row
from programs.chen1959 import TABLES, look_up, normal_gravity, table
from programs.chen1959.formulas import KILOMETRE, gradient, interpolated_gravity, latitude_at, northing
from programs.chen1959.tables import FIRST, LAST
from programs.chen_gridding.projection import FLATTENING, SEMI_MAJOR_AXIS, to_plane

GAL = 1000  # mGal
SIDEREAL_DAY = 86_164.1  # seconds
CITIES = {
    "Chongqing": (29, 34, "979.304"),
    "Kaifeng": (34, 48, "979.728"),
    "Guiyang": (26, 34, "979.080"),
    "Hankou": (30, 33, "979.381"),
}
ENTRIES = {3300: "979323.58", 3358: "979364.46", 3359: "979365.17", 3400: "979394.33"}
CUT_OFF = "Its last digit was cut off, not rounded."
EXAMPLE = 30 + 20 / 60  # the latitude of the worked example


def rows() -> list[Row]:
    check = Checker("chen1959")
    for part in (_introduction, _worked_example, _tables):
        part(check)
    return check.rows


def _introduction(check: Checker) -> None:
    equator, pole = normal_gravity([0, 90]) / GAL / 100  # m/s2
    spin = (2 * np.pi / SIDEREAL_DAY) ** 2 * SEMI_MAJOR_AXIS
    check.number("The equator's attraction over its centrifugal force", "289", (equator + spin) / spin)
    check.number("That force as a share of the attraction", "0.35", 100 * spin / (equator + spin), unit="%")
    check.number("Gravity at the equator over its rise to the pole", "189", equator / (pole - equator))
    check.number("That rise as a share of gravity", "0.53", 100 * (pole / equator - 1), unit="%")
    for city, (degrees, minutes, published) in CITIES.items():
        gravity = float(normal_gravity(degrees + minutes / 60)) / GAL
        check.number(
            f"Normal gravity at {city}, {degrees}°{minutes}' N",
            published,
            gravity,
            unit="Gal",
            corrected="979.729" if city == "Kaifeng" else None,
            otherwise="Its last digit was cut off, where the other cities' were rounded.",
        )
    latitudes = np.linspace(16, 56, 241)
    true_k = gradient(latitudes - 1 / 120, minutes=1)
    check.at_most(
        "K = 0.8122 sin 2B is the northward gradient, from 16° to 56°",
        0.0005,
        np.abs(0.8122 * np.sin(np.radians(2 * latitudes)) - true_k).max(),
        unit="mGal/km",
        published="0.8122 sin 2B",
        note="The tolerance is 0.01 mGal across the 20 km for which the book offers it.",
    )
    # A short step north on the equator, at the zone's edge, against its length on the ellipsoid.
    stretch = float(northing(1e-3, 3) / northing(1e-3))
    check.number("Stretch of lengths at a zone's edge", "0.0014", stretch - 1)
    check.number("Stretch of areas there", "0.0027", stretch**2 - 1, corrected="0.0028", otherwise=CUT_OFF)
    spans = {name: float(northing(30 + step) - northing(30)) for name, step in (("°", 10), ("'", 1 / 6))}
    rulers = {name: int(np.ceil(100 / span)) for name, span in spans.items()}
    check.holds(
        "Rulers of 10° of latitude each: six to 100 km",
        "6",
        "{} of 10°; {} of 10'".format(*rulers.values()),
        rulers["°"] == 6,
        holds_corrected=rulers["'"] == 6,
        otherwise="Read 10' for 10°.",
    )
    check.uncheckable(
        "A constant K errs on long north-south profiles", "over 2 mGal", "No profile or length is given."
    )
    check.uncheckable("Tables are quicker than rulers in the field", "quicker", "No timings are given.")


def _worked_example(check: Checker) -> None:
    north = EXAMPLE + 1 / 6
    gravity, rise = float(normal_gravity(EXAMPLE)), float(normal_gravity(north) - normal_gravity(EXAMPLE))
    slip = "The book's value at 30°20' is cut off, not rounded, and this follows from it."
    check.number(
        "Normal gravity at 30°20'",
        "979363.839",
        gravity,
        unit="mGal",
        corrected="979363.840",
        otherwise=CUT_OFF,
    )
    check.number("Its rise to 30°30'", "13.110", rise, unit="mGal", corrected="13.109", otherwise=slip)
    lengths = [float(northing(north, offset) - northing(EXAMPLE, offset)) for offset in range(4)]
    check.number("The distance between them, 2° from the meridian", "18.4824", lengths[2], unit="km")
    nearest = int(np.argmin(np.abs(np.subtract(lengths, np.mean(lengths)))))
    check.holds(
        "Of the distances at 0°, 1°, 2° and 3°, that at 2° is nearest their mean",
        "2°",
        f"{nearest}°: {lengths[nearest]:.5f} km against {np.mean(lengths):.5f} km",
        nearest == 2,
    )
    check.number(
        "K from 30°20' to 30°30'",
        "0.70932",
        float(gradient(EXAMPLE)),
        round(0.001 / lengths[2], 5),
        unit="mGal/km",
        note="The tolerance is what gravity to 0.001 mGal allows.",
    )
    check.number(
        "x of 30°20' on the meridian",
        "3357.1248",
        float(northing(EXAMPLE)),
        unit="km",
        note=f"On the Krassovsky ellipsoid (1/f = {1 / FLATTENING:g}), which the book does not name.",
    )
    step_errors = {m: abs(float(gradient(EXAMPLE, minutes=m)) - 0.70932) for m in (1, 10)}
    check.at_most(
        "The appendices step by 1' of latitude, and give the example's K",
        0.0001,
        step_errors[1],
        corrected=step_errors[10],
        unit="mGal/km",
        published="1'",
        otherwise="Read 10': the example's K is for 10', and each appendix has only two pages.",
    )


def _tables(check: Checker) -> None:
    sixteen = table(16)
    for km, published in ENTRIES.items():
        direct = float(normal_gravity(latitude_at(km)))
        note = f"By the book's equation (2). The formula itself gives {direct:.4f}."
        check.number(
            f"Table 16-A at x = {km} km", published, float(interpolated_gravity(km)), unit="mGal", note=note
        )
    check.number("K2 of table 16-B", "0.7075", sixteen.k2, unit="mGal/km", note="From A's rounded entries.")
    check.number("Table 16-B at 350 m", "0.25", sixteen.k2 * 0.350, unit="mGal")
    check.number("A + B at x = 3358.350 km", "979364.71", float(look_up(3_358_350, 0).gravity), unit="mGal")
    extra = len(TABLES) * (len(sixteen.a) - 1) * (len(sixteen.b) - 1)
    check.number("Entries that table B saves", "435600", extra)
    south, north = latitude_at([FIRST, LAST])
    check.holds(
        "44 tables of 100 km cover 16° to 56°",
        "16° to 56°",
        f"{south:.2f}° to {north:.2f}°",
        (round(south), round(north)) == (16, 56),
        tolerance="to the degree",
        note="Table 16 fixes the others' ranges. Whether the first and last ran on further cannot be told.",
    )
    random = np.random.default_rng(1959)
    x, east = to_plane(random.uniform(0, 3, 20_000), random.uniform(south, north - 0.1, 20_000), 0)
    found, mirrored = look_up(x, east), look_up(x, -east)
    exact = normal_gravity(latitude_at(x / KILOMETRE, east / KILOMETRE))
    check.holds(
        "Off the meridian x overstates gravity, too much to neglect, and equally east and west",
        "C is subtracted",
        f"C is from {found.c.min():.2f} to {found.c.max():z.2f} mGal; A + B + C is within"
        f" {np.abs(found.gravity - exact).max():.3f} mGal of the formula",
        bool(found.c.max() <= 0 and found.c.min() < -0.1 and np.array_equal(found.c, mirrored.c)),
        tolerance="never above 0, and beyond 0.1 mGal",
        note="At 20,000 random points of a zone, with table C as reconstructed.",
    )
    check.uncheckable(
        "The entries of the 44 tables and of both appendices",
        "pages 25 to 118",
        "The surviving text ends before them. `pc1500 survey normal --all` regenerates them.",
    )
