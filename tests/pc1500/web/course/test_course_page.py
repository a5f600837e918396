"""The course in a browser, as a student takes it."""

import re
from pathlib import Path

import pytest

from pc1500.web.course import Course, read_lesson

expect = pytest.importorskip("playwright.sync_api").expect


def press(place, name):
    place.get_by_role("button", name=name, exact=True).click()


def test_an_example_runs_and_an_exercise_is_solved_and_remembered(page):
    page.click("#course-tab")
    course = page.locator("#course")
    course.get_by_label("Lesson", exact=True).select_option(index=0)
    press(course, "Load and run")
    expect(page.locator("#line")).to_be_focused()
    page.keyboard.type("20\n")
    expect(page.locator("#tape-text")).to_contain_text("20 C IS 68 F")

    exercise = course.get_by_label("A wrong average")
    press(exercise, "Start")
    expect(page.locator("#source")).to_have_value(re.compile("A[+]B/2"))
    for line, words in [
        ("A+B/2", "still the starting program"),
        ('"<b>";A', "<b> 7"),
        ("B/2+A", "divides before it adds"),
        ('(A+B)/2;" IS THE MEAN OF";A;B', "That is right."),
    ]:
        page.fill("#source", f'10 INPUT "FIRST? ";A\n20 INPUT "SECOND? ";B\n30 LPRINT {line}')
        press(exercise, "Check")
        expect(exercise.get_by_role("status")).to_contain_text(words)

    page.click("#watch-tab")
    page.fill("#source", "10 END")
    press(page, "Check exercise")
    expect(exercise.get_by_text("type 7, but the program never asks")).to_be_visible()

    press(course, "Ten decimal digits")
    page.reload()
    expect(course.locator("h2")).to_have_text("Lesson 1: Ten decimal digits")
    expect(course).to_contain_text("1 of 22 solved")


def test_a_teachers_text_stays_text(browser, open_tab):
    lesson = read_lesson(str(Path(__file__).with_name("stored") / "tank.md"))
    browser.route("**/api/course", lambda route: route.fulfill(json=Course([lesson]).contents()))
    course = open_tab("#lesson=tank").locator("#course")
    expect(course.locator("h2")).to_have_text("Tanks <script>alert(1)</script>")
    expect(course.get_by_text("<img src=x onerror=alert(1)>")).to_be_visible()
    expect(course.locator("a")).to_have_attribute("href", "https://example.org/tanks")  # and no other link
    expect(course).not_to_contain_text("only the teacher sees")
