"""The page on screens of several sizes. Any error event fails a test, even a browser's own warning."""

import pytest

from tests.pc1500.web.student import expect, expect_display, run


def on_screens(*screens):
    return pytest.mark.parametrize("browser", screens, indirect=True, ids=str)


@on_screens((1920, 1080, 1), (1536, 730, 1.25), (412, 840, 2.625))
def test_the_display_fits_its_glass_from_the_start(page):
    dots, glass = (page.locator(name).bounding_box()["width"] for name in ("#dots", "#glass"))
    assert 0.85 * glass < dots <= glass


@on_screens((390, 720, 3))
def test_a_phone_shows_what_has_changed_or_been_refused_out_of_sight(page):
    run(page, "10 A=6*7:LPRINT A")
    for button, words, place in ("#paper-news", "42", "#paper"), ("#variables-news", "A=42", "#values"):
        expect(page.locator(button)).to_contain_text(words)
        expect(page.locator(button)).to_be_in_viewport(ratio=1)
        expect(page.locator(place)).not_to_be_in_viewport()
        page.click(button)
        expect(page.locator(place)).to_be_in_viewport()
        expect(page.locator(button)).to_be_hidden()
    page.fill("#source", "no program")
    page.locator("#plotter").scroll_into_view_if_needed()
    page.click("#run")
    expect(page.locator("#notice")).to_contain_text("cannot be loaded")
    expect(page.locator("#notice")).to_be_in_viewport(ratio=1)


@on_screens((1366, 625, 1))
def test_a_small_laptop_keeps_eight_rows_of_a_faulty_program_in_sight(page):
    run(page, "".join(f"{line} GOTO 99\n" for line in range(1, 30)))
    expect_display(page, "ERROR 11 IN 1")
    expect(page.locator("#findings li")).not_to_have_count(0)
    for part in ("#dots", "#mirror > :nth-child(1)", "#mirror > :nth-child(8)", "#findings > :first-child"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
