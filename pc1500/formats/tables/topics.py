"""What a heading or a remark speaks of, where it is not used: `GPS_Elev` speaks of a height.

This never chooses a column. It only tells which of those that a command does not use must be accounted for.
"""

import re
from functools import lru_cache

from pc1500.formats.tables import headings
from pc1500.formats.tables.cells import LONGEST, tidy

# The first topic with a word in the heading is the one. A star stands for any further letters.
_TOPICS = {
    # Figures about a value or worked out from it, and a book's settings.
    "harmless": "sd std* stdev dev sigma err* *acc accuracy uncert* *rms prec* var variance *dop sat* "
    "anom* itc otc iso nobs *density "
    "bouguer* free freeair faa cba sba normal gamma table theor* helmert terrain resid* known book "
    "dur* repeats starttime utcoffset timezone scalefactor scalevalue gstart gend g1 g2 "
    "startgravity endgravity tc fac bc ba fa isostatic* regional* (fa|lat|latitude)corr*",
    "instrument_height": "hi ih instrument*h* instr*h* inst*h* meterh* sensorh* tripod* stand 仪器高",
    "unit": "unit units uom unidad* einheit* unité* 单位",
    "datum": "datum ellipsoid spheroid heighttype heightref* vertref* 基准",
    "geoid": "geoid* [ou]ndula* antenna*",
    "flag": "flag* qc quality status reject* valid* exclude* omit* bad ok use used include* accept* suspect",
    "meter": "meter grav[ií]m[eè]t(er|ro|re) instrument[o]? gerät "
    "serial serial(no|number) sn s/n 仪器号 仪器编号 "
    "(meter|gravimeter|instrument|instr)(id|no|number|sn|serial*)",
    "factor": "calib* cal factor constant multiplier",
    "summer_time": "dst daylight* summer*",
    "tide": "tid* earthtide* etc 固体潮*",
    "addend": "feedback* fb beam null* tare* drift* galvo* mv volt* reset*",
    "correction": "corr correc* korrektur* offset 改正* 校正*",
    "aside": "temp temperatur* press* humid* wind* batt* tilt tiltx tilty note* remark* comment* "
    "name operator observer base",
    "part": "sign min mins minute minutes sec secs second seconds latm lats lonm lons ′ ″ ' 分 秒",
    "height": "elev* height* hgt ht alt altitud* msl amsl asl ortho* ellip* depth level rl h z hae dem "
    "höhe hoehe cota altura 高程* 海拔* высот*",
    "lat": "lat latitud* breite",
    "lon": "lon long longitud* lng länge",
    "x": "north*",
    "y": "east*",
    "time": "time utc gmt hour hours clock",
    "reading": "read* rdg* dial* counter* 读数*",
    "gravity": "grav* gobs g 重力*",
    "label": "id no nr num number index fid objectid code line profile loop survey project source sheet zone "
    "segment outward back tie count rej station* "
    "year month day date dist* chainage crs epsg photo* shape rho mag* suscept*",
}
_PATTERNS = {
    topic: re.compile("|".join(word.replace("*", r"\w*") for word in words.split()))
    for topic, words in _TOPICS.items()
}
_JOINED = ("harmless", "instrument_height", "datum")  # these may also be spelled by the whole heading

FEET = r"\b(?:feet|foot|ft|pies|pieds|fu(?:ss|ß))\b|英尺|фут"
MISHAP = r"\b(?:tare|reset|re-?rang\w*|jolt\w*|bumped|knocked|dropped|(?:other|second|new) meter)\b"
# A remark with one of these words could have been meant to change the results.
WEIGHTY = re.compile(
    r"dens|\but[cm]?\b|gmt|zone|clock|offset|scale|radius|datum|epsg|project(ion|ed)|coordinate|gradient"
    r"|drift|tid[ea]|\bunit|height|depth|ell?ipsoid|potsdam|calib|factor|formula|correct"
    rf"|applied|密度|时区|坐标系|{FEET}|{MISHAP}",
    re.IGNORECASE,
)


@lru_cache(4096)
def topic(heading: str) -> str | None:
    """The quantity that a heading names or bears on, if its words tell."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", tidy(heading[:LONGEST]))
    bare = re.sub(r"(?<=.)[(\[].*", "", text)
    words, whole = re.findall(r"[^\W\d_]+|['\"]", bare.casefold()), headings.parse(heading).word
    for name, pattern in _PATTERNS.items():
        if name == "label" and headings.parse(heading).unit in headings.GRAVITY:
            break
        candidates = [whole] if name == "meter" else [whole, *words] if name in _JOINED else words
        if any(map(pattern.fullmatch, candidates)):
            return name
    if meant := headings.meaning(heading) or headings.second_choice(heading):
        return meant
    return "correction" if headings.parse(heading).unit in headings.GRAVITY else None
