"""What a student does on the page, for the tests in a browser."""

import pytest

expect = pytest.importorskip("playwright.sync_api").expect


def run(page, source):
    page.fill("#source", source)
    page.click("#run")


def type_line(page, line):
    page.locator("#line").press_sequentially(line)
    page.keyboard.press("Enter")


def expect_display(page, text):
    expect(page.locator("#dots")).to_have_attribute("aria-label", f"Display: {text}")


def expect_variable(page, name, value):
    expect(page.locator(f"#variables tr:has(th:text-is('{name}')) td").first).to_have_text(value)


def kept_programs(page):
    page.click("#work")
    titles = page.locator("#work-list code").all_inner_texts()
    page.keyboard.press("Escape")
    return sorted(titles)


def choose(page, button, file):
    with page.expect_file_chooser() as chooser:
        page.click(button)
    chooser.value.set_files(file)
