"""Chen Douhui (1959): tables of normal gravity by Gauss-Krueger coordinates, 16 to 56 degrees north."""

from programs.chen1959.constant_k import by_constant_k
from programs.chen1959.formulas import FORMULAS, HELMERT, INTERNATIONAL, Formula, normal_gravity
from programs.chen1959.pages import appendix_pages, table_pages
from programs.chen1959.tables import TABLES, Lookup, Table, look_up, table

__all__ = [
    "FORMULAS",
    "HELMERT",
    "INTERNATIONAL",
    "TABLES",
    "Formula",
    "Lookup",
    "Table",
    "appendix_pages",
    "by_constant_k",
    "look_up",
    "normal_gravity",
    "table",
    "table_pages",
]
