"""Chen Yaokun, Zhang Yimin, Cao Xuhong and Huang Weigang: gridding geophysical data over large areas.

Equation numbers in this package are the paper's. Only `grid` needs scipy, and only `contour_map` matplotlib.
"""

from programs.chen_gridding.contours import contour_map
from programs.chen_gridding.gridding import Gridded, grid, lay_out
from programs.chen_gridding.projection import PointError, forward, inverse
from programs.chen_gridding.symbols import symbol_map
from programs.chen_gridding.zones import change_zone

__all__ = [
    "Gridded",
    "PointError",
    "change_zone",
    "contour_map",
    "forward",
    "grid",
    "inverse",
    "lay_out",
    "symbol_map",
]
