"""One cell of a table as people type it: a number, an angle, a time of day or a date.

Each function raises ValueError with a cause that reads on from the cell's text.
"""

import datetime
import math
import re

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_LOOK_ALIKES = str.maketrans("−–’′″”º", "--''\"\"°") | {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_MONTHS = "january february march april may june july august september october november december"
_CLOCKS = (  # hours, minutes and seconds
    r"([0-9]{1,2}) ?[:h时点] ?([0-9]{2})(?:[:m分]([0-9]{1,2}(?:[.,][0-9]+)?)[s秒]?|m|分| ?h)?",
    r"([0-9]{1,2})\.([0-9]{2})\.([0-9]{2})",
    r"([0-9]{2})([0-9]{2})()",
)
LONGEST = 80  # characters; no number, time or date is longer


def tidy(text: str) -> str:
    """Full-width forms, typographic signs and odd blanks as plain ASCII."""
    return " ".join(text.translate(_LOOK_ALIKES).split())


def quote(cell: str) -> str:
    """A cell as a message shows it."""
    return repr(cell if len(cell) <= 40 else cell[:40] + "...")


def _short(cell: str) -> str:
    if not cell.strip():
        raise ValueError("is empty")
    if len(cell) > LONGEST:
        raise ValueError("is too long for a value")
    text = tidy(cell).removeprefix("'")  # a spreadsheet's sign for "keep this as text", which we write too
    if text.startswith("="):
        raise ValueError("is a formula with no stored value; open the file in a spreadsheet and save it")
    return text or "'"


def plain_number(cell: str, mark: str) -> str | None:
    """The cell as Python spells a number, if it is one with `mark` as its decimal sign."""
    if len(cell) > LONGEST:
        return None
    text = tidy(cell).removeprefix("'")
    group, decimals = "[,']" if mark == "." else "[.']", rf"(?:\{mark}[0-9]*)?"
    if re.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+{decimals}", text):
        text = re.sub(group, "", text)
    elif re.fullmatch(rf"[+-]?[0-9]+(?: [0-9]{{3,}})+{decimals}", text):
        text = text.replace(" ", "")
    elif re.search(group, text):
        return None
    text = text.replace(mark, ".")
    return text if _PLAIN.fullmatch(text) else None


def as_numbers(cell: str) -> dict[str, str]:
    """What the cell is with a decimal point and with a decimal comma, where either makes a number."""
    return {mark: text for mark in ".," if (text := plain_number(cell, mark))}


def number(cell: str, mark: str | None = ".") -> float:
    """A finite number. `mark` settles 1,234 and 1.234; None refuses both as ambiguous."""
    text = _short(cell)
    found = as_numbers(text)
    if len(set(found.values())) > 1:
        if mark is None or mark not in text:
            low, high = sorted(found.values(), key=lambda value: abs(float(value)))
            raise ValueError(
                f"could be {low} or {high}; write it with no thousands sign, as {low}0 or {high}"
            )
        found = {mark: found[mark]}
    value = float(next(iter(found.values()), "nan"))
    if not math.isfinite(value):
        raise ValueError("is not a finite number" if found else "is not a number")
    return value


def _sexagesimal(whole: str, minutes: str | None, seconds: str | None) -> float:
    parts = [float((part or "0").replace(",", ".")) for part in (whole, minutes, seconds)]
    for name, value in zip(("minutes", "seconds"), parts[1:], strict=True):
        if value >= 60:
            raise ValueError(f"has {value:g} {name}; {name} must be under 60")
    return parts[0] + parts[1] / 60 + parts[2] / 3600


def _unpack(whole: str, fraction: str) -> float:
    """The machine's D.MMSS, in which 13.1 is 13 and 10 minutes."""
    digits = fraction.ljust(4, "0")
    return _sexagesimal(whole, digits[:2], f"{digits[2:4]}.{digits[4:]}")


def degrees(cell: str, hemispheres: str, packed: bool = False) -> float:
    """An angle: 118.3965, 118°23'47.3"E or 118 23 47.3; if `packed`, 118.23473 as DMS prints it.

    `hemispheres` is "EW" or "NS".
    """
    if not packed and _PLAIN.fullmatch(cell):
        return number(cell)
    text = _short(cell).upper().replace("''", '"')
    letters = [letter for letter in (text[0], text[-1]) if letter in hemispheres]
    text = text.strip(hemispheres + " ")
    part = r"([0-9]+(?:[.,][0-9]+)?)"
    found = re.fullmatch(
        rf"([+-]?){part}(?: ?[°度D: ] ?(?:{part}(?: ?['分M: ] ?(?:{part} ?[\"秒]?)?)?)?)?", text
    )
    if not found or len(letters) + (found[1] == "-") > 1:
        raise ValueError(f"is not an angle such as 36.6475 or 36°38'51\"{hemispheres[0]}")
    sign, *parts = found.groups()
    if not all(part.isdigit() for part in [part for part in parts if part][:-1]):
        raise ValueError("has a fraction before its last part")
    whole, _, fraction = parts[0].replace(",", ".").partition(".")
    value = _unpack(whole, fraction) if packed and not parts[1] else _sexagesimal(*parts)
    return -value if sign == "-" or hemispheres[1] in letters else value


def hours(cell: str) -> float:
    """A time of day in hours: 13:01, 13:01:30, 1:01 PM, 13h01, 13时01分, 1301, or 13.01 as on the machine."""
    text = _short(cell).lower().replace("上午", "am").replace("下午", "pm")
    half = re.search(r"^([ap])m ?| ?([ap])\.?m\.?$", text)
    text = text.replace(half[0], "") if half else text
    if found := next(filter(None, (re.fullmatch(form, text) for form in _CLOCKS)), None):
        value = _sexagesimal(*found.groups())
    elif re.fullmatch(r"[0-9]{1,2}(?:[.,][0-9]*)?", text):
        # Nine places drop the noise of a binary float, as in 13.380000000000001.
        whole, _, fraction = f"{float(text.replace(',', '.')):.9f}".rstrip("0").partition(".")
        if len(fraction) > 4:
            raise ValueError(
                "is not hours.minutes (is it decimal hours, or part of a day?); write it as 13:01"
            )
        value = _unpack(whole, fraction)
    else:
        raise ValueError("is not a time such as 13:01 or 13.01")
    if value >= (13 if half else 24):
        raise ValueError("is not a time of day: the hour is too large; past midnight, add a date column")
    return value % 12 + (12 if "p" in half[0] else 0) if half else value


def split_moment(cell: str) -> tuple[str, str]:
    """The date and the time of day in a cell such as 1981-11-03 13:01. The date may be empty."""
    found = re.fullmatch(r"(.{6,}?[0-9日])[ T]([0-9]{1,2}:[0-9:.]+(?: ?[AaPp][Mm])?)", _short(cell))
    return (found[1], found[2]) if found else ("", cell)


def date(cell: str) -> datetime.date:
    """A date in any usual spelling that can be read in one way only."""
    text = re.sub(r"(?<=[0-9])(st|nd|rd|th)\b|\bof\b", "", (split_moment(cell)[0] or tidy(cell)).lower())
    text = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+", "", text)
    text = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", text)
    parts = re.findall(r"[0-9]+|[^-0-9 ,./'年月日号]+", text)
    dates = set()
    if len(parts) == 3:
        orders = ["ymd", "dmy"] if re.fullmatch(r"[0-9. ]+\.[0-9. ]+", text) else ["ymd", "dmy", "mdy"]
        orders = ["ymd"] if "年" in text else orders
        dates = {day for order in orders if (day := _date(dict(zip(order, parts, strict=True))))}
    if len(dates) > 1:
        raise ValueError(f"could be {' or '.join(map(str, sorted(dates)))}; write the one that you mean")
    if not dates:
        raise ValueError("is not a date with its year in full, such as 1981-11-03")
    return dates.pop()


def _date(parts: dict[str, str]) -> datetime.date | None:
    name = parts["m"]
    months = [n for n, month in enumerate(_MONTHS.split(), 1) if len(name) > 2 and month.startswith(name)]
    try:
        year = int(parts["y"])
        if 50 <= year <= 99:  # 81 can be neither a day nor 2081
            year += 1900
        return (
            datetime.date(year, int(months[0] if months else name), int(parts["d"])) if year > 999 else None
        )
    except (ValueError, OverflowError):
        return None
