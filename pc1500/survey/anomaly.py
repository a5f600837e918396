"""Free-air and Bouguer anomalies for any table of position, height and gravity."""

import numpy as np

from pc1500.formats.tables import headings
from pc1500.formats.tables.table import Table
from pc1500.geodesy.account import EARTHS_GRAVITY
from pc1500.geodesy.heights import GRADIENT, height_column, heights
from pc1500.notice import Cure, Notify, caution, counted, ignore, remark, warn
from pc1500.survey import provenance
from pc1500.survey.formulas import NAMES, SLABS, free_air_term, normal_gravity, slab_term, span
from pc1500.survey.stations import find_stations
from pc1500.survey.steps import one_of, rock_density
from programs.arrays import Floats

FORMULA = "grs80"
SEA_WATER = 1.03  # g/cm3
HEIGHTS = (-11_000, 9_000)  # metres
LARGEST_ANOMALY = 700  # mGal of free air, which only a few volcanoes pass
POTSDAM = "which goes with gravity on the Potsdam datum, 14 mGal above today's"


def add_anomalies(
    table: Table,
    *,
    formula: str = FORMULA,
    density: float | None = None,
    slab: str | None = None,
    marine: bool = False,
    crs: str | None = None,
    note: Notify = warn,
) -> Table:
    """The table with `normal`, `free_air` and `bouguer` in mGal, and a record of how they were made.

    `density` is in g/cm3: by default the table's own record, or 2.67. Helmert's formula comes with the 1984
    `slab`, a disc, and the others with a plate. With `marine`, a negative height is the depth of the sea.
    """
    one_of(NAMES, formula, "formula")
    slab = one_of(SLABS, slab or ("disc" if formula == "helmert" else "plate"), "slab")
    before = provenance.recorded_formula(table), provenance.bouguer_density(table)
    table, density = rock_density(table, density, note)
    observed = _gravity_column(table)
    needs = {"height": height_column(table, ignore), "gravity": observed}
    stations = find_stations(table, crs, note, needs, latitude_only=True)
    part, latitude = stations.table, stations.places.lat
    gravity = part.numbers(observed, unit=False) * part.factor(observed, "gravity")
    height = heights(part, stations.places.system, note)
    in_full = "is not the Earth's gravity in mGal; give it in full, or its unit in the heading"
    part.refuse((gravity < EARTHS_GRAVITY[0]) | (gravity > EARTHS_GRAVITY[1]), observed, in_full)
    part.refuse(
        (height < HEIGHTS[0]) | (height > HEIGHTS[1]), needs["height"], "is no height on Earth, in metres"
    )

    depth = np.maximum(-height, 0) if marine else np.zeros_like(height)
    normal = normal_gravity(latitude, formula)
    free_air = gravity - normal + free_air_term(latitude, height + depth, formula)
    pull = slab_term(height, density, slab) + slab_term(depth, SEA_WATER, slab)

    datum = "" if formula == FORMULA else f", {POTSDAM}"
    note(remark(f"{counted(len(part), 'station')}: normal gravity by {NAMES[formula]}{datum}", "method"))
    other = next(name for name in SLABS if name != slab)
    change = np.abs(slab_term(height, density, other) - slab_term(height, density, slab)).max()
    text = (
        f"the slab is {SLABS[slab]}, of density {density:g}; heights are taken as above sea level, and "
        "terrain and the air are not counted"
    )
    note(
        remark(
            text, "slab", size=change, cure=Cure(f"{{}} is up to {change:.2f} mGal from it", f"slab={other}")
        )
    )
    if not marine:
        _check_depths(height, note)
    if np.abs(free_air).max() > LARGEST_ANOMALY:
        row = int(np.abs(free_air).argmax())
        text = f"a free-air anomaly of {free_air[row]:.0f} mGal; check the row and the units"
        note(caution(text, "anomaly", part.place(row), abs(free_air[row])))
    _report_mixing(table, before, formula, density, latitude, note)
    result = stations.adding({"normal": normal, "free_air": free_air, "bouguer": free_air - pull}, 4, note)
    return provenance.record(result, formula, density)


def _gravity_column(table: Table) -> str:
    """A lone `g` is a reading in a field book, but here it can only be gravity."""
    lone = [heading for heading in table.header if headings.parse(heading).word == "g"]
    return lone[0] if len(lone) == 1 and not table.has("gravity") else table.heading("gravity")


def _check_depths(height: Floats, note: Notify) -> None:
    if below := int(np.sum(height < 0)):
        size = -GRADIENT * height.min()
        text = f"dry land is assumed at {counted(below, 'station')} below sea level"
        advice = (
            f"if those are depths of water under a ship, give {{}}: free_air rises by up to {size:.1f} mGal"
        )
        note(caution(text, "sea", size=size, cure=Cure(advice, "marine")))


def _report_mixing(
    table: Table,
    before: tuple[str | None, float | None],
    formula: str,
    density: float,
    latitude: Floats,
    note: Notify,
) -> None:
    """Say how the new columns differ from those that they replace, and from those that stay."""
    old_formula, old_density = before
    if old_formula in NAMES and old_formula != formula:
        change = span(normal_gravity(latitude, formula) - normal_gravity(latitude, old_formula))
        text = f"the table's anomalies were by {NAMES[old_formula]}; the new normal gravity is {change}"
        note(remark(text, "mixed"))
    if old_density not in (None, density):
        note(
            remark(
                f"the table's bouguer was for density {old_density:g}, and is now for {density:g}", "mixed"
            )
        )
    if (terrain := provenance.terrain_density(table)) not in (None, density):
        note(
            caution(
                f"the column terrain is for density {terrain:g}, not {density:g}; run terrain again", "mixed"
            )
        )
    if table.has("bouguer_exact") and before != (formula, density):
        note(
            caution(
                "free_air_exact and bouguer_exact still have the old formula and density in them", "mixed"
            )
        )
    if table.has("bouguer_complete"):
        cure = Cure("run terrain {} again", "add_to=bouguer")
        note(caution("bouguer_complete still has the old bouguer in it", "mixed", cure=cure))
