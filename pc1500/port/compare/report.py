"""A comparison as a page that can be cited."""

import hashlib
import os
from collections.abc import Iterator

from pc1500.port.compare.comparison import Comparison
from pc1500.port.compare.pairing import pairs_of
from pc1500.port.compare.running import Compared
from pc1500.port.compare.views import account, summary, titled_runs
from pc1500.render.columns import SAME
from pc1500.study.page import badge, gap, page, side_by_side, tapes, text

_MACHINE = (
    "<p>The listing ran on pc1500, an interpreter of the Sharp PC-1500’s BASIC, which is tested against "
    "answers recorded from Sharp’s firmware on an emulated processor, not from hardware.</p>"
)


def to_html(comparison: Comparison, command: str) -> str:
    script = comparison.terms.script
    *method, verdict = summary(comparison)
    body = [part for at, run in enumerate(titled_runs(comparison), 1) for part in _run(f"run-{at}", *run)]
    body += ['<h2 id="method">Method</h2>', *(f"<p>{text(sentence)}</p>" for sentence in method), _MACHINE]
    listing, port = os.path.basename(comparison.name), os.path.basename(script.name)
    image, source = (
        hashlib.sha256(data).hexdigest() for data in (comparison.outline.image, script.source.encode())
    )
    facts = [
        ("Command", command),
        ("As run", f"{listing}, SHA-256 of its tokens {image}"),
        ("Port", f"{port}, SHA-256 {source}"),
    ]
    return page(f"{listing} beside {port}", verdict, body, "Cite a row by its run.", facts)


def _run(anchor: str, title: str, run: Compared) -> Iterator[str]:
    judgement = run.judgement
    mark = (
        badge("agree", "reproduced")
        if judgement.agrees
        else badge("differ" if judgement.differs else "not judged", "refuted")
    )
    yield f'<h2 id="{anchor}">{text(title)} {mark}</h2>'
    keys = " ".join(f"<code>{text(key or '(Enter)')}</code>" for key in (run.run.start, *run.run.keys))
    inkey = f"; for INKEY$: <code>{text(run.run.inkey)}</code>" if run.run.inkey else ""
    yield f'<p class="keys">Keys: {keys}{inkey}</p>'
    yield from (f"<p>{text(words)}</p>" if judgement.agrees else gap(words) for words in account(run))
    rows = ((pair.machine, pair.mark.strip(SAME), pair.port) for pair in pairs_of(judgement))
    yield from side_by_side(("PC-1500", "Port"), rows)
    sides = ("The machine's tape", judgement.machine.tape), ("The port's tape", judgement.port.tape)
    if drawn := [(caption, tape) for caption, tape in sides if tape and tape.marks]:
        yield from tapes(drawn)
