"""One HTML page on which a person settles the doubtful lines, each beside its crop, and saves the text."""

import io
from base64 import b64encode
from html import escape
from importlib.resources import files
from string import Template

from pc1500.files import printable
from pc1500.ocr.picture.printed import Printed, PrintedLine, difference

_RIVALS_SHOWN = 5
_ENLARGED = 1.5
_BOX = 'aria-label="The line as read" spellcheck="false" autocapitalize="off"'


def to_html(printed: Printed, name: str) -> str:
    """`name` is the file that the page offers to save."""
    left_out = "".join(
        f"<section>{_crop(line)}<div>Left out: <code>{escape(line.text)}</code></div></section>\n"
        for line in printed.left_out
    )
    return Template(files(__package__).joinpath("review.html").read_text("utf-8")).substitute(
        name=escape(printable(name)),
        summary=printed.summary,
        lines="".join(map(_section, printed.lines)) + left_out,
    )


def _section(line: PrintedLine) -> str:
    doubts = "".join(f"<p>{escape(each[0].upper() + each[1:])}.</p>" for each in line.doubts)
    rivals = "".join(_rival(line.text, each.text) for each in line.rivals[:_RIVALS_SHOWN])
    box = f"<textarea {_BOX}>{escape(line.text)}</textarea>"
    kind = "doubtful" if line.is_doubtful else "sure"
    return f'<section class="{kind}">{_crop(line)}<div>{box}{doubts}{rivals}</div></section>\n'


def _rival(text: str, other: str) -> str:
    """A button that shows the change among its neighbours, and that makes it or takes it back."""
    start, end = difference(text, other)
    old, new = (escape(each[start : len(each) - end]) for each in (text, other))
    before, after = escape(text[max(start - 6, 0) : start]), escape(text[len(text) - end :][:6])
    data = f'data-start="{start}" data-old="{old}" data-new="{new}"'
    return f'<button aria-pressed="false" {data}>{before}<del>{old}</del><ins>{new}</ins>{after}</button>'


def _crop(line: PrintedLine) -> str:
    picture = io.BytesIO()
    line.crop.save(picture, "JPEG", quality=90)
    source = f"data:image/jpeg;base64,{b64encode(picture.getvalue()).decode()}"
    place = escape(printable(f"{line.file}, page {line.page}"))
    return f'<img src="{source}" width="{round(_ENLARGED * line.crop.width)}" alt="{place}" title="{place}">'
