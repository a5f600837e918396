"""Feng Zhihan's terrain correction (2002): its formula, its template and its estimates of error."""

import zlib
from dataclasses import replace
from importlib.resources import files

import numpy as np

from pc1500.papers import references
from pc1500.papers.checker import Checker, Mending
from pc1500.papers.feng2002.ground import ACCURACY, RADII, REFERENCE, check_on_ground, figures
from pc1500.papers.references import ROCK, Relief
from pc1500.papers.rows import Row
from programs.arrays import Floats
from programs.chen_gridding.projection import inverse
from programs.feng2002 import CONVERGED, PAPER, Grid, Template, terrain_correction
from programs.feng2002.correction import doubled, reference_error, repeat_error, turned
from programs.feng2002.trials import plane, template_error

__all__ = ["figures", "rows"]

FIGURE_1_CRC = 0x53684C6A  # of our transcription's figures
NO_DATA = "Neither the map's heights nor the 53 results are published."


def rows() -> list[Row]:
    check = Checker("feng2002")
    for part in (_ourselves, _formula, _figure_1, _estimates, check_on_ground):
        part(check)
    return check.rows


def _ourselves(check: Checker) -> None:
    def saddle(x: Floats, y: Floats) -> Floats:
        return 0.1 * x - 0.2 * y + 1e-4 * x * y

    grid = Grid(saddle(*np.mgrid[-2100:2200:300.0, -2200:2300:400.0]), -2100, -2200, (300, 400))
    radii = next(iter(RADII.values()))
    for template, sectors, turn in ((PAPER, 16, 0), (turned(PAPER), 16, 10), (doubled(PAPER), 32, 0)):
        plain = references.five_point_terrain(saddle, radii, sectors, turn)
        check.witness(
            "the paper's template", terrain_correction(grid, 0, 0, 0, template).total[0], plain, 1e-9
        )
    fine = terrain_correction(grid, 0, 0, 0, REFERENCE).total[0]
    check.witness("the finest template", fine, references.terrain(saddle), 0.002)
    pair = np.array([5.0, 1]), np.array([2.0, 5])
    check.witness(
        "equations (2), (3)", [repeat_error(*pair), reference_error(*pair)], [2.5, 12.5**0.5], 1e-12
    )


def _formula(check: Checker) -> None:
    claim = check.claim(1, "§1", "The constant of gravitation")
    claim.number("6.67e-8", 6.6743e-8, unit="cm3/(g s2)", note="CODATA 2018.")
    newton = references.terrain(lambda x, y: np.full_like(x, 80), 50, 100)
    formula = Template((50, 100), 16).ring_corrections(np.full((1, 16), 80.0))[0]
    check.claim(2, "Eq. (1)", "The formula is the attraction of a sector's column").at_most(
        1e-9,
        abs(formula - newton),
        unit="mGal",
        published="a formula",
        note=f"Against Newton's law integrated over a ring 80 m high, which gives {newton:.6f} mGal.",
    )
    slope, fine = np.tan(np.radians(20)), replace(CONVERGED, five_point=True)
    shapes: dict[str, Relief] = {
        "cone": lambda x, y: -slope * np.hypot(x, y),
        "plane": lambda x, y: slope * y,
    }
    for number, (name, relief) in enumerate(shapes.items(), 3):
        exact = references.terrain(relief)
        error, coarse = (template_error(template, relief, exact) * exact / 100 for template in (fine, PAPER))
        check.claim(
            number, "§5", f"Rings can be made fine enough to follow the ground: a {name} of 20°"
        ).tried(
            "fine enough",
            f"off by {abs(error):.3f} of {exact:.2f} mGal",
            [abs(error) <= ACCURACY],
            f"at most {ACCURACY} mGal",
            f"The paper's five-point sectors, {fine.rings} x {fine.sectors} of them, against Newton's law."
            " The tolerance is the accuracy that it claims. With 7 x 16 and assumed radii it is"
            f" {coarse:+.2f} mGal.",
        )


def _figure_1(check: Checker) -> None:
    text = files("programs.feng2002").joinpath("figure1.csv").read_text()
    check.witness("the transcription of Figure 1", zlib.crc32(" ".join(text.split()).encode()), FIGURE_1_CRC)
    x, y, height, gravity, published = np.loadtxt(text.splitlines(), delimiter=",", skiprows=1).T
    lon, lat = inverse(x, y)
    check.witness("the projection, in m", references.gauss_plane(lon - 99, lat), (x, y - 17.5e6), 1e-5)
    check.claim(5, "Figure 1, §4", "Figure 1's 16 stations are of the Changma survey").holds(
        "1:200,000 sheet J-47-[1]",
        f"{lon.min():.2f} to {lon.max():.2f}° E, {lat.min():.2f} to {lat.max():.2f}° N",
        bool(np.all((lon >= 96) & (lon <= 97) & (lat >= 39 + 1 / 3) & (lat <= 40))),
        tolerance="96° to 97° E, 39°20' to 40° N",
        note="They span more than the 15' of one 1:50,000 sheet, so they are not all among the trial's 53.",
    )
    anomaly = gravity - references.helmert(lat) + (0.3086 - 2 * np.pi * ROCK) * height
    sound = np.delete(anomaly, [7, 12])
    spread, (eighth, thirteenth) = round(float(np.ptp(sound))), anomaly[[7, 12]] - np.median(sound)
    screen = "The figure is a picture of the program's screen, so no printer set it."
    note = (
        "The distance of its Bouguer anomaly from the median of the 14 undamaged rows; the tolerance is their"
        " range. The scan's commas are read as decimal points."
    )
    check.claim(6, "Figure 1, row 8", "The eighth station's gravity fits the other stations").at_most(
        spread,
        abs(eighth - gravity[7] + 919_267.87),
        Mending("979267.87", screen),
        abs(eighth),
        unit="mGal",
        published="919267.87 mGal",
        note=note,
    )
    check.claim(17, "Figure 1, row 13", "The thirteenth station's height fits the other stations").holds(
        "27B1.1 m",
        f"not a number; mended, {abs(thirteenth):.3g} mGal",
        False,
        Mending("2781.1", screen),
        abs(thirteenth) <= spread,
        tolerance=f"at most {spread} mGal",
        note=note,
    )
    span = f"{published.min():.2f} to {published.max():.2f} mGal"
    check.claim(7, "Figure 1", "The terrain corrections").uncheckable(
        span, "The map's heights are not published."
    )


def _estimates(check: Checker) -> None:
    check.claim(8, "§4, item 1", "The program against hand counting, by equation (2)").uncheckable(
        "0.178 mGal", NO_DATA
    )
    relief, exact = plane(20)
    turn = replace(PAPER, rotation=22.5)
    change = abs(template_error(turn, relief, exact) - template_error(PAPER, relief, exact)) * exact / 100
    check.claim(9, "§4, item 1", "Hand counting, checked by turning its template 22.5°").uncheckable(
        "0.131 mGal",
        f"{NO_DATA} That turn lays 16 sectors on themselves, so it tests only the reading of the map,"
        " unless the hand template had another number.",
        f"the turn changes 7 x 16 by {change:.4f} mGal",
    )
    check.claim(10, "§4", "53 stations on 109,200 points").uncheckable(
        "7 minutes", "The computer is not named."
    )
    claim = check.claim(11, "Introduction", "A technician's output by hand")
    claim.uncheckable("15 stations a day", "No records are given.")
