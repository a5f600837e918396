"""No text or recording of the student's goes without a way back, and the machine never sticks."""

from tests.pc1500.web.student import expect, expect_display, kept_programs, run, type_line
from tests.pc1500.web.test_kept import LINK_1

THREE_LINES = "10 A=1\n15 B=2\n20 END\n"


def record(page, name, count):
    type_line(page, f'CSAVE "{name}"')
    expect(page.locator("#cassette")).to_have_text(f"Cassette ({count})…")


def test_whatever_the_machine_does_to_the_text_can_be_undone(page):
    source = page.locator("#source")
    source.fill(THREE_LINES)
    record(page, "A", 1)
    changes = {
        f"{THREE_LINES}40 C=3\n": ['CLOAD "A"'],
        "10 REM UNRELATED\n20 END\n": ['CLOAD "A"'],
        f"' A NOTE\n{THREE_LINES}": [None, "30 STOP", None],
    }
    for text, lines in changes.items():
        source.fill(text)
        for line in lines:
            type_line(page, line) if line else page.press("#line", "F4")
        expect(page.locator("#undo")).to_be_visible()
        expect(source).not_to_have_value(text)
        page.click("#undo")
        expect(source).to_have_value(text)
    assert {"10 REM UNRELATED", "' A NOTE"} <= set(kept_programs(page))


def test_what_back_undoes_or_csave_records_over_can_be_put_back(page):
    run(page, THREE_LINES)
    record(page, "A", 1)
    page.press("#line", "F4")
    type_line(page, "30 STOP")
    expect(page.locator("#source")).to_have_value(f"{THREE_LINES}30 STOP\n")
    page.click("#back")
    expect(page.locator("#notice")).to_contain_text("Back has undone a change to the program")
    expect(page.locator("#notice")).to_contain_text('"A" was undone')
    page.click("#undo")
    expect(page.locator("#source")).to_have_value(f"{THREE_LINES}30 STOP\n")
    record(page, "A", 1)
    page.click("#cassette")
    page.click("text=Put back")
    expect(page.locator("#earlier li")).to_have_count(1)  # the two have changed places
    page.keyboard.press("Escape")
    type_line(page, 'CLOAD "A"')
    expect(page.locator("#source")).to_have_value(THREE_LINES)


def test_a_failed_request_costs_no_recording(page):
    record(page, "A", 1)
    record(page, "B", 2)
    page.route(lambda url: url.split("/")[-2] == "machines", lambda route: route.abort(), times=1)
    page.click("#reset")
    expect(page.locator("#notice")).to_contain_text("does not answer")
    record(page, "C", 3)


def test_each_program_keeps_its_machine(open_tab):
    page = open_tab()
    page.click("#choose-machine")
    page.select_option("#module", "16K")
    page.keyboard.press("Escape")
    page.fill("#source", "10 DIM A(255,5):PRINT 7")
    friends = open_tab(LINK_1.replace("16K", "2K"))
    friends.reload()
    expect(friends.locator("#choose-machine")).to_contain_text("2K")
    friends.click("#undo")
    friends.click("#run")
    expect_display(friends, "7")


def test_the_survey_runs_after_a_program_that_came_with_2k(open_tab):
    page = open_tab(LINK_1.replace("16K", "2K"))
    page.reload()
    page.click("#lesson-tab")
    page.click("#survey")
    expect(page.locator("#verdict")).to_contain_text("agree")


def test_tear_off_puts_in_new_paper(page):
    run(page, "10 LF 200:GOTO 10")
    expect(page.locator("#status")).to_contain_text("Tear off puts in a new roll")
    page.click("#tear")
    run(page, '10 LPRINT "ONE":LPRINT "TWO"')
    expect(page.locator("#tape-text")).to_have_text("ONE TWO")


def test_half_an_answer_does_not_join_the_next(page):
    run(page, "10 INPUT A:PRINT A")
    for button in ("#run", "#break", "#reset"):
        expect(page.locator("#status")).to_contain_text("waits: type")
        page.locator("#line").press_sequentially("30")
        page.click(button)
        expect(page.locator("#line")).to_have_value("")
        page.click("#run")
    type_line(page, "30")
    expect_display(page, "30")
