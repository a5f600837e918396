"""Which mark each occupation was on, and where that is. A meter may say both in more than one way."""

import re
import warnings
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import pairwise

import numpy as np

from pc1500.fieldbook.meters.day import MOVED, NEXT_DOOR, Visit, metres_apart, named_lines
from pc1500.files import InputError
from pc1500.formats.tables import cells
from pc1500.geodesy.heights import GRADIENT
from pc1500.geodesy.positions import NORTHWARD
from pc1500.notice import Cure, Notify, Place, caution, counted, listed
from programs.arrays import Floats

ELSEWHERE = 0.15  # mGal between two visits that cannot be to one station
GPS_HEIGHT = 20  # metres by which a meter's own GPS may miss a height
TYPED, GPS, OWN = "typed", "GPS", "station"
MOST_COMPARED = 50  # places under one name


def positions(
    visits: list[Visit], column: Mapping[str, str], surveyed: Collection[str], name: str, note: Notify
) -> tuple[Floats, dict[str, str]]:
    """Each occupation's lon, lat and height, and the source of its `position` and its `height`.

    A CG-6 keeps what was last typed, however far it has been carried since. So its GPS is taken where that is
    stale. `column` may choose instead, and nothing is said of what is `surveyed`.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # of an occupation with no fix
        typed = np.array([np.nanmedian([r.typed for r in visit], axis=0) for visit in visits])
        gps = np.array([np.nanmedian([r.gps for r in visit], axis=0) for visit in visits])
    choice, places, sources = _choices(column), typed.copy(), {}
    apart = np.array(list(map(metres_apart, typed, gps)))
    is_stale = np.append(False, np.all(typed[1:, :2] == typed[:-1, :2], axis=1)) & (apart > MOVED)
    is_unset = np.all(typed[:, :2] == 0, axis=1)
    never_set = bool(np.isfinite(gps[:, :2]).all() and not np.ptp(typed[:, :2], axis=0).any())
    for what, part in (("position", slice(0, 2)), ("height", slice(2, 3))):
        lacks, has_fix = np.isnan(typed[:, part]).any(axis=1), np.isfinite(gps[:, part]).all(axis=1)
        is_kept = np.append(False, np.all(typed[1:, part] == typed[:-1, part], axis=1))
        is_all = choice.get(what) == GPS or (what not in choice and never_set and is_kept[1:].all())
        is_taken = has_fix & (is_all | ((lacks | is_unset | (is_stale & is_kept)) & (what not in choice)))
        if choice.get(what) == GPS:
            places[:, part] = np.nan
        places[is_taken, part] = gps[is_taken, part]
        sources[what] = GPS if is_taken.all() else f"{TYPED} or {GPS}" if is_taken.any() else TYPED
        if what in surveyed:
            places[:, part] = np.nan_to_num(places[:, part])
            continue
        if (gaps := np.isnan(places[:, part]).any(axis=1)).any():
            line = visits[int(gaps.argmax())][0].line
            raise InputError(
                f"this occupation has no {what}", name, line, cure=Cure("give {}", "stations=FILE")
            )
        if not is_all and (blank := [r.line for v in visits for r in v if np.isnan(r.typed[part]).any()]):
            text = f"no {what} is typed on {named_lines(blank)}, so the other readings' or the GPS's is taken"
            note(caution(text, "no-value", Place(name)))
        if what not in choice and not is_all:
            distance = apart if what == "position" else np.abs(typed[:, 2] - gps[:, 2])
            _compare(what, visits, np.nan_to_num(np.where(is_unset, 0, distance)), is_taken, name, note)
    return places, sources


def _choices(column: Mapping[str, str]) -> dict[str, str]:
    choice = {}
    for what, heading in column.items():
        source = GPS if "gps" in heading.lower() else TYPED if re.search("(?i)user|typed", heading) else None
        if what not in ("position", "lon", "lat", "height") or not source:
            raise InputError("in a meter's file, only the position or the height is chosen: as GPS or typed")
        choice["height" if what == "height" else "position"] = source
    return choice


def _compare(what: str, visits: list[Visit], metres: Floats, is_gps: Floats, name: str, note: Notify) -> None:
    limit, mgal = (MOVED, NORTHWARD) if what == "position" else (GPS_HEIGHT, GRADIENT)
    for source, other, rows in ((GPS, TYPED, is_gps > 0), (TYPED, GPS, is_gps == 0)):
        if (far := np.where(rows, metres, 0)).max() > limit:
            count = int(np.sum(far > limit))
            size, first = mgal * far.max(), visits[int(far.argmax())][0]
            text = (
                f"the typed {what} and the GPS's differ at {counted(count, 'occupation')}, "
                f"here by {far.max():,.0f} m, which is up to {size:.3f} mGal; the {source} one is taken"
            )
            cure = Cure("{} takes the other", f"column={what}={other}")
            note(caution(text, "two-sources", Place(name, first.line), size, cure))


def names(
    visits: list[Visit],
    places: Floats,
    gravity: Floats,
    known: Collection[str],
    meter: str,
    name: str,
    note: Notify,
) -> tuple[list[str], str]:
    """Each occupation's station, and where the names come from. The user calls some by `known` names."""
    own, source = _own_names(visits, places, known, name, note)
    by_name = defaultdict(list)
    for row, station in enumerate(own):
        by_name[station].append(row)
    routed = [f"{visit[0].route}/{station}" for visit, station in zip(visits, own, strict=True)]
    clashes = {station for station, rows in by_name.items() if _differ_by_line(visits, rows, gravity)} - set(
        known
    )
    if clashes or set(routed) & set(known):
        # A CG-5's lines are profiles, so all its names get one. A CG-6's may only count the loops.
        is_routed = [
            a in clashes or b in known or (meter == "CG-5" and a not in known)
            for a, b in zip(own, routed, strict=True)
        ]
        return np.where(is_routed, routed, own).tolist(), f"line/{source}"
    for station, rows in by_name.items():
        if station not in known and 1 in np.diff(rows):  # the meter may have moved on without a new name
            _part_by_position(own, rows, places, gravity, note)
    return own, source


