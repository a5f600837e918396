"""A teacher's lesson. stored/tank.md is one of version 1, and is never edited."""

import json
import shutil
from pathlib import Path

import pytest

from pc1500.files import InputError
from pc1500.web.course import Course, read_lesson
from pc1500.web.course.pages import typed_over
from pc1500.web.message import Message

TANK = Path(__file__).with_name("stored") / "tank.md"
TEXT = TANK.read_text("utf-8")


@pytest.fixture(scope="module")
def lesson():
    return json.loads(json.dumps(read_lesson(str(TANK))))  # as a site carries it


@pytest.fixture
def read(tmp_path):
    def read(content):
        shutil.copytree(TANK.parent, tmp_path, dirs_exist_ok=True)
        (tmp_path / "tank.md").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_lesson(str(tmp_path / "tank.md"))

    return read


def test_the_stored_lesson_opens_whole_and_comes_first(lesson):
    first, ours, *_ = Course([lesson]).contents()["lessons"]
    assert (first["file"], ours["file"]) == ("tank.md", "0-first-program.md")
    assert first["machine"]["memory"] == "4K" and first["listing"].startswith("10 WAIT 0")
    assert ["p", {}, "<img src=x onerror=alert(1)>"] in first["text"]
    wall, warning = first["exercises"]
    assert wall["after"] == [["p", {}, "Now for a warning."]]
    assert [case["keys"] for case in warning["cases"]] == [["2", "3"]]
    assert str(TANK.parent) not in json.dumps(first)


@pytest.mark.parametrize(
    ("exercise", "lines", "words"),
    [
        ("The wall", "75 LPRINT H*R*PI*2", "That is right."),
        ("The wall", '10 WAIT 0|65 PRINT "M2:";6.283185307*R*H', "That is right."),
        ("The wall", "75 PRINT PI*R*H", "twice that"),
        ("The wall", "75 PRINT 6.28*R*H", "should print 37.69 for each of 2"),
        ("The wall", "75 PRINT 2*PI*R*INT H+R-2", "should print 65.97"),
        ("The wall", '70 PRINT "VOLUME";2*PI*R*H|75 PRINT "WALL";V', "should be “VOLUME"),
        ("The wall", "75 PRINT V", "When I press V and type 1.5, 7,"),
        ("The wall", "40 END", "never asks"),
        ("The wall", "45 GOTO 10", "waits for a key"),
        ("Too much", '75 IF 30<V LPRINT "Too big!"', "That is right."),
        ("Too much", '75 IF V<30 LPRINT "TOO BIG"', "should say TOO BIG"),
    ],
)
def test_its_exercises_are_marked_by_their_answers(lesson, exercise, lines, words):
    source = typed_over(lesson["listing"], lines.replace("|", "\n"))
    said = Course([lesson]).check(Message({"exercise": f"tank.md/{exercise}", "source": source}))
    assert words in said["words"] and said["is_right"] == (words == "That is right.")


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("# Tanks", "Tanks", 1, "begins with its title"),
        ("version = 1", "version = 2", 3, "version 2"),
        ("tank.toml", "lost.toml", 4, "cannot be read"),
        ('study = "tank.toml"', "", 11, "no starting program"),
        ("wall\n<!-- exercise", "wall\n<!-- excercise", 12, "is <!-- exercise meant?"),
        ("### The wall\n", "\n", 12, "right under its heading"),
        ("run = [", "runs = [", 13, "is run meant?"),
        ('["2", "3"]', "[2, 3]", 13, "in quotation marks"),
        ('["2", "3"] }', '["2", "3" }', 13, "is not TOML"),
        ('["2", "3"]', '["2", "3", "4"]', 24, "waits for a key"),
        ('"V", keys = ["2"', '"<NO>", keys = ["2"', 12, "no key <NO>"),
        ("['75 PRINT", "['PRINT", 16, "line number"),
        ("['75 PRINT \"WALL\";PI*R*H']", "['75 PRINT \"WALL\";2*PI*R*H']", 12, "passes the exercise"),
        ("2*PI*R*H:", "2*PI*R*H/0:", 24, "ERROR 38 IN 75"),
        ('75 PRINT "WALL";USING', 'PRINT "WALL";USING', 25, "line number"),
        ('75 PRINT "WALL";USING', '75 PRINT "墙";USING', 25, "墙"),
        ("USING\n```\n\n</details>", "USING\n```\n\n", 22, "never closed"),
        ('BIG"\n```', 'BIG"\n', 42, "never closed"),
        ("```basic\n65", "```\n65", 40, "```basic"),
        ('words = ["TOO BIG"]', "", 34, "already passes"),
        ('words = ["TOO BIG"]', 'words = ["TOO LARGE"]', 34, "never says"),
        ('words = ["TOO BIG"]', "run = []", 34, "prints no number"),
        ('<!-- exercise\nwords = ["TOO BIG"]\n-->', "\n\n", 40, "belongs to no exercise"),
        ("### Too much", "### The wall", 33, "same title"),
    ],
)
def test_a_faulty_lesson_is_refused_with_its_line(read, old, new, line, cause):
    assert old in TEXT
    with pytest.raises(InputError) as refusal:
        read(TEXT.replace(old, new, 1))
    assert (Path(refusal.value.file).name, refusal.value.line) == ("tank.md", line)
    assert cause in refusal.value.cause


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_lesson_may_come_from_windows(read, lesson, encoding):
    again = read(TEXT.rstrip().replace("\n", " \r\n").encode(encoding))
    assert json.loads(json.dumps(again["exercises"])) == lesson["exercises"]


