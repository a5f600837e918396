"""What a column's heading means: its name among the usual spellings, and its unit."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from pc1500.formats.tables.cells import LONGEST, tidy


@lru_cache(4096)
def fold(text: str) -> str:
    """Text without the case, blanks and punctuation that people vary."""
    return re.sub(r"[\s_.,:=#*^·、'\"−-]", "", unicodedata.normalize("NFKC", tidy(text)).casefold())


def _factors(spellings: dict[str, float]) -> dict[str, float]:
    return {fold(unit): factor for units, factor in spellings.items() for unit in units.split()}


# The factors to metres, milligals, degrees and hours.
LENGTH = _factors(
    {
        "m metre metres meter meters 米 м masl mamsl mmsl msnm metros mètres": 1,
        "km 公里 千米": 1000,
        "cm 厘米": 0.01,
        "mm 毫米": 0.001,
        "ft foot feet pies pieds fuss ftasl ftamsl ftmsl footintl internationalfoot": 0.3048,
        "usft ftus ussurveyfoot ussurveyfeet footus feetus usfoot usfeet": 1200 / 3937,
    }
)
GRAVITY = _factors(
    {
        "mgal milligal milligals мгал 毫伽 10-5m/s2": 1,
        "μgal ugal mugal microgal microgals 微伽 10-8m/s2": 0.001,
        "gu μm/s2 um/s2": 0.1,
        "nm/s2": 0.0001,
        "gal 伽 cm/s2": 1000,
        "m/s2": 100_000,
    }
)
PACKED = _factors({"dms ddmmss dmmss 度分秒": 1})
DEGREES = {
    "deg ° degree degrees dd decimaldegrees 度": 1.0,
    "rad radians": 180 / math.pi,
    "gon grad grads": 0.9,
}
LONGITUDE = _factors({**DEGREES, "e °e dege east degreeseast": 1, "w °w degw west": -1}) | PACKED
LATITUDE = _factors({**DEGREES, "n °n degn north degreesnorth": 1, "s °s degs south": -1}) | PACKED
CLOCK = _factors(
    {
        "hhmm hmm hm hmin hrmin hoursminutes hhmmss hmmss hms 时分 时分秒 時分 24h": 1,
        "local localtime bjt beijing beijingtime 北京时 北京时间 utc gmt ut z": 1,
    }
)
HOURS = _factors({"h hr hrs hour hours 时 小时": 1})
DURATION = _factors({"decimalhours": 1, "min minutes 分 分钟": 1 / 60, "s sec seconds 秒": 1 / 3600})
DIVISIONS = _factors(
    {
        f"{whose}{what}": 1
        for whose in ("", "dial", "scale", "counter", "meter")
        for what in ("div", "divs", "division", "divisions", "unit", "units")
    }
    | {"格 grid cu count counts dial sd": 1}
)
SCALE = {f"{g}{per}": factor for g, factor in GRAVITY.items() for per in ["", *(f"/{d}" for d in DIVISIONS)]}
SCALE |= {unit.replace("/", "per"): factor for unit, factor in SCALE.items()}

NORTHING = "northing north utmn utmnorthing 纵坐标 纵坐标x 北坐标"
EASTING = "easting east utme utmeasting 横坐标 横坐标y 东坐标"

ABOVE_SEA = " ".join(
    f"{word}{level} {level}{word}"
    for word in ("elevation", "elev", "height", "altitude", "alt", "h", "z")
    for level in ("msl", "amsl", "asl", "ortho", "orthometric")
)
PARTS = (
    "min mins minute minutes m 分",
    "sec secs second seconds s 秒",
)  # of an angle, in columns of their own

# Each name with its other spellings, and the units that it may carry (none, if it is text).
Vocabulary = dict[str, tuple[str, dict[str, float]]]
COLUMNS: Vocabulary = {
    "station": (
        "stn sta stationid stationno stationname id no point name site"
        " 顺序编号 编号 序号 点号 测点 测点号 順序編號 點號 測点 пункт точка пикет",
        {},
    ),
    "x": (f"{NORTHING} southing xcoord xcoordinate x坐标 x座标 x坐標 x座標 坐标x", LENGTH),
    "y": (f"{EASTING} westing ycoord ycoordinate y坐标 y座标 y坐標 y座標 坐标y", LENGTH),
    "height": (
        f"h z elevation elev altitude alt orthometricheight heightsealevel {ABOVE_SEA}"
        " 高程 高程h 海拔 海拔高程 標高 высота",
        LENGTH,
    ),
    "lon": ("longitude long lng l 经度 經度 経度 долгота", LONGITUDE),
    "lat": ("latitude b 纬度 緯度 широта", LATITUDE),
    "time": ("t clock datetime 时间 时间t 观测时间 時間 時刻 время", CLOCK | HOURS | DURATION),
    "date": ("日期 观测日期 日付 дата", {}),
    "reading": (
        "rdg dial dialreading meterreading gravimeterreading g s 读格数 读格 读数 读数g 仪器读数 讀格數 讀數"
        " 読定値 отсчет отсчёт",
        DIVISIONS | {"mgal": 1},
    ),
    "tide": ("earthtide 固体潮 固体潮值", GRAVITY),
    "tide_correction": ("tidecorr tidalcorrection earthtidecorrection etc 固体潮改正 固体潮校正", GRAVITY),
    "gravity": (
        "gg grav observedgravity obsgravity obsgrav gobs absolutegravity 重力值 实测重力值 重力値",
        GRAVITY,
    ),
    "scale": ("k scalevalue scalefactor 格值", SCALE),
    "from": ("start 起 初值", DIVISIONS),
    "to": ("end 止 终值", DIVISIONS),
    "note": ("notes remark remarks comment comments 备注", {}),
}
# The first release left these to its user, so a stored book may have them beside the column that is meant.
_LATER = f"{ABOVE_SEA} orthometricheight heightsealevel высота 標高 southing westing utmn utme".split()
# Spellings that count only in a table with none of the above, where they cannot be the user's own columns.
_SECOND_CHOICES = {
    "station": "estaci[oó]n|esta[cç][aã]o|stazione|punkt|punto|ponto|site(id|no|name)",
    "lon": "longitud|longitudine|l(ä|ae)nge|(lon|long|longitude)(wgs84|nad83|etrs89|gda94)",
    "lat": "latitud|latitudine|breite|(lat|latitude)(wgs84|nad83|etrs89|gda94)",
    "height": "altura|altitud|cota|quota|elevaci[oó]n|h(ö|oe)he|(gnd|ground|station)(elev|elevation)",
    "time": "hora|heure|ora|zeit|uhrzeit",
    "reading": "lectura|leitura|lecture|lettura|ablesung|counter(reading)?",
    "gravity": "observedgrav|gravedad(observada)?|gravidade|gravité|gravità|pesanteur|schwere",
}
_SECOND_CHOICE = re.compile("|".join(f"(?P<{name}>{words})" for name, words in _SECOND_CHOICES.items()))


class Heading(NamedTuple):
    """A heading taken apart, both parts folded: `Elevation (ft)` is ("elevation", "ft")."""

    word: str
    unit: str


def is_part(text: str, place: int) -> bool:
    """Whether a heading names an angle's minutes (place 0) or seconds (1), as `min` and `Lat_Sec` do."""
    word = re.sub(r"^(latitude|longitude|lat|long?)|[()\[\]0-9]", "", fold(text[:LONGEST]))
    return word in PARTS[place].split() or tidy(text)[-1:] == "'\""[place]


