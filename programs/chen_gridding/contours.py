"""The contour map, as a matplotlib figure."""

from typing import TYPE_CHECKING

import numpy as np

from programs.chen_gridding.gridding import Gridded
from programs.chen_gridding.projection import POLE, REACH, central_meridian, from_plane, join_zone
from programs.chen_gridding.symbols import contour_levels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

KILOMETRE = 1000
INCHES = 9  # the map's longer side
MAX_SIDE = 1200  # nodes: the picture has no room for more
MAX_DOTS = 50_000  # more stations than this would hide the map
CHINESE_FONTS = {
    "Microsoft YaHei",
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "PingFang SC",
    "WenQuanYi Zen Hei",
}


def contour_map(gridded: Gridded, label: str, caption: str = "", zone: int | None = None) -> "Figure":
    """Filled contours with the stations as dots and, if the `zone` is known, meridians and parallels."""
    from matplotlib.figure import Figure

    skip = max(gridded.values.shape) // MAX_SIDE + 1
    xs, ys, values = gridded.xs[::skip], gridded.ys[::skip], gridded.values[::skip, ::skip]
    half = max(np.diff(xs).max(initial=0), np.diff(ys).max(initial=0)) / 2
    extent = np.array([ys[0] - half, ys[-1] + half, xs[0] - half, xs[-1] + half]) / KILOMETRE
    sides = extent[1::2] - extent[::2]
    width, height = np.maximum(INCHES * sides / sides.max(), (5, 2))
    figure = Figure(figsize=(width + 2, height + 1.2), dpi=150, layout="compressed")
    axes = figure.add_subplot(xlabel="y, easting (km)", ylabel="x, northing (km)", facecolor="0.93")
    _paint(axes, gridded._replace(xs=xs, ys=ys, values=values), tuple(extent), label)
    if (count := len(gridded.stations)) <= MAX_DOTS:
        size = float(np.clip(120 / np.sqrt(count), 0.5, 20))
        north, east = gridded.stations.T / KILOMETRE
        axes.scatter(east, north, s=size, c="black", alpha=0.55, linewidths=0)
    axes.set(xlim=extent[:2], ylim=extent[2:], aspect="equal")
    if zone is not None:
        _graticule(axes, zone)
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.set_title(f"{label}\n{caption}".strip(), parse_math=False, fontsize=10, family=_fonts())
    return figure


def _fonts() -> list[str]:
    from matplotlib.font_manager import get_font_names

    return ["DejaVu Sans", *sorted(CHINESE_FONTS.intersection(get_font_names()))]


def _paint(axes: "Axes", gridded: Gridded, extent: tuple[float, ...], label: str) -> None:
    from matplotlib import colormaps
    from matplotlib.colors import BoundaryNorm

    xs, ys, values = gridded[:3]
    levels = contour_levels(values, 20)
    colours = colormaps["RdYlBu_r"]
    norm = BoundaryNorm(levels, colours.N, extend="both") if len(levels) > 1 else None
    # Contours stop at the outermost nodes, so the cells are painted first: a lone node shows too.
    west, east, south, north = extent
    cells = axes.imshow(values, colours, norm, origin="lower", extent=(west, east, south, north))
    cells.set_interpolation("nearest")
    if norm and min(values.shape) > 1:
        field = ys / KILOMETRE, xs / KILOMETRE, values
        axes.contourf(*field, levels, cmap=colours, norm=norm, extend="both")
        axes.contour(*field, levels, colors="0.2", linewidths=0.3, negative_linestyles="solid")
    bar = axes.figure.colorbar(cells, ticks=levels if norm else None, format="%.10g", aspect=30, pad=0.02)
    bar.set_label(label, parse_math=False, family=_fonts())


def _graticule(axes: "Axes", zone: int) -> None:
    from matplotlib.ticker import MaxNLocator

    ys, xs = (np.linspace(low, high, 60) for low, high in (axes.get_xlim(), axes.get_ylim()))
    x, east = xs[:, None] * KILOMETRE, ys * KILOMETRE - join_zone(zone, 0)
    if np.abs(x).max() > POLE or np.abs(east).max() > REACH:
        return
    turn, latitude = from_plane(x, east, 0)
    for angle, letters, edge in ((turn + central_meridian(zone), "EW", 2), (latitude, "NS", 0)):
        ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(angle.min(), angle.max())
        axes.contour(ys, xs, angle, ticks, colors="0.35", linewidths=0.4, linestyles="dashed")
        along, places = (angle[-1], ys) if edge else (angle[:, 0], xs)
        for tick in (tick for tick in ticks if along[1] < tick < along[-2]):
            signed = round((float(tick) + 180) % 360 - 180, 8)
            place = float(np.interp(tick, along, places))
            axes.annotate(
                f"{abs(signed):.10g}°{letters[signed < 0] if signed % 180 else ''}",
                (place, xs[-1]) if edge else (ys[0], place),
                xytext=(3, -10 if edge else 3),
                textcoords="offset points",
                fontsize=8,
                bbox={"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1},
            )
