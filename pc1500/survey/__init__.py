"""The steps from a table of stations to a map: the four companion papers, applied to the user's tables.

Each step is a module, whose function takes a Table and, as keywords, the options of `pc1500 survey`. None
prints or writes a file. `stations` finds the rows that a step can use, and `steps` holds the rest that
they share. The `survey` extra's libraries are imported only when they are used.
"""

from pc1500.formats.tables.table import make_table, read_table, write_table
from pc1500.survey.anomaly import add_anomalies
from pc1500.survey.grid import grid_stations
from pc1500.survey.normal import add_normal
from pc1500.survey.project import add_degrees, add_metres
from pc1500.survey.scale import add_gravity
from pc1500.survey.terrain import add_terrain

__all__ = [
    "add_anomalies",
    "add_degrees",
    "add_gravity",
    "add_metres",
    "add_normal",
    "add_terrain",
    "grid_stations",
    "make_table",
    "read_table",
    "write_table",
]
