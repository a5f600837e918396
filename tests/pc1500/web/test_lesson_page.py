"""The gravity lesson in a browser: green only when all is well, and usable on a phone."""

import re

from programs.ma1984.published import TABLE_1
from tests.pc1500.web.student import choose, expect

CUT = """() => [...document.querySelectorAll("html, #lesson, #book input")]
    .filter((node) => node.scrollWidth > node.clientWidth).map((node) => node.value ?? node.id)"""


def open_book(page, text):
    choose(page, "#open-book", {"name": "book.csv", "mimeType": "text/csv", "buffer": text.encode()})
    expect(page.locator("#book-name")).to_contain_text("your own")


def test_cautions_are_in_plain_view_and_take_the_green_away(page):
    verdict = page.locator("#verdict")
    page.click("#lesson-tab")
    page.get_by_label("last base").fill("979058.595")
    page.click("#survey")
    expect(verdict).to_have_class("doubtful")
    expect(verdict.get_by_text("the misclosure is")).to_be_in_viewport(ratio=1)

    rows = TABLE_1.read_text().splitlines()
    open_book(page, "\n".join(["density,2.2", *rows[:-4], *rows[-3:]]))
    expect(page.locator("#book-name")).to_contain_text("the tapes take density 2.67, not its 2.2")
    page.click("#survey")
    expect(verdict.get_by_text("has 2.67 and 20000 m built in")).to_be_in_viewport(ratio=1)
    expect(verdict.get_by_text("2 is station 3")).to_be_visible()
    expect(verdict).to_have_class("doubtful")


def test_an_edit_during_or_after_a_run_takes_its_verdict(page):
    verdict = page.locator("#verdict")
    page.click("#lesson-tab")
    page.click("#survey")
    expect(verdict).to_have_class("agree")
    expect(verdict).to_contain_text("20 of 20")
    page.locator("#source").press("Enter")
    expect(verdict).to_be_empty()

    page.click("#routine")
    expect(page.locator(".routine")).to_be_visible()
    page.get_by_label("height, row 2").fill("88")
    page.click("#continue")
    expect(page.locator("#tape-text")).to_contain_text("GB=")
    expect(verdict).to_contain_text("The field book has been edited")
    expect(verdict).not_to_contain_text("20 of 20")


def test_an_erratum_that_the_book_cannot_show_is_explained(page, paper):
    choose(page, "#open", paper)
    page.click("#errata summary")
    for scanned, reason in ("N3-J", "January or February of a leap year"), ("COSR", "nearly 1"):
        page.get_by_label(scanned).uncheck()
        expect(page.locator("#verdict .caution", has_text=scanned)).to_contain_text(reason)
        expect(page.locator("#verdict .caution", has_text=scanned)).to_be_in_viewport()
        expect(page.locator("#verdict")).to_have_class("doubtful")


def test_on_a_phone_the_digits_a_refusal_and_a_whole_routine_are_in_view(page):
    page.set_viewport_size({"width": 390, "height": 720})
    page.click("#lesson-tab")
    assert page.evaluate(CUT) == []
    assert page.locator("#stations tbody tr").first.bounding_box()["height"] < 50  # Table 1 needs no wrapping
    page.get_by_label("x, row 2").fill("4058000.123456")
    page.get_by_label("first base").fill("979844.1570001")
    assert page.evaluate(CUT) == []

    page.get_by_label("reading, row 3").fill("")
    page.click("#survey")
    expect(page.locator("#book-fault")).to_have_text(re.compile("Row 3: reading is empty"))
    for part in "#book-fault", "#stations .fault":
        expect(page.locator(part)).to_be_in_viewport(ratio=1)

    page.click("#table-1")
    assert page.locator("#until").bounding_box()["width"] > 60
    page.select_option("#until", "The Moon")
    page.click("#routine")
    expect(page.locator(".routine .basic")).to_contain_text("2210 ")
    for part in ".basic", ".formula", ".python":
        expect(page.locator(f".routine {part}")).to_be_in_viewport(ratio=0.95)
