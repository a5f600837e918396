import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from pc1500.files import InputError
from pc1500.formats.tables import esri
from pc1500.formats.tables.esri import Grid, format_grid, is_grid, parse_grid, read_grid

PLAIN = """ncols 3
nrows 2
xllcorner 20585000
yllcorner -4057900
cellsize 50
NODATA_value -9999
1 2.5 3
4 -9999 6
"""
FORMS = {
    "plain": PLAIN,
    "upper case": PLAIN.upper(),
    "centres": PLAIN.replace("corner 20585000", "center 20585025").replace(
        "corner -4057900", "centre -4057875"
    ),
    "no marker": PLAIN.replace("NODATA_value -9999\n", ""),
    "nan": PLAIN.replace("-9999", "nan"),
    "single precision": PLAIN.replace("e -9999", "e -3.4028234663852886e+38").replace(
        "-9999", "-3.402823e38"
    ),
    "wrapped": PLAIN.replace("2.5 3\n4", "2.5\n\n3 4").rstrip(),
    "tabs and CRLF": PLAIN.replace(" ", "\t").replace("\n", " \r\n"),
    "decimal commas": PLAIN.replace(".", ","),
    "dx and dy": PLAIN.replace("cellsize 50", "dx 50\ndy 50.0"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_every_form_is_the_same_grid(form, encoding):
    grid = parse_grid(FORMS[form].encode(encoding), "dem")
    np.testing.assert_array_equal(grid.values, [[4, np.nan, 6], [1, 2.5, 3]])
    assert grid.eastings.tolist() == [20585025, 20585075, 20585125]
    assert grid.northings.tolist() == [-4057875, -4057825]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("ncols 3", "x,y,height", "dem:1: not an ESRI"),
        ("ncols 3", "ncols 2.5", "dem:1: ncols must be a whole"),
        ("nrows 2", "nrows 999999999", "dem:2: .* limit"),
        ("cellsize 50", "cellsize 0", "dem:5: cellsize must be above 0"),
        ("cellsize 50", "dx 50\ndy 60", "dem: cells must be square"),
        ("cellsize 50", "cellsize inf", "dem:5: cellsize cannot be"),
        ("cellsize 50\n", "", "dem:5: the header lacks cellsize"),
        ("cellsize 50", "celsize 50", "dem:5: 'celsize' is not a header key"),
        ("cellsize 50", "cellsize 50\nnrows 2", "dem:6: 'nrows' is repeated"),
        ("cellsize 50", "cellsize 50\nxllcenter 0", "has both xllcorner and xllcenter"),
        (" 6", " 6O", "dem:8: '6O' is not a number"),
        (" 6", " 1_0", "dem:8: '1_0' is not a number"),
        (" 6", " 1e999", "dem:8: '1e999' is not a finite number"),
        (" 6", " 1,234", "dem:8: .* both"),
        (" 6", "", "dem:8: ends after 5 cells"),
        (" 6", " 6\n7", "dem:9: more cells"),
        ("ncols 3\nnrows 2", "ncols 2\nnrows 3", "dem:7: .* swapped"),
    ],
)
def test_a_fault_names_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_grid(PLAIN.replace(old, new).encode(), "dem")


def test_a_grid_of_many_pieces_and_a_fault_at_its_end():
    grid = Grid(np.arange(60_000.0).reshape(300, 200) / 8, 0, 0, 1)
    text = format_grid(grid)
    np.testing.assert_array_equal(parse_grid(text.encode(), "dem").values, grid.values)
    with pytest.raises(InputError, match="dem:306: "):
        parse_grid(text.encode()[:-1] + b"?", "dem")


def test_the_size_limit(tmp_path):
    with open(tmp_path / "huge.asc", "wb") as file:
        file.truncate(esri.MAX_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        read_grid(tmp_path / "huge.asc")


def test_a_table_is_not_taken_for_a_grid():
    assert not is_grid(b"x,y,ncols,nrows\n1,2,3,4\n")


@given(
    arrays(
        float,
        array_shapes(min_dims=2, max_dims=2),
        elements=st.floats(-1e9, 1e9) | st.sampled_from([np.nan, -9999]),
    )
)
def test_round_trip(values):
    back = parse_grid(format_grid(Grid(values, 20585000.5, -3e6, 12.5)).encode(), "dem")
    np.testing.assert_allclose(back.values, values, rtol=1e-9)
    assert back[1:] == (20585000.5, -3e6, 12.5)


@given(
    st.integers(0, len(PLAIN)),
    st.integers(0, 9),
    st.binary(max_size=6) | st.text("0.,e-n \n").map(str.encode),
)
def test_damage_gives_a_whole_grid_or_our_own_error(at, lost, added):
    with contextlib.suppress(InputError):
        grid = parse_grid(PLAIN.encode()[:at] + added + PLAIN.encode()[at + lost :], "dem")
        assert grid.values.ndim == 2 and grid.spacing > 0 and not np.isinf(grid.values).any()
