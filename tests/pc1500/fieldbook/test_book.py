import datetime
import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import programs.ma1984
from pc1500.fieldbook.book import parse_fieldbook
from pc1500.fieldbook.segments import read_scale_table
from pc1500.files import InputError
from pc1500.formats.tables.table import parse_table

CLEAN = Path(programs.ma1984.__file__).with_name("table1.csv").read_text()
SETTINGS, ROWS = CLEAN.split("\n\n")
AS_PRINTED = """表1 各测点实测数值表

顺序编号\tY坐标 (m)\tX坐标 (m)\t高程 (m)\t时间 (时、分)\t读格数\t备注
0\t205 85000\t40 57900\t0\t13.01\t764.08\t早基
1\t85000\t57900\t87\t13.38\t816.81\t
2\t76150\t59850\t98\t14.11\t795.83\t
3\t61950\t61400\t156\t15.09\t696.74
4\t46970\t66000\t56\t15.59\t944.29\t
5\t46970\t66000\t0\t16.06\t912.60\t晚基
"""
CHINESE = (
    "日期：1981年11月3日\n格值\t0.09711毫伽/格\n早基点\t979844.157\n晚基点 (毫伽)\t979858.595\n" + AS_PRINTED
)
SEGMENTS = "from,to,scale\n0,800,0.09711\n800,2000,0.0972\n"
SEGMENTED = CLEAN.replace("scale,0.09711\n", SEGMENTS)


def read(text, encoding="utf-8"):
    survey = parse_fieldbook(text.encode(encoding), "book.csv")
    return {
        name: value.tolist() if hasattr(value, "tolist") else value for name, value in vars(survey).items()
    }


def test_table_1():
    book = read(CLEAN)
    assert [book[key] for key in ("date", "scale", "g_start", "g_end")] == [
        datetime.date(1981, 11, 3),
        0.09711,
        979844.157,
        979858.595,
    ]
    row = [book[key][3] for key in ("station", "y", "x", "height", "time", "reading")]
    assert row == ["3", 20561950, 4061400, 156, 15.15, 696.74]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace(":", "."),
        CLEAN.replace(",", "\t").replace(":", ".").upper(),
        CLEAN.replace(",", "  "),
        CLEAN.replace("time,reading", "Time (Beijing time),Reading [scale div.]"),
        CLEAN.replace("station,y,x,height,time,reading", "点号,横坐标Y,纵坐标X,高程H,时间T,仪器读数"),
        CLEAN.replace("station,y,x,height,time,reading", "順序編號,Y坐標,X坐標,高程,時間,讀格數"),
        CLEAN.replace("\n", ",,\r\n"),
        CLEAN.replace(",205", ",205 ").replace(",40", ",40 "),
        "Gravity survey, Shandong\n\n" + CLEAN.replace("1981-11-03", "November 3, 1981"),
        CLEAN.replace("scale,0.09711", "Scale (µGal/div),97.11"),
        CLEAN.replace("979844.157", "979.844157,Gal").replace("979858.595", '"979,858.595"'),
        "# date: 3 Nov 1981\n# scale = 0.09711\n# g start: 979 844.157 mGal\n# g end: 979858.595\n" + ROWS,
        "YEAR=81\nMON=11\nDAY=3\nN=6\nR=0.09711\nG1=979844.157\nG2=979858.595\n" + ROWS,
        "date,scale,g_start,g_end\n1981-11-03,0.09711,979844.157,979858.595\n" + ROWS,
        ROWS.replace("\n", ",1981-11-03,0.09711,979844.157,979858.595\n").replace(
            "reading,1981-11-03,0.09711,979844.157,979858.595", "reading,date,scale,g_start,g_end"
        ),
        SETTINGS + "\n" + "\n".join(line.partition(",")[2] for line in ROWS.splitlines()),
    ],
)
def test_an_ordinary_book_reads_as_the_clean_one(text):
    expected = read(CLEAN)
    assert read(text) == expected | {"scale": pytest.approx(expected["scale"], rel=1e-15)}


