import numpy as np
import pytest

from programs.feng2002 import Triangles, terrain_correction

spatial = pytest.importorskip("scipy.spatial")


@pytest.mark.parametrize("kind", ["even", "holed", "contours", "lattice"])
def test_a_part_gives_the_heights_of_the_whole(kind, monkeypatch):
    random = np.random.default_rng(1)
    x, y = random.uniform(0, 24_000, (2, 20_000))
    if kind == "holed":
        x, y = (values[np.hypot(x - 6500, y - 4000) > 1200] for values in (x, y))
    elif kind == "contours":
        x = x.round(-3) + 200 * np.sin(y / 900)
    elif kind == "lattice":  # four points on a circle, again and again
        x, y = x.round(-2), y.round(-2)
    height, stations = random.uniform(0, 300, len(x)), ([4000, 300], [4000, 12_000], 150)
    whole = Triangles(x, y, height, gap=2000)
    whole.heights(x[:1], y[:1])  # unprepared, it takes in every point
    sizes, delaunay = [], spatial.Delaunay
    monkeypatch.setattr(spatial, "Delaunay", lambda points: sizes.append(len(points)) or delaunay(points))
    part, expected = (
        terrain_correction(s, *stations).rings for s in (Triangles(x, y, height, gap=2000), whole)
    )
    np.testing.assert_allclose(part, expected, rtol=1e-10)
    assert np.isfinite(part[0]).all() and (kind == "lattice" or max(sizes) < len(x) / 3)