def _differ_by_line(visits: list[Visit], rows: list[int], gravity: Floats) -> bool:
    """Some surveys number their stations afresh on each line, and others do not. The readings tell."""
    lines = defaultdict(list)
    for row in rows:
        lines[visits[row][0].route].append(gravity[row])
    return np.ptp([np.median(values) for values in lines.values()]) >= ELSEWHERE or any(
        b == a + 1 and visits[a][0].route != visits[b][0].route and abs(gravity[a] - gravity[b]) > NEXT_DOOR
        for a, b in pairwise(rows)
    )


def _own_names(
    visits: list[Visit], places: Floats, known: Collection[str], name: str, note: Notify
) -> tuple[list[str], str]:
    """A CG-5 that records positions has no station numbers, and its users begin a note with the name."""
    stations, notes = [visit[0].station for visit in visits], [visit[0].note for visit in visits]
    spelled = [
        station or f"{lat:.5f} {lon:.5f}" for station, (lon, lat, _) in zip(stations, places, strict=True)
    ]
    source = OWN if stations[0] else "its position"
    if not any(notes):
        return spelled, source
    if len(set(stations)) > 1 or not set(spelled).isdisjoint(known):
        texts = list(dict.fromkeys(map(cells.quote, filter(None, notes))))
        note(caution(f"the operator's notes are not used: {listed(texts)}", "unused", Place(name)))
        return spelled, source
    for row, text in enumerate(notes):
        if text:
            spelled[row] = text.split()[0]
        elif row and metres_apart(places[row], places[row - 1]) <= MOVED:
            spelled[row] = spelled[row - 1]
    if len(rests := {text.partition(" ")[2]: text for text in notes if text}) > 1:
        example = cells.quote(max(rests.values(), key=len))
        text = (
            f"only the first word of each note is used, as the name. If the rest of {example} is an "
            f"instrument height, each 10 cm by which they differ is {GRADIENT / 10:.3f} mGal"
        )
        note(caution(text, "unused", Place(name)))
    return spelled, "the note's first word"


def _part_by_position(own: list[str], rows: list[int], places: Floats, gravity: Floats, note: Notify) -> None:
    """Number the visits under one name that differ both in place and in gravity."""
    firsts, station = [rows[0]], own[rows[0]]
    for row in rows[1:]:
        alike = (
            at
            for at, first in enumerate(firsts[:MOST_COMPARED])
            if metres_apart(places[first], places[row]) <= MOVED
            or abs(gravity[first] - gravity[row]) < ELSEWHERE
        )
        if (at := next(alike, len(firsts))) == len(firsts):
            firsts.append(row)
        if at:
            own[row] = f"{station}#{at + 1}"
    if len(firsts) > 1:
        text = (
            f"the name {station} stays the same at {len(firsts)} places; the later are {station}#2 and so on"
        )
        note(caution(text, "names"))