def spellings(name: str, vocabulary: Vocabulary = COLUMNS) -> frozenset[str]:
    """The folded words that stand for `name`."""
    return _words(name, vocabulary[name][0])


@lru_cache(256)
def _words(name: str, others: str) -> frozenset[str]:
    return frozenset([name.replace("_", ""), *others.split()])


@lru_cache(4096)
def parse(text: str) -> Heading:
    """Split `height (m)`, `height [m]`, `height/m`, `height_m` or `height in m`."""
    text = tidy(text[:LONGEST])
    if found := re.fullmatch(r"(.+?)[(\[【](.*)[)\]】][:= ]*", text):
        return Heading(fold(found[1]), fold(re.sub(r"[()\[\]]", "", found[2])))
    for gap in re.finditer(r" in |[ _/,-]", text):
        if fold(text[gap.end() :]) in UNITS and fold(text[: gap.start()]):
            return Heading(fold(text[: gap.start()]), fold(text[gap.end() :]))
    return Heading(fold(text), "")


def meaning(text: str, vocabulary: Vocabulary = COLUMNS) -> str | None:
    """The name that a heading stands for, if it is a known one."""
    if not any(map(str.isalpha, text[:4])):  # quickly past the numbers
        return None
    if re.match(r"(?i)l(at|on)", text) and (is_part(text, 0) or is_part(text, 1)):
        return None
    words = {parse(text).word, fold(text[:LONGEST])}
    name = next((name for name in vocabulary if not spellings(name, vocabulary).isdisjoint(words)), None)
    names_unit = parse(text).unit in ("unit", "units")  # as height_unit does
    return None if name and names_unit and "unit" not in vocabulary[name][1] else name


def yields(text: str) -> bool:
    """Whether a heading gives way to another spelling of its name, with which it is then only compared."""
    return parse(text).word in _LATER or fold(text[:LONGEST]) in _LATER


def second_choice(text: str) -> str | None:
    """The name that a heading stands for in another language, or with a word added."""
    found = _SECOND_CHOICE.fullmatch(parse(text).word)
    return found.lastgroup if found else None


def direction(text: str) -> int | None:
    """1 for a northing or an easting, -1 for a southing or a westing, and None for a bare x or y."""
    word = parse(text).word
    return 1 if word in f"{NORTHING} {EASTING}".split() else -1 if word in ("southing", "westing") else None


def factor(text: str, name: str, vocabulary: Vocabulary = COLUMNS) -> float:
    """What brings the values under the heading `text` to the unit in which `name` is kept."""
    unit, units = parse(text).unit, vocabulary[name][1]
    if unit in units:
        return units[unit]
    if not unit or unit in spellings(name, vocabulary):  # as in 经度 (L)
        return 1
    if name == "height" and unit in ("msl", "amsl", "asl"):
        return 1
    if name == "time" and re.fullmatch(r"(utc|gmt)\+?[0-9]{1,4}", unit):
        return 1
    usual = {"time": "hours and minutes, as 13:01", "reading": "divisions"}.get(name) or next(
        iter(units), "no unit"
    )
    raise ValueError(f"is in a unit that cannot be converted; give {name} in {usual}")


UNITS = {unit for _, units in COLUMNS.values() for unit in units if unit != "z"}  # g_z is a name
UNITS |= {"utc+8", "gmt+8", "yd", "mi"}
