"""The port of a study's listing."""

import os
import re
from collections.abc import Iterable

from pc1500.analysis.outline import Outline
from pc1500.port.translation import Port, translate
from pc1500.study import Study
from pc1500.study.findings import restored_image


def port_study(
    study: Study, listing: str | os.PathLike[str] | None = None, starts: Iterable[int | str] = ()
) -> Port:
    """With the study's errata, notes and machine, and a function wherever one of its runs starts."""
    image = restored_image(study, listing)
    typed = (line for run in study.runs for line in (run.start, *run.keys))
    name = study.title or os.path.basename(listing or study.listing or study.name)
    machine = {"rom": study.rom, "memory": study.memory, "model": study.model}
    return translate(
        image, name, study.parts, study.names, starts=[*starts, *starts_in(typed, image)], **machine
    )


def starts_in(typed: Iterable[str], image: bytes) -> list[int | str]:
    """The lines and labels of the program that typed commands name, as in RUN 500."""
    commands = (
        re.fullmatch(r'(?i)\s*(?:RUN|GO ?TO)\s*(?:(\d{1,5})|"([ -!#-~]*)"?)\s*', line) for line in typed
    )
    starts = [int(found[1]) if found[1] else found[2] for found in commands if found]
    outline = Outline(image) if starts else None
    return [s for s in starts if outline and outline.find(s if isinstance(s, int) else s.encode(), 0)]