def test_two_lessons_need_two_names(lesson):
    with pytest.raises(InputError, match="same name"):
        Course([lesson, lesson])


def test_a_def_key_ends_a_program_that_prints_for_ever(read):
    program = '10 X=1\n20 X=X*2:PRINT X:GOTO 20\n30 "Z":END\n'
    lesson = read(
        f"# Powers\n```basic\n{program}```\n"
        '### Of three\n<!-- exercise\nrun = [{ keys = ["", "", "<DEF>Z"] }]\n'
        "-->\n<details>\n```basic\n20 X=X*3:PRINT X:GOTO 20\n```\n</details>\n"
    )
    for step, is_right in ("X+X+X", True), ("X+2", False):
        message = Message({"exercise": "tank.md/Of three", "source": program.replace("X*2", step)})
        assert Course([lesson]).check(message)["is_right"] == is_right


@pytest.mark.parametrize(
    ("answer", "is_right"),
    [
        ("20 PRINT S*S", False),
        ("20 PRINT S*S;4*S", True),
        ("20 PRINT S*S:LPRINT 4*S", True),
        ("20 LPRINT 4*S:LPRINT S*S", True),
        ("20 PRINT#S:PRINT S*S:PRINT 4*S", True),
    ],
)
def test_two_equal_results_need_two_numbers(read, answer, is_right):
    model = '20 LPRINT "AREA";S*S:LPRINT "EDGE";4*S\n40 PRINT "EDGE";4*S'
    lesson = read(
        '# Squares\n```basic\n10 INPUT S\n```\n### Both\n<!-- exercise\nrun = [{ keys = ["4"] }]\n-->\n'
        f"Print the area and the edge.\n<details>\n```basic\n{model}\n```\n</details>\n"
    )
    said = Course([lesson]).check(Message({"exercise": "tank.md/Both", "source": f"10 INPUT S\n{answer}"}))
    assert said["is_right"] == is_right, said


def test_statements_of_one_line_may_print_in_any_order_and_place(read):
    lesson = read(
        '# Squares\n```basic\n10 INPUT S\n```\n### Both\n<!-- exercise\nrun = [{ keys = ["3"] }]\n-->\n'
        "Show the area and the edge.\n<details>\n```basic\n20 PRINT S*S:PRINT 4*S\n```\n</details>\n"
    )
    source = "10 INPUT S:LPRINT 4*S:PRINT S*S"
    assert Course([lesson]).check(Message({"exercise": "tank.md/Both", "source": source}))["is_right"]
