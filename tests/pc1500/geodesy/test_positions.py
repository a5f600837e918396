"""Positions in any system, against pyproj used in the plainest way."""

import numpy as np
import pytest

from pc1500.files import InputError
from pc1500.formats.tables.table import parse_table
from pc1500.geodesy.heights import heights
from pc1500.geodesy.positions import locate
from programs.chen_gridding.projection import forward
from programs.ma1984.projection import geographic

pyproj = pytest.importorskip("pyproj")


def table(text):
    return parse_table(text.encode(), "t.csv")


def located(text, crs=None):
    notes = []
    places = locate(table(text), crs, notes.append)
    return (places.lon[0], places.lat[0]), "\n".join(notes)


@pytest.mark.parametrize(
    ("crs", "lon", "lat", "remark"),
    [
        ("EPSG:32612", -111.9, 40.7, "x counts east and y north"),
        ("EPSG:2414", 114.31, 30.5, "no shift from the datum"),
        ("EPSG:4547", 114.31, 30.5, "x counts north and y east"),
        ("EPSG:27700", -1.5, 52.5, "shifted to WGS 84, by 10"),
        ("EPSG:2263", -73.9, 40.7, "US survey foot"),
        ("EPSG:2053", 28.5, -26.0, "x counts west and y south"),
        ("EPSG:5513", 15.0, 50.0, "x counts south and y west"),
        ("EPSG:3031", 160.0, -78.0, "x counts east"),
        ("EPSG:27572", 2.0, 47.0, "shifted to WGS 84, by 5"),
        ("EPSG:4267", -100.0, 40.0, "x counts north"),
        ("EPSG:7405", -1.5, 52.5, "shifted"),
        ("+proj=utm +zone=33 +ellps=intl +towgs84=-87,-98,-121", 15.0, 45.0, "shifted"),
    ],
)
def test_x_and_y_follow_the_systems_own_axes(crs, lon, lat, remark):
    x, y = pyproj.Transformer.from_crs("EPSG:4326", crs).transform(lat, lon)
    place, notes = located(f"x,y\n{x},{y}", crs)
    assert place == pytest.approx((lon, lat), abs=1e-6) and remark in notes


@pytest.mark.parametrize(
    ("text", "crs", "place"),
    [
        ("northing,easting\n3375640.0,38528800.2", "EPSG:2414", (114.3, 30.5)),
        ("northing,easting\n3375640.0,528800.2", "EPSG:2414", (114.3, 30.5)),
        ("x,y\n3375640.0,38528800.2", "EPSG:2435", (114.3, 30.5)),
        ("easting,northing\n56314858,6258221", "EPSG:32756", (151.0, -33.8)),
        ("easting (km),northing (km)\n314.858,6258.221", "32756", (151.0, -33.8)),
        (
            "easting,northing,crs\n314858,6258221,'+proj=utm +zone=56 +south +datum=WGS84",
            None,
            (151.0, -33.8),
        ),
        ("easting (m),northing (m)\n308450.7,59228.6", "EPSG:2263", (-73.9, 40.7)),
        ("westing,southing\n50059.5,2876930.3", "EPSG:2053", (28.5, -26.0)),
        ("easting,northing\n-50059.5,-2876930.3", "EPSG:2053", (28.5, -26.0)),
        ("lat,lon,X,Y\n40.7,-111.9,423966,4505845", "EPSG:32612", (-111.9, 40.7)),
        ("lat,lon,Easting,Northing\n40.7,-111.9,423964,4505848", None, (-111.9, 40.7)),
    ],
)
def test_headings_units_and_zone_numbers(text, crs, place):
    assert located(text, crs)[0] == pytest.approx(place, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "crs", "cause"),
    [
        ("lat,lon,X,Y\n40.7,-111.9,423966,4505845", None, "t.csv:2: the angles and the metres disagree"),
        ("lat,X,Y\n40.7,423966,4505845", None, "disagree"),
        ("lat,lon,X,Y\n40.7,-111.9,423966,4505845", "EPSG:32613", "disagree by 50"),
        ("lat,lon,x,y\n36.6,117.2,20517895.5,4052211.8", None, "swapped"),
        ("x,y\n4505845,423966", "EPSG:32612", "look swapped"),
        ("x,y\n528800,3375640", "EPSG:4547", "look swapped"),
        ("x,y\n117.2,36.6", "EPSG:4326", "look swapped"),
        ("easting,northing\n55314858,6258221", "EPSG:32756", "does not lie in the zone"),
        ("x,y\n3375640,39528800", "EPSG:2414", "does not lie in the zone"),
        ("x,easting\n1,2", "EPSG:32612", "mixes"),
        ("easting,northing\n423966,4505845", None, "give --crs"),
        ("x,y\n1,2", "EPSG:999999", "no coordinate system"),
        ("x,y\n1,2", "EPSG:4978", "neither a map projection"),
        ("x,y,crs\n1,2,EPSG:32612\n1,2,EPSG:32613", None, "t.csv:3: crs"),
    ],
)
def test_what_is_ambiguous_or_at_odds_is_refused(text, crs, cause):
    with pytest.raises(InputError, match=cause):
        located(text, crs)


def test_a_datum_moves_every_row_and_a_slip_moves_one():
    lon, lat = np.array([117.21234, 117.31234, 117.41234]), np.array([36.61234, 36.51234, 36.71234])
    x, y = forward(lon, lat)

    def text(shift):
        return "lon,lat,x,y\n" + "\n".join(
            ",".join(map(str, r)) for r in zip(lon, lat, x + shift, y, strict=True)
        )

    assert located(text(0))[1] == ""
    assert "up to 100 m" in located(text(100))[1]
    with pytest.raises(InputError, match=r"t.csv:3: .* disagree by 0\.100 km"):
        located(text(np.array([0, 100, 0])))


def test_the_1984_formulas_angles_may_stand_beside_their_metres():
    lon, lat = geographic(-8640236.5, 28540115.6)
    assert located(f"x,y,lon,lat\n-8640236.5,28540115.6,{lon},{lat}")[0] == pytest.approx((166.7, -77.8))


def test_metres_outside_china_are_doubted():
    assert "the longitude would be 114.30" in located("x,y\n3375640.0,38528800.2")[1]
    assert "latitude would be about -34" in located("easting,northing\n56314858,6258221")[1]
    assert located("x,y\n4057900,20585000")[1] == ""


def test_two_heights():
    notes = []
    assert heights(table("Elevation (ft),Height (m)\n100,0.21"), None, notes.append) == pytest.approx([30.48])
    assert "0.065 mGal" in notes[0]
    with pytest.raises(InputError, match="could each be the height"):
        heights(table("elevation,height\n100,131"))


@pytest.mark.parametrize(
    ("crs", "metres", "remark"), [("2263", 100, "(ft)"), ("2263+6360", 30.48, "US survey foot")]
)
def test_heights_beside_coordinates_in_feet(crs, metres, remark):
    stations, notes = table("lon,lat,height\n-73.9,40.7,100"), []
    system = locate(stations, f"EPSG:{crs}").system
    assert heights(stations, system, notes.append) == pytest.approx([metres], abs=1e-3)
    assert remark in notes[0]
