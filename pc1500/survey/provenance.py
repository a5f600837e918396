"""Which formula and which density a table's anomalies were made with.

They are ordinary columns after the results, the same in every row. So they survive pipes, sorting and
spreadsheets, and the file still begins with its header.
"""

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from programs.ma1984 import reduction

FORMULA = "anomaly_formula"  # the normal gravity in `free_air` and `bouguer`
DENSITY = "bouguer_density"  # g/cm3
TERRAIN_DENSITY = "terrain_density"
PLATE = 2e8 * np.pi * 6.6743e-11  # 2 pi G: mGal for each metre of an endless plate of 1 g/cm3
ROUNDING = 0.01  # mGal, to which anomalies are commonly written
LOWEST = 5  # metres: under a lower station the slab is too thin to tell its density


def record(table: Table, formula: str, density: float) -> Table:
    """The table, saying how its anomalies were made."""
    return table.with_columns({FORMULA: formula, DENSITY: float(density)})


def recorded_formula(table: Table) -> str | None:
    """Older results of `pc1500 gravity` have no record, but their column `helmert` tells."""
    return table.constant(FORMULA) or ("helmert" if table.has("helmert") else None)


def recorded_density(table: Table, column: str = DENSITY) -> float | None:
    if not table.constant(column):
        return None
    values = table.numbers(column, blanks=True)
    table.refuse((values < 0) | (values > 10), column, "is no density in g/cm3")
    return float(np.nanmax(values))


def terrain_density(table: Table) -> float | None:
    """That of the column `terrain`, which records its density unless it is the usual one."""
    recorded = recorded_density(table, TERRAIN_DENSITY)
    return reduction.DENSITY if recorded is None and table.has("terrain") else recorded


def bouguer_density(table: Table) -> float | None:
    """As recorded or else, if one density explains it, from what was taken off `free_air`."""
    if (density := recorded_density(table)) is not None:
        return density
    try:
        free_air, bouguer, height = (table.numbers(n, blanks=True) for n in ("free_air", "bouguer", "height"))
    except InputError:
        return None
    telling = (height > LOWEST) & np.isfinite(free_air - bouguer)
    if not telling.any():
        return None
    slab, height = (free_air - bouguer)[telling], height[telling]
    shapes = np.array([reduction.slab_attraction(height, 1), PLATE * height])
    if np.abs(slab - reduction.DENSITY * shapes).max(axis=1).min() < ROUNDING + slab.max() / 1000:
        return reduction.DENSITY
    densities = slab.sum() / shapes.sum(axis=1)
    misfits = np.abs(slab - densities[:, None] * shapes).max(axis=1)
    density = round(float(densities[misfits.argmin()]), 2)
    return density if misfits.min() < 10 * ROUNDING + slab.max() / 500 and 0 < density <= 10 else None
