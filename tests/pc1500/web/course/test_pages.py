import json
import re
import subprocess
import sys

import pytest

from pc1500.web.course.markdown import blocks, nodes
from pc1500.web.course.pages import FOLDER, our_lessons, typed_over


def text_of(node):
    return node if isinstance(node, str) else " ".join(map(text_of, node[2:]))


def test_markup_becomes_nodes_and_html_never_does():
    assert nodes(blocks("## A `<b>*`\n\n- **x `y`** [z](1.md)\n  on\n\n<img src=x> A*B*C")) == [
        ["h3", {}, "A ", ["code", {}, "<b>*"], ""],
        [
            "ul",
            {},
            [
                *("li", {}, ""),
                ["strong", {}, "x ", ["code", {}, "y"], ""],
                " ",
                ["a", {"href": "1.md"}, "z"],
                " on",
            ],
        ],
        ["p", {}, "<img src=x> A*B*C"],
    ]


@pytest.mark.parametrize("lesson", our_lessons(), ids=lambda lesson: lesson["file"])
def test_the_page_has_every_word_of_the_file(lesson):
    page = (FOLDER / lesson["file"]).read_text("utf-8")
    page = re.sub(r"(?m)^<!--(?s:.*?)-->|^(<|```).*|\]\(.*?\)", " ", page)
    nodes = [lesson["title"], *lesson["text"]]
    for exercise in lesson["exercises"]:
        nodes += [exercise["title"], *exercise["task"], *exercise["explanation"], *exercise["after"]]
    assert re.findall(r"\w+", " ".join(map(text_of, nodes))) == re.findall(r"\w+", page)


def test_lines_are_typed_over_a_program():
    assert typed_over("10 A\n20 B\n100 C\n", "20\n15 D\n10 E\n") == "10 E\n15 D\n100 C\n"


def test_the_course_needs_neither_numpy_nor_flask():
    script = """
import json, sys
sys.modules.update(numpy=None, flask=None)
from pc1500.web import course, message
course = course.Course()
first = course.contents()["lessons"][0]["exercises"][0]
print(json.dumps(course.check(message.Message({"exercise": first["name"], "source": first["answer"]}))))
"""
    assert json.loads(subprocess.check_output([sys.executable, "-c", script]))["is_right"]
