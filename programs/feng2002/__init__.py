"""Feng Zhihan (2002): the terrain correction of the intermediate zone, from a template laid on a DEM."""

from programs.feng2002.correction import Correction, reference_error, repeat_error, terrain_correction
from programs.feng2002.selection import Selection
from programs.feng2002.surfaces import Grid, Triangles
from programs.feng2002.template import CONVERGED, PAPER, Template, geometric_radii

__all__ = [
    "CONVERGED",
    "PAPER",
    "Correction",
    "Grid",
    "Selection",
    "Template",
    "Triangles",
    "geometric_radii",
    "reference_error",
    "repeat_error",
    "terrain_correction",
]
