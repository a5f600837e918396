"""A teacher's study in the page: its notes, its Python, and the comparison."""

import pytest

from tests.pc1500.web.student import expect, expect_display, run, type_line


@pytest.mark.parametrize("browser", [(390, 720, 2)], indirect=True)
def test_a_link_opens_a_study_whose_python_follows_each_step(open_tab):
    page = open_tab("#study=roots")
    assert "16K" in page.inner_text("#choose-machine")
    lit = page.locator("#port .lit").last
    page.click("#step")
    expect(lit).to_contain_text("X?")
    page.click("#step")
    type_line(page, "2")
    expect(lit).to_contain_text("square_root(")
    page.click("#step")
    expect(lit).to_contain_text("sqr")
    expect(page.locator("#lit-line")).to_contain_text("Square root: r = √x100 ROOT=SQR X")
    for place in (lit, page.locator("#lit-line"), page.locator("#dots")):
        expect(place).to_be_in_viewport(ratio=0.9)

    page.click("#watch-tab")
    expect(page.locator("#part")).to_contain_text("<img src=x> fails below 0")
    expect(page.locator("[data-name=X] td").first).to_have_attribute("data-meaning", "<b>the square</b>")
    page.click("#continue")
    expect(page.locator("[data-name=RO] td").first).to_have_attribute("data-meaning", "the root")
    page.click("#python-tab")
    page.click("#compare")
    expect(page.locator("#agreement.agree")).to_contain_text("RUN · 2")
    assert page.locator("body img, #side b:text('the square')").count() == 0


def test_the_python_and_the_verdict_never_outlive_their_program(page, url):
    page.click("#python-tab")
    run(page, "10 A=1/3\n20 B=INT (A*3)\n30 PRINT B")
    expect_display(page, "0")
    page.click("#compare")
    expect(page.locator("#agreement.differ")).to_contain_text("decimal against binary")
    expect(page.locator("#mirror .shaded")).to_have_text("20 B=INT (A*3)")
    page.click("#port [data-line='10']")
    expect(page.locator("#mirror .shaded")).to_have_text("10 A=1/3")
    page.fill("#source", "no program")
    expect(page.locator("#agreement")).to_be_empty()
    expect(page.locator("#port-notices")).to_contain_text("There is no Python yet")
    expect(page.locator("#port")).to_have_text("")
    page.goto(f"{url}#study=absent&lesson=2-using")
    expect(page.locator("#notice")).to_have_text("This page has no study called absent.")
    expect(page.locator("#course h2")).to_contain_text("USING")
