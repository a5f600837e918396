import pytest

from pc1500.survey import add_gravity, make_table
from programs.fan_scale import ScaleTable
from programs.ma1984.published import TABLE_1
from tests.pc1500.survey.helpers import numbers, texts, write_csv

TABLE = ScaleTable((1000, 2000), (0.1, 0.2, 0.4), (0, 3000))
SEGMENTS = ["--scale", "0.1,0.2,0.4", "--breaks", "1000,2000"]
RUN = "station,time,reading,tide,note\nA,8:00,500,0,base\nP,8:15,2500,0.1,\nB,9:00,1502,0,base\n"
LOOPS = (
    "station,time,reading\n1,8:00,900\n2,8:10,1100.5\n1,8:30,903\n2,8:45,1102.25\n"
    "2,9:00,1100\n3,9:10,2100\n2,9:20,1100\n3,9:30,2100\n"
)


@pytest.fixture
def scale(cli, tmp_path):
    def run(text, *options):
        (tmp_path / "in.csv").write_text(text)
        return cli("survey", "scale", tmp_path / "in.csv", *options)

    return run


def test_a_single_run(scale, tmp_path):
    (tmp_path / "k.csv").write_text("from,to,scale\n0,1000,0.1\n1000,2000,0.2\n2000,3000,0.4\n")
    bases = "--start", 979000, "--end", 979150
    status, out, _ = result = scale(RUN, *SEGMENTS, *bases)
    assert (status, texts(out, "note"), texts(out, "segment")) == (0, ["base", "", "base"], ["1", "3", "2"])
    assert numbers(out, "gravity").tolist() == [
        979000,
        979449.8,
        979150,
    ]  # 450 less 0.1 each of tide and drift
    assert scale(RUN, "--table", tmp_path / "k.csv", *bases) == result
    assert (
        "in.csv:3: reading '3500' is outside"
        in scale(RUN.replace("2500", "3500"), "--table", tmp_path / "k.csv")[2]
    )


def test_a_run_back_to_its_base_needs_no_known_gravity(scale):
    _, out, err = scale(RUN.replace("B,9:00,1502", "A,9:00,504"), *SEGMENTS)
    assert numbers(out, "gravity").tolist() == [0, 449.8, 0]
    assert "relative to station A" in err


def test_a_field_book_brings_its_own_table(scale):
    _, out, err = scale(
        "date,1981-11-03\ng_start,979000\ng_end,979150\nfrom,to,scale\n0,1000,0.1\n1000,3000,0.2\n\n"
        "station,y,x,height,time,reading\n0,20585000,4057900,0,8:00,500\n1,20585000,4057900,0,8:30,2500\n"
        "2,20585000,4057900,0,9:00,1500\n"
    )
    assert numbers(out, "gravity").tolist() == [979000, 979350, 979150]
    assert "no tide column" in err


def test_scale_values_are_never_overwritten(cli, scale, tmp_path):
    book, table = tmp_path / "book.csv", tmp_path / "k.csv"
    book.write_text(TABLE_1.read_text())
    table.write_text("from,to,scale\n0,3000,0.1\n")
    assert "write to another name" in cli("survey", "scale", book, "-o", book)[2]
    assert "write to another name" in scale(RUN, "--table", table, "-o", table)[2]


def test_loops_hand_gravity_on(scale):
    _, out, err = scale(LOOPS, "--loops", *SEGMENTS, "--start", 100, "--end", 350.5)
    assert texts(out, "tie") == ["", "", "", "30.0000", "", "", "", "220.0000"]
    assert numbers(out, "gravity").tolist() == [100, 130, 100, 130, 130, 350, 130, 350]
    assert "-0.5000 mGal" in err


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (RUN, "", "needs its scale values"),
        (RUN, "--scale 0.1 --start 1", "both bases"),
        (RUN, "--scale 0.1,0.2", "do not fit"),
        (RUN, "--scale nan", "is not a number"),
        (RUN.replace("9:00", "8:10"), "--scale 0.1", ":4: time '8:10' goes backwards"),
        (RUN.replace("9:00", "8:00").replace("8:15", "8:00"), "--scale 0.1", "same time"),
        (RUN.replace("0.1,", "100,"), "--scale 0.1", ":3: tide '100' is too large"),
        (RUN, "--scale 0.1 --loops", "3 of its four rows"),
        (LOOPS.replace("2,9:20", "4,9:20"), "--scale 0.1 --loops", ":8: station '4' breaks the order"),
        (LOOPS.replace("2,9", "4,9"), "--scale 0.1 --loops --start 0", ":6: neither station"),
    ],
)
def test_refusals(scale, text, options, cause):
    status, out, err = scale(text, *options.split())
    assert (status, out) == (2, "")
    assert cause in err


def test_from_python(capsys):
    run, notes = make_table({"time": ["8:00", "8:30", "9:00"], "reading": [500, 2500, 1500]}), []
    result = add_gravity(run, TABLE, 979000, 979150, note=notes.append)
    assert result.numbers("gravity").tolist() == [979000, 979450, 979150]
    assert "no tide column" in notes[1] and capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("factor,value,counter,remark\n1.0501,2520,2400,a\n1.0502,2625.01,2500,b\n,2730.03,2600,c\n", 0),
        ("a,b,c,d,e,f\n2300,2415,1.05,2500,2625.01,1.0502\n2400,2520,1.0501,,,\n", 0),
        ("counter,value,factor\n2400,2520,1.0501\n2500,2652.01,1.0502\n", 2),
    ],
)
def test_a_makers_table_in_any_order_must_bear_itself_out(cli, tmp_path, text, status):
    (tmp_path / "table.csv").write_text(text)
    run = write_csv(tmp_path / "run.csv", station=list("BPB"), time=[8, 9, 10], reading=[2450, 2550, 2450])
    found, output, error = cli("survey", "scale", run, "--table", tmp_path / "table.csv")
    assert found == status and ("105.0150" in output or "table.csv:2: is neither" in error)
