"""Terrain corrections beside harmonica's prisms over the same ring: python tests/benchmarks/terrain.py

Each time is the best of several runs, with the DEM already in memory unless the line says otherwise.
Harmonica is timed on its compiled kernel alone, with its prisms ready made, on one core and on all.
"""

import subprocess
import sys
import tempfile
import time
import timeit
from dataclasses import replace
from pathlib import Path

import harmonica
import numpy as np
import scipy.spatial  # noqa: F401 (loaded now, so that it is not timed)

from pc1500.formats.tables import esri
from programs.feng2002 import CONVERGED, PAPER, Template, Triangles, geometric_radii, terrain_correction
from programs.feng2002.correction import reference_error
from programs.feng2002.template import INNER, OUTER
from programs.feng2002.trials import jacksboro, stations_on

ROWS, COLUMNS, STATIONS = 300, 364, 53  # 109,200 points, as in the paper
CELL = 60  # metres: that many points on the paper's 1:50,000 sheet


def best(work, repeat=15, clock=time.perf_counter):
    return min(timeit.repeat(work, timer=clock, number=1, repeat=repeat))


def nodes(grid):
    rows, columns = np.indices(grid.values.shape)
    return (rows * grid.step[0]).ravel(), (columns * grid.step[1]).ravel(), grid.values.ravel()


def prisms_round(grid, x, y, height):
    """A prism between the station's height and each cell's, for the cells whose centres are in the ring."""
    north, east, top = nodes(grid)
    distance = np.hypot(north - x, east - y)
    north, east, top = (values[(distance >= INNER) & (distance <= OUTER)] for values in (north, east, top))
    half_north, half_east = np.divide(grid.step, 2)
    sides = [east - half_east, east + half_east, north - half_north, north + half_north]
    prisms = np.column_stack([*sides, np.minimum(top, height), np.maximum(top, height)])
    return (y, x, height), prisms, np.where(top > height, -2670.0, 2670.0)


def against_harmonica(grid):
    stations = stations_on(grid, STATIONS)
    models = [prisms_round(grid, *station) for station in zip(*stations, strict=True)]

    def prisms(parallel=False):
        options = {"field": "g_z", "parallel": parallel, "disable_checks": True}
        return np.array([harmonica.prism_gravity(*model, **options) for model in models]).ravel()

    ours = best(lambda: terrain_correction(replace(grid), *stations))
    one, every = best(prisms), best(lambda: prisms(parallel=True))
    truth = terrain_correction(grid, *stations, Template(geometric_radii(rings=400), 512)).total
    print(f"{STATIONS} stations, {grid.values.size:,} cells of {grid.step[0]} x {grid.step[1]} m")
    print(f"  ours {ours * 1e3:.1f} ms; harmonica {one * 1e3:.1f} ms, or {every * 1e3:.1f} ms on all cores")
    print(f"  {min(one, every) / ours:.1f}x as fast as the quicker of those (target: 3x)")
    results = {
        "converged": terrain_correction(grid, *stations, CONVERGED).total,
        "paper": terrain_correction(grid, *stations, PAPER).total,
        "flat-topped prisms": prisms(),
    }
    errors = (f"{name} {reference_error(result, truth):.4f}" for name, result in results.items())
    print(f"  mGal rms from 400 x 512: {', '.join(errors)}")


def agreement(grid, count=5, split=8):
    """Flat-topped prisms make steps of a slope. Cut finer, they should close on our result."""
    step = tuple(np.divide(grid.step, split))
    axes = (
        np.arange(split * (size - 1)) * length for size, length in zip(grid.values.shape, step, strict=True)
    )
    fine = replace(grid, values=grid.heights(*np.meshgrid(*axes, indexing="ij", sparse=True)), step=step)
    stations = stations_on(grid, count)
    models = (prisms_round(fine, *station) for station in zip(*stations, strict=True))
    prisms = np.ravel([harmonica.prism_gravity(*model, field="g_z") for model in models])
    error = reference_error(terrain_correction(grid, *stations).total, prisms)
    print(f"  {error:.4f} mGal rms from harmonica with each cell cut {split} x {split}, at {count} stations")


def ten_times(grid):
    large = replace(grid, values=np.pad(grid.values, ((0, ROWS), (0, 4 * COLUMNS)), mode="reflect"))
    cases = [(grid, stations_on(grid, STATIONS)), (large, stations_on(large, 10 * STATIONS))]

    def scattered(ground, stations):
        north, east, height = nodes(ground)
        shaken = np.random.default_rng(0).uniform(-20, 20, (2, len(north))) + np.array([north, east])
        return best(lambda: terrain_correction(Triangles(*shaken, height), *stations), 1, time.process_time)

    def command(ground, stations):
        with tempfile.TemporaryDirectory() as folder:
            dem, table = Path(folder, "dem.asc"), Path(folder, "stations.csv")
            dem.write_text(esri.format_grid(esri.Grid(ground.values, 0, 0, CELL)))
            np.savetxt(table, np.transpose(stations), "%.2f", ",", header="x,y,height", comments="")
            line = [sys.executable, "-m", "pc1500", "survey", "terrain", table, dem]
            return best(lambda: subprocess.run(line, check=True, capture_output=True), repeat=3)

    print("Ten times the stations on ten times the points")
    for name, timer in {
        "grid, processor time": lambda ground, stations: best(
            lambda: terrain_correction(replace(ground), *stations), clock=time.process_time
        ),
        "whole command, with its error estimates": command,
        "scattered points, processor time with triangulation": scattered,
    }.items():
        small, big = (timer(*case) for case in cases)
        print(f"  {name}: {small:.3f} s, then {big:.3f} s: {big / small:.1f}x")


def few_stations(grid):
    """Only the points near the stations are triangulated, so the time follows the area of their rings."""
    north, east, height = nodes(grid)
    shaken = np.random.default_rng(0).uniform(-20, 20, (2, len(north))) + np.array([north, east])
    close = np.random.default_rng(1).uniform(8000, 11_000, (2, STATIONS))
    cases = {
        "all over the sheet": stations_on(grid, STATIONS),
        "within 3 km": (*close, grid.heights(*close)),
        "one of them": [values[:1] for values in stations_on(grid, STATIONS)],
    }
    times = {
        name: best(
            lambda s=stations: terrain_correction(Triangles(*shaken, height), *s), 2, time.process_time
        )
        for name, stations in cases.items()
    }
    print(f"{STATIONS} stations on scattered points")
    for name, seconds in times.items():
        print(f"  {name}: {seconds:.2f} s, {seconds / max(times.values()):.2f} of the slowest")


if __name__ == "__main__":
    real = jacksboro()
    real = replace(real, values=real.values[:ROWS, :COLUMNS])
    sheet = replace(real, step=(CELL, CELL))
    against_harmonica(real)
    agreement(real)
    against_harmonica(sheet)
    few_stations(sheet)
    ten_times(sheet)
