"""What the browser keeps, and what a link carries. Every later release must open the samples here."""

import base64
import json
import zlib
from pathlib import Path

from tests.pc1500.web.student import (
    choose,
    expect,
    expect_display,
    expect_variable,
    kept_programs,
    run,
    type_line,
)

FIRST_RELEASE = {  # in sessionStorage
    "source": '"10 PRINT MEM"',
    "is-own": "true",
    "own-text": '"10 REM PUT BY"',
    "breakpoints": "[10]",
    "module": '"2K"',
    "real-speed": "true",
    "tab": '"lesson"',
    "book": json.dumps({"settings": ["1984-01-02", "1", "2", "2"], "rows": [list("A12345")] * 3}),
}
VERSION_1 = {  # in localStorage
    "pc1500 1 / editor": '{"text": "10 REM LAST", "breakpoints": [10], "own": true}',
    "pc1500 1 / program 1-2": '{"text": "10 REM EARLIER", "saved": 1700000000000}',
    "pc1500 1 / machine": '{"model": "pc1500a", "memory": "2K", "rom": "a04"}',
    "pc1500 1 / own-text": '"10 REM EARLIER"',
    "pc1500 1 / dark": "true",
    "pc1500 1 / cassette": json.dumps(
        [
            {
                "kind": 1,
                "name": "41",
                "data": "000a03f18e0dff",
                "start": 16581,
                "entry": 0,
                "title": 'BASIC program "A"',
            }
        ]
    ),
    "pc1500 1 / cassette-earlier": """[{"title": "BASIC program \\"B\\"", "saved": 1700000000000, "cassette":
        [{"kind": 1, "name": "42", "data": "001403f18e0dff", "title": "BASIC program \\"B\\""}]}]""",
    "pc1500 1 / program 5-6": '{"text": "10 REM IN 16K", "saved": 1, "machine": {"memory": "16K"}}',
    "pc1500 1 /another/ program 3-4": '{"text": "10 REM OF ANOTHER SITE", "saved": 1700000000000}',
}
LINK_1 = "#memory=16K&program=1.eJwzNFAICPL0C1FQetQxy8hWyRpEcRkZKAS5-io4Kvh4-nlzAQDMWwqA"
STORED_BY_6F9D2FC = json.loads((Path(__file__).parents[2] / "released/files/page.json").read_text("utf-8"))


def having(browser, area, items):
    browser.add_init_script(f"Object.assign({area}, {json.dumps(items)})")


def test_what_the_first_release_kept_opens(browser, open_tab):
    having(browser, "sessionStorage", FIRST_RELEASE)
    page = open_tab()
    expect(page.locator("#mirror .breakpoint")).to_have_text("10 PRINT MEM")
    assert "2K" in page.inner_text("#choose-machine") and page.is_checked("#real-speed")
    assert "3 rows" in page.inner_text("#book-name") and page.is_visible("#lesson")
    assert kept_programs(page) == ["10 PRINT MEM", "10 REM PUT BY", "Field book of 1984-01-02"]


def test_version_1_opens_and_its_cassette_goes_to_a_wav_and_back(browser, open_tab):
    having(browser, "localStorage", VERSION_1)
    page = open_tab()
    expect(page.locator(".dark #mirror .breakpoint")).to_have_text("10 REM LAST")
    assert kept_programs(page) == ["10 REM EARLIER", "10 REM IN 16K", "10 REM LAST"]
    page.click("#cassette")
    with page.expect_download() as download:
        page.click("text=Save WAV")
    page.dblclick("#recordings :text('Erase')")
    expect(page.locator("#recordings")).to_be_empty()
    choose(page, "#open-cassette", download.value.path())
    expect(page.locator("#recordings")).to_contain_text('BASIC program "A"')
    page.keyboard.press("Escape")
    type_line(page, 'CLOAD "A"')
    expect(page.locator("#source")).to_have_value("10 END\n")
    type_line(page, "MEM")
    expect_display(page, "5940")
    page.click("#undo")
    expect(page.locator("#source")).to_have_value("10 REM LAST")
    assert "PC-1500A, 2K, A04" in page.inner_text("#choose-machine")
    page.click("#work")
    page.click("#work-list li:has-text('IN 16K') >> text=Open")
    expect(page.locator("#choose-machine")).to_contain_text("PC-1500, 16K")
    page.click("#cassette")
    page.click("#earlier >> text=Put back")
    page.keyboard.press("Escape")
    type_line(page, 'CLOAD "B"')
    expect(page.locator("#source")).to_have_value("20 END\n")


def test_all_that_6f9d2fc_stored_opens(browser, open_tab, url):
    having(browser, "localStorage", STORED_BY_6F9D2FC["localStorage"])
    page = open_tab()
    source, text = page.locator("#source"), '\' √ of my own\n10 INPUT #"D";X,Y$\n20 PRINT X;Y$\n'
    expect(source).to_have_value(text)
    expect(page.locator(".dark #mirror .breakpoint")).to_have_text("20 PRINT X;Y$")
    assert page.is_checked("#full-speed") and not page.is_checked("#sound")
    assert page.get_by_label("height, row 2").input_value() == "88"
    assert len(kept_programs(page)) == 3
    page.click("#run")
    expect_variable(page, "X", "1.5")
    expect_variable(page, "Y$", '"π"')
    type_line(page, 'CLOAD "P"')
    expect(source).to_have_value('10 A=1.5:B$="π":PRINT #"D";A,B$\n')
    assert "16K, A04" in page.inner_text("#choose-machine")
    page.goto(url + STORED_BY_6F9D2FC["link"])
    expect(source).to_have_value(text)
    assert "16K, A04" in page.inner_text("#choose-machine")


def test_two_tabs_keep_their_work_apart_and_a_later_visit_has_both(open_tab):
    one = open_tab()
    one.fill("#source", "10 REM ONE")
    other = open_tab()
    other.press("#source", "Control+End")
    other.keyboard.type(" AND TWO")
    one.wait_for_function(
        "() => Object.keys(localStorage).filter(key => key.includes(' program ')).length > 1"
    )
    one.close(), other.close()
    later = open_tab()
    assert later.input_value("#source") == "10 REM ONE AND TWO"
    assert kept_programs(later) == ["10 REM ONE", "10 REM ONE AND TWO"]


def test_a_link_opens_without_running_and_spares_the_students_own(open_tab, url):
    page = open_tab(LINK_1)
    expect(page.locator("#source")).to_have_value('10 PRINT "√2=";√2\n20 REM A LINK\n')
    assert "16K" in page.inner_text("#choose-machine") and page.url == url
    expect(page.locator("#rows")).to_be_empty()

    run(page, "10 REM MINE")
    bomb = base64.urlsafe_b64encode(zlib.compress(b"1" * 10**7)).decode()
    refused = {LINK_1[:-3]: "cut short", "#program=2.A": "later release", f"#program=1.{bomb}": "limit"}
    for fragment, words in refused.items():
        page.goto(url + fragment)
        expect(page.locator("#notice")).to_contain_text(words)
        assert page.input_value("#source") == "10 REM MINE"
    page.click("#link")
    expect(page.locator("#address")).to_be_visible()
    link = page.input_value("#address")
    page.keyboard.press("Escape")
    page.fill("#source", "10 REM CHANGED SINCE")
    page.goto(link)
    expect(page.locator("#notice")).to_contain_text("Your own program is kept")
    assert page.input_value("#source") == "10 REM MINE"
    page.click("#undo")
    expect(page.locator("#source")).to_have_value("10 REM CHANGED SINCE")
