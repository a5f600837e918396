"""`pc1500 read`. The pages here are in our own font, so they test the workings and prove no accuracy."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from basic.compiler.statements.listing import listing_rows
from basic.syntax.tokens import lines_of
from pc1500 import parse_program, read_program, to_listing
from pc1500.notice import ignore
from pc1500.ocr.picture import network, read_pictures, sheet, training, wrapping
from pc1500.ocr.picture.pages import pages_of
from pc1500.ocr.picture.review import to_html
from pc1500.tape.stroke_font import glyph

ROOT = Path(__file__).parents[4]
PAGE = ROOT.parent / "shared" / "pages" / "edition.jpg"
LISTING = """\
10 REM A SLAB OF ROCK
20 INPUT "HEIGHT";H:IF H<0GOTO 1010
30 READ A,B:LPRINT "SLAB  =";A*B*H
40 DATA .0419,2.67,-13.5
1000 FOR I=1TO 25:PRINT I/7:NEXT I
1010 PRINT "BELOW THE SEA":END
"""


def rows_of(listing, width=18):
    lines = lines_of(parse_program(listing.encode(), "listing"))
    return [row.decode() for line in lines for row in listing_rows(line, width)]


def page_of(*strips, turn=0.0, step=2, tint=215):
    """Strips side by side, each a little lower than the last."""
    width, fine = 6 * max(len(row) for strip in strips for row in strip) + 17, 3 * step
    size = width * len(strips) + 20, 10 * max(map(len, strips)) + 40
    page = Image.new("L", (size[0] * fine, size[1] * fine), tint)
    draw = ImageDraw.Draw(page)
    for at, strip in enumerate(strips):
        for down, row in enumerate(strip):
            for across, character in enumerate(row):
                left, base = 15 + at * width + 6 * across, 22 + 3 * at + 10 * down
                for path in glyph(ord(character)):
                    draw.line(
                        [((left + x) * fine, (base - y) * fine) for x, y in path], 30, 2 * step, "curve"
                    )
    page = page.rotate(turn, Image.BICUBIC, fillcolor=tint).reduce(3)
    return page.filter(ImageFilter.GaussianBlur(0.5))


@pytest.fixture
def saved(tmp_path):
    def save(page, name="page.png", **options):
        page.save(tmp_path / name, **options)
        return tmp_path / name

    return save


def test_a_line_runs_on_across_columns_and_pages(cli, saved, tmp_path):
    rows = rows_of(LISTING)
    first, second = page_of(rows[:4], rows[4:9], turn=2.5), page_of(rows[9:], turn=-1, tint=160)
    book = saved(first, "book.pdf", save_all=True, append_images=[second], resolution=150)
    status, _, err = cli("read", book, "-o", tmp_path / "out.bas")
    assert (tmp_path / "out.bas").read_text() == LISTING
    assert "6 lines read" in err and status == ("warning" in err)


def test_the_small_size_and_a_page_that_gives_nothing(saved):
    notes, page = [], page_of(rows_of(LISTING, 36))
    printed = read_pictures(saved(page, "a.gif"), saved(Image.new("L", (90, 90), 255)), note=notes.append)
    assert printed.text == LISTING
    assert [note.kind for note in notes if not note.is_caution] == ["empty-page"]


def test_a_clean_result_has_exit_status_0(cli, saved):
    rows = ["GRAMME      -23450", "", "RATE           675", "              9420"]
    status, out, _ = cli("read", "--tape", saved(page_of(rows), "result.jpg", quality=90))
    assert (status, out.splitlines()) == (0, [row for row in rows if row])


def among_prose(rows):
    """In black and white, at 9 pixels a character."""
    strip, page = page_of(rows, turn=1, tint=255), Image.new("L", (520, 640), 255)
    page.paste(strip.resize((strip.width * 3 // 4, strip.height * 3 // 4)), (10, 130))
    page.paste(prose().crop((0, 0, 330, 125)))
    page.paste(prose(), (260, 200))
    return page.point(lambda level: 255 if level > 190 else 0)


SPARSE = [
    "Total $    8450.25",
    "-" * 18,
    "RATE         12.5%",
    "MEAN 0.3671",
    *[""] * 7,
    "                42",
]


def test_a_sparse_result_among_prose_keeps_its_lone_row(saved):
    printed = read_pictures(saved(among_prose(SPARSE), "manual.gif"), tape=True, note=ignore)
    assert printed.text.splitlines() == [row for row in SPARSE if row]


def test_tape_that_is_upside_down_is_refused(cli, saved):
    status, out, err = cli("read", "--tape", saved(page_of(SPARSE[:4]).rotate(180)))
    assert (status, out) == (2, "") and "upright" in err


@pytest.mark.parametrize("tape", [[], ["--tape"]])
def test_a_short_row_that_no_strip_holds_gets_a_warning(cli, saved, tape):
    page = page_of([*rows_of(LISTING)[:9], *[""] * 6])
    page.paste(page_of(["47"]).crop((20, 20, 70, 60)), (110, 290))  # off the grid
    status, _, err = cli("read", *tape, saved(page))
    assert status == 1 and "was left out: 47" in err


def test_the_network_s_training_learns():
    cells, names = training._examples(np.random.default_rng(2))
    scores = network.activations(cells, training.trained(sheets=8, epochs=25))[-1]
    assert (scores.argmax(1) == names).mean() > 0.2
    assert (network.character_costs(cells).argmin(1) == names).mean() > 0.6


@pytest.fixture(scope="module")
def damaged(tmp_path_factory):
    """The point of 2.67 has faded, line 30 has a bracket too many, and the last row is a command."""
    rows = [row.replace("2.6", "2 6") for row in rows_of(LISTING.replace("A*B*H", "A*B*H)"))]
    path = tmp_path_factory.mktemp("damaged") / "a&b's.png"
    page_of([*rows, "", "STATUS 1"]).save(path)
    return read_pictures(path, note=ignore)


def test_a_faded_point_and_a_misprint_are_doubtful(damaged):
    doubtful = {line.text.split()[0]: line for line in damaged.lines if line.is_doubtful}
    assert "a character has faded" in doubtful["40"].doubts
    assert doubtful["30"].doubts and "1000" not in doubtful
    assert [(line.text, line.is_doubtful) for line in damaged.left_out] == [("STATUS 1", False)]


def test_the_page_for_review_has_every_crop_and_keeps_text_as_text(damaged):
    html = to_html(damaged, "<out>.bas")
    assert html.count("data:image/jpeg") == 7
    assert html.count('class="doubtful"') == sum(line.is_doubtful for line in damaged.lines)
    assert "H&lt;0" in html and not re.search("<0|<out|a&b|b's", html)


def test_pages_out_of_order_give_exit_status_1(cli, saved):
    rows = rows_of(LISTING)
    status, out, err = cli("read", saved(page_of(rows[-6:]), "b.tif"), saved(page_of(rows[:-6])))
    assert status == 1 and "do not rise" in err and out.startswith("1000 ")


def typeset():
    """A listing in type of a fixed pitch, laid out as LLIST would."""
    page = Image.new("L", (300, 360), 255)
    for down, row in enumerate(rows_of(LISTING)):
        for across, character in enumerate(row):
            place = 30 + 12 * across, 20 + 20 * down
            ImageDraw.Draw(page).text(place, character, 0, ImageFont.load_default(16), "ms")
    return page


def prose():
    page = Image.new("L", (330, 200), 255)
    text = "The Machine of 1983 had 2048 BYTES,\nand PRINTED 18 characters in a row.\n" * 4
    ImageDraw.Draw(page).text((10, 10), text, 0, ImageFont.load_default(16))
    return page


def clouds():
    return Image.fromarray(np.random.default_rng(1).integers(0, 255, (50, 50), np.uint8)).resize((200, 200))


@pytest.mark.parametrize("draw", [typeset, prose, clouds, lambda: Image.new("L", (1, 1))])
def test_a_picture_without_tape_is_refused(cli, saved, tmp_path, draw):
    status, _, err = cli("read", saved(draw()), "-o", tmp_path / "out.bas")
    assert status == 2 and "no tape" in err and "Tesseract" in err
    assert not (tmp_path / "out.bas").exists()


def test_a_result_is_no_listing(cli, saved):
    status, out, err = cli("read", saved(page_of(["TOTAL     -1234.50", "10 RATE       6.75", "12:30 AM"])))
    assert (status, out) == (2, "") and "--tape" in err


def test_bad_files_and_limits(cli, saved, tmp_path):
    page = saved(page_of(["10:END"]))
    (tmp_path / "cut.png").write_bytes(page.read_bytes()[:200])
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.4 and no more")
    (tmp_path / "text.png").write_text("10 END")
    causes = {
        "cannot be read as a picture": [[tmp_path / "cut.png"], [tmp_path / "cut.pdf"]],
        "is not a PNG": [[tmp_path / "text.png"]],
        "40,000,000 pixels": [[saved(Image.new("1", (7000, 6000)), "large.png")]],
        "limit of 32": [[page] * (sheet.MOST_PAGES + 1)],
        "no such page": [[page, "--pages", "2-3"]],
        "this command reads": [[page, "--html", page]],
    }
    for cause, commands in causes.items():
        for arguments in commands:
            status, _, err = cli("read", *arguments)
            assert status == 2 and cause in err


def test_depth_transparency_and_a_camera_s_turn_give_the_same_page():
    page = page_of(["10:END"], tint=255)
    ink = Image.new("RGBA", page.size)
    ink.putalpha(page.point(lambda level: 255 - level))
    turned = Image.Exif()
    turned[0x0112] = 6
    for picture, form, options in [
        (Image.fromarray(np.asarray(page).astype(np.uint16) * 257), "TIFF", {}),
        (ink, "PNG", {}),
        (page.rotate(90, expand=True), "JPEG", {"exif": turned, "quality": 100}),
        (page.rotate(90, expand=True), "TIFF", {"exif": turned}),
    ]:
        picture.save(data := io.BytesIO(), form, **options)
        (decode,) = pages_of(data.getvalue(), "page")
        assert abs(np.asarray(decode(), int) - np.asarray(page)).max() <= 2


def test_what_the_wrapping_says_of_blanks():
    listed, faded = 'A=1:B=2:C=3:  PRINT "A  B"', 'A=1:B=2:C=3   PRINT "A  B"'.replace("B=2", "B 2")
    assert wrapping.is_as_listed(listed, 14, 4) and not list(wrapping.stray_blanks(listed, 14))
    assert not wrapping.is_as_listed(faded, 14, 4) and list(wrapping.stray_blanks(faded, 14)) == [5]


@pytest.mark.skipif(not PAGE.exists(), reason="the page drawn by the firmware's pen is not here")
def test_a_page_in_the_plotter_s_own_hand():
    right = to_listing(read_program(ROOT / "programs" / "ma1984" / "edition.bas")).splitlines()
    lines = read_pictures(PAGE, note=ignore).lines
    wrong = [line for line in lines if line.text not in right]
    assert len(lines) == len(right) and len(wrong) <= 0.05 * len(right)
    assert all(line.is_doubtful for line in wrong)


def test_the_manual_takes_its_page_all_the_way(cli, tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "read.md").read_text("utf-8").split("## One page, all the way")[1]
    monkeypatch.chdir(tmp_path)
    Path("page.png").write_bytes((ROOT / "docs" / "images" / "page.png").read_bytes())
    Path("height.toml").write_text(re.search("```toml\n(.*?)```", manual, re.S)[1])
    Path("keys.txt").write_text("156\n")
    read, mend, verify, port, compare = (
        cli(*each.split()) for each in re.findall("^pc1500 (.*)", manual, re.M)
    )
    assert read[0] == 1 and re.search("pc1500: warning: .*", manual)[0] in read[2]
    assert ".3066" in Path("height.bas").read_text() and ".3086" in Path("mended.bas").read_text()
    assert (mend[0], verify[0], port[0], compare[0]) == (0, 0, 0, 0)
    assert "Reproduced: 3 of 3" in verify[1] and compare[1].count("TOTAL 30.6769164") == 2
    assert cli("verify", "height.toml", "--listing", "height.bas")[0] == 1
