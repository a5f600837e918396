"""Gridding 500,000 stations to the paper's 18,432 nodes, beside verde.KNeighbors on the same job."""

import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np

from programs.chen_gridding import grid
from programs.chen_gridding.gridding import NEIGHBOURS

STATIONS, ROWS, COLUMNS = 500_000, 96, 192
NORTH, EAST = 475_000, 955_000  # the survey's size: nodes 5 km apart
# Linux's own record of the peak, as a child's ru_maxrss starts from its parent's.
MEASURED = """
import sys
from pc1500.cli import main
assert main(sys.argv[1:]) == 0
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def job(size):
    """`size` times the stations and the nodes."""
    x, y = np.random.default_rng(1).uniform(0, [[NORTH], [EAST]], (2, size * STATIONS))
    xs, ys = np.linspace(0, NORTH, round(ROWS * size**0.5)), np.linspace(0, EAST, round(COLUMNS * size**0.5))
    return x, y, 20 * np.sin(x / 50_000) * np.cos(y / 65_000), xs, ys


def best(work, repeat=5):
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeat))


def with_verde(x, y, values, xs, ys):
    from verde import KNeighbors

    return KNeighbors(k=NEIGHBOURS).fit((y, x), values).predict(np.meshgrid(ys, xs))


def whole_command(x, y, values):
    """Seconds and peak megabytes from a CSV file to a grid and both maps."""
    with tempfile.TemporaryDirectory() as folder:
        table = np.column_stack([x + 3_200_000, y + 19_020_000, values])
        np.savetxt(Path(folder, "in.csv"), table, "%.3f", ",", header="x,y,bouguer", comments="")
        words = "survey grid in.csv --value bouguer --spacing 5km -o out.asc --map out.png"
        start = time.perf_counter()
        command = [sys.executable, "-c", MEASURED, *words.split()]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return time.perf_counter() - start, int(done.stdout.split()[-1]) * 1024 / 1e6


def main():
    small, large = job(1), job(10)
    peer, ours = best(lambda: with_verde(*small)), best(lambda: grid(*small))
    print(f"{STATIONS:,} stations to {ROWS * COLUMNS:,} nodes, {NEIGHBOURS} neighbours; processor time")
    print(f"verde.KNeighbors  {peer:.3f} s")
    print(f"idw               {ours:.3f} s, {ours / peer:.2f} of verde's (aim: at most 1)")
    for name, option in [(m, {"method": m}) for m in ("quadratic", "spline", "lagrange")] + [
        ("automatic search", {"search": "automatic"})
    ]:
        seconds = best(lambda option=option: grid(*small, **option), 2)
        print(f"{name:18}{seconds:.3f} s, {seconds / peer:.2f} of verde's")
    growth, peer_growth = best(lambda: grid(*large), 2) / ours, best(lambda: with_verde(*large), 2) / peer
    print(f"ten times the stations and nodes: {growth:.1f} times the time (verde: {peer_growth:.1f})")
    if sys.platform == "linux":
        seconds, megabytes = whole_command(*small[:3])
        print(f"the whole command: {seconds:.1f} s, peak {megabytes:.0f} MB (aim: under 500)")


if __name__ == "__main__":
    main()