@pytest.mark.parametrize("encoding", ["gbk", "utf-8-sig", "utf-16"])
def test_table_1_as_the_paper_prints_it(encoding):
    assert read(CHINESE, encoding) == read(CLEAN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("13:38", "13:68"), ":8: time '13:68' has 68 minutes"),
        (CLEAN.replace("13:38", "13.6"), ":8: .*60 minutes"),
        (CLEAN.replace("14:11", "2:11"), ":9: time '2:11' goes backwards"),
        (CLEAN.replace("16:06", "13:01"), ":12: the two base stations have the same time"),
        (CLEAN.replace("20576150", "576150"), ":9: y '576150' has no zone"),
        (CLEAN.replace("y,x", "x,y"), ":7: .*swapped"),
        (CLEAN.replace("y,x", "x,y").replace(",205", ",5"), ":7: .*swapped"),
        (CLEAN.replace("4059850", "59850"), ":9: x '59850' lacks its leading digits"),
        (CLEAN[: CLEAN.index("2,205")], ":8: fewer than three rows"),
        (CLEAN.replace("795.83", "bad"), ":9: reading 'bad' is not a number"),
        (CLEAN.replace("912.60", "NaN"), ":12: reading 'NaN' is no value, and a base needs one"),
        (CLEAN.replace(",98,", ",-2500,"), ":9: height '-2500'"),
        (CLEAN.replace("0.09711", "nan"), ":2: scale 'nan' is not a number"),
        (CLEAN.replace("0.09711", "0"), ":2: .*cannot be a scale value"),
        (CLEAN.replace("0.09711", "0,09711"), ":2: .*is not a number"),
        (CLEAN.replace("0.09711", "0.09711 furlongs"), ":2: .*unit"),
        (CLEAN.replace("979858.595", "858.595"), ":4: .*write it in full"),
        (CLEAN.replace("1981-11-03", "11/03/1981"), ":1: .*could be 1981-03-11 or 1981-11-03"),
        (CLEAN.replace("1981", "1881"), ":1: .*outside the years"),
        ("date,1981-11-04\n" + CLEAN, ":2: .*differs from the date on line 1"),
        ("year,81\nmonth,11\nday,4\n" + CLEAN, "gives two dates"),
        ("density,23\n" + CLEAN, ":1: .*no rock's density"),
        ("time zone,MST\n" + CLEAN, ":1: .*hours east of Greenwich"),
        ("utc_offset,8\n" + CLEAN.replace("time", "time (UTC)"), ":1: .*contradicts the times' own UTC"),
        (CLEAN.replace("13:01", "13:01Z"), ":8: .*another clock"),
        ("base,0,979844.2\n" + CLEAN, ":4: .*is not the 979844.2 of the base 0"),
        (CLEAN.replace("g_end,979858.595\n", ""), "lacks g_end; .* g_end,979858.595"),
        (AS_PRINTED, ":3: lacks date, scale, g_start, g_end"),
        (CHINESE.replace("76150", "01150"), ":10: y '01150' would be 50 km or more"),
        (CHINESE.replace("205 85000", "20585000"), ":9: y '85000' has no zone"),
        (SEGMENTED.replace("800,2000", "900,2000"), ":4: from '900' is not where the segment above ends"),
        (SEGMENTED.replace("2000", "900"), ":13: reading '944.29' is outside the scale table"),
        (SEGMENTED.replace("0.0972", "-0.0972"), ":4: .*differs in sign"),
        ("scale,0.1\n" + SEGMENTED, ":1: .*beside a scale table"),
    ],
    ids=lambda value: value[:40] if "\n" not in value else "",
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [SEGMENTED, CLEAN.replace("scale,0.09711\n", "").replace("\n\n", f"\n\n{SEGMENTS}\n")],
    ids=["among the settings", "after them"],
)
@pytest.mark.parametrize("signs", [",.", ";,", "\t."])
def test_a_scale_table_in_the_place_of_one_value(text, signs):
    book = read(text.translate(str.maketrans(",.", signs)))
    assert book == read(CLEAN) | {"scale": ((0, 0.09711), (800, 0.0972))}


def test_a_scale_table_of_its_own(tmp_path):
    (tmp_path / "scale.csv").write_text(SEGMENTS)
    table = read_scale_table(tmp_path / "scale.csv")
    assert (table.breaks, table.values, table.limits) == ((800,), (0.09711, 0.0972), (0, 2000))


def test_a_date_column_carries_a_run_past_midnight():
    rows = ROWS.replace("reading", "reading,date").replace("764.08", "764.08,1981-11-03")
    book = read(SETTINGS + "\n" + rows.replace("16:06,912.60", "0:30,912.60,1981-11-04"))
    assert book["time"][-1] == 24.5


@given(st.randoms(use_true_random=False), st.sampled_from([",.", ";,", ";.", "\t,", "\t."]))
def test_the_order_of_columns_and_settings_is_free(source, signs):
    order = source.sample(range(6), 6)
    rows = [",".join(line.split(",")[i] for i in order) for line in ROWS.splitlines()]
    text = "\n".join(source.sample(SETTINGS.splitlines(), 4) + rows)
    assert read(text.translate(str.maketrans(",.", signs))) == read(CLEAN)


SCRAPS = [
    *',;\t"\n .:-#()=|°９²',
    "",
    "1e999",
    "9" * 30,
    "nan",
    "date",
    "scale",
    "x",
    "年",
    "\x85",
    "\u2028",
    "km",
]


def damaged(source):
    text = source.choice([CLEAN, CHINESE, SEGMENTED, CLEAN.replace(",", " "), "lon,lat\n1°2',3\n", "1 2 3\n"])
    for _ in range(source.randint(1, 4)):
        at = source.randrange(len(text) + 1)
        text = text[:at] + source.choice(SCRAPS) + text[at + source.choice([0, 1, 1, 5, 30]) :]
    return text.encode()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_damage_raises_only_our_error():
    source, outcomes = random.Random(1984), set()
    for _ in range(400):
        data = damaged(source)
        for reader in (parse_fieldbook, lambda data, name: parse_table(data, name).numbers("lon")):
            try:
                reader(data, "book.csv")
                outcomes.add("read")
            except InputError as error:
                outcomes.add(error.file)
    assert outcomes == {"read", "book.csv"}


@given(st.binary() | st.text().map(str.encode))
def test_noise_is_no_field_book(data):
    with pytest.raises(InputError):
        parse_fieldbook(data, "book.csv")
