"""The parts of a line that no grammar governs: strings, remarks and USING masks."""

import re
from collections.abc import Container

from pc1500.ocr.look_alikes import OFTEN, SELDOM, SOMETIMES, meanings, spurious

_MASK = re.compile(r"&+|[#*+,]*#[#*+,]*(\.#*)?\^*&*|\.#+\^*|&+#+(\.#*)?")
_NO_WORD = "[^CDGMNOST]"  # with an O after it, unlike DO and NO
# Beside a row of # that was read well, these are more often an echo of one than a # themselves.
_ECHO = re.compile(r"(?<=#)(fi|[HFft4i])(?=#)|(?<=###)[ft4]|(?<=###H)t|(?<=##HH)E(?![HE])|^[spiy/]+(?=###)")
_UNITS = ("MHz", "GHz", "kW", "kV", "kN", "pH", "pF", "uF", "uH", "uA", "uV")
_WORD = re.compile(r"[A-Za-z0-9|@]+")
_FILLER, _LETTER, _SIGN, _SPECK_IN_MASK = 0.8, 2.2, 4, 1.5  # tuned: the cost of one character


def is_foreign(character: str) -> bool:
    """Whether the machine lacks it. A yen sign counts too, since in a scan it is nearly always a Y."""
    return not character.isascii() and character not in "√π"


def weight(text: str) -> float:
    """The cost of text as words. Signs are dear, so that no code passes for a string."""
    pairs = zip(text, " " + text, strict=False)
    return sum(
        _FILLER if each in (last, " ", "0") else _LETTER if each.isalnum() else _SIGN for each, last in pairs
    )


def as_text(seen: str) -> tuple[str, float]:
    """What a string or remark can hold of this, and the cost of the slips."""
    printed, cost = "", 0.0
    for character in seen:
        if is_foreign(character):
            likely = sorted((price, each) for each, price in meanings(character).items() if each.isascii())
            price, character = next(((p, c) for p, c in likely if c != '"'), (spurious(character), ""))
            cost += price
        printed += character
    return printed, cost


def is_mask(text: str) -> bool:
    return bool(_MASK.fullmatch(text))


def as_mask(seen: str) -> tuple[str, float] | None:
    """The text as a USING mask, and the cost. Nearly any blot is a #; a run must tell how many there were."""
    if is_mask(seen) and not re.search(r"#[*+]|,#{,2}$", seen):
        return seen, 0
    if re.search('".*[A-Z=]', seen.lstrip('"')):  # the next string has begun
        return None
    printed, cost = "", 0.0
    if not re.search("[.,]", seen):  # the point is lost in a blank, or has run into a #
        seen, cost = re.subn(r"(?<=[#H4E]) (?=[#H4])|(?<=[#H]) ?A(?=[#H])", ".", seen, count=1)
    seen = seen.replace("#4. ", "###.")  # the last # runs into the point
    seen, echoes = _ECHO.subn("", seen)
    for part in re.findall(r"(?s)fi|tt|.", seen):
        if part in "#&^" or (part == "." and "." not in printed and printed):
            printed += part
        elif part == "," and "." not in seen + printed:
            printed, cost = printed + ".", cost + OFTEN
        elif part in " \"'`_.,-":
            cost += _SPECK_IN_MASK
        elif meanings(part).get("#", SELDOM) < SELDOM or part in "ti":
            printed, cost = printed + "#", cost + meanings(part)["#"] / 3
        else:
            printed, cost = printed + "#", cost + SOMETIMES + part.isupper()
    seen = seen.strip("\"' ")
    if not re.match(r"#+ ?(\.|$)", seen) and printed.startswith("#"):  # a blot hides several
        printed = "#" * ((4 if seen.startswith("#") else 5) - len(printed.partition(".")[0])) + printed
    return (printed, cost + echoes) if is_mask(printed) else None


def as_dots(string: str) -> str | None:
    """The string as GPRINT's dots, which have no O and no blank, if it is long and nearly all hexadecimal."""
    seen = string.strip('"')
    strays = re.findall("[^0-9A-F]", seen)
    if len(seen) < 12 or 6 * len(strays) > len(seen) or 2 * len(re.findall(r"\d", seen)) < len(seen):
        return None
    dots = re.sub("[^0-9A-F]", lambda stray: _digit(stray[0]), seen.replace("S", "5"))
    dots = dots.replace(" ", "") if 12 * dots.count(" ") < len(dots) and len(dots) > 16 else dots
    return string.replace(seen, dots) if re.fullmatch("[0-9A-F]+", dots) else None


def as_question(string: str, asked: str | None) -> str:
    """The string with its last 2 as the question mark that it often was. `asked` is INPUT's variable."""
    if asked is not None and (found := re.fullmatch(r'"(.*?)(2\?|\?2|2)( ?)"', string)):
        is_named = found[1] + "2" == asked or not found[1]
        if not is_named and (len(found[2]) == 1 or found[2] == "?2" or not re.fullmatch("[A-Z]", found[1])):
            return f'"{found[1]}?{found[3]}"'
        return f'"Z?{found[3]}"' if string.startswith('"2?') and asked == "Z" else string
    return re.sub(r'(?<=[A-Z]{2})2\??(?= ?"$)|(?<=\D)2\?(?= ?"$)', "?", string)


def respelled(text: str, names: Container[str], in_capitals: bool) -> str:
    """Words with their plain slips put right: N0, 0OK, 1O0, the name XO, a small letter among capitals."""

    def word(found: re.Match[str]) -> str:
        seen = found[0]
        if seen in _UNITS:
            return seen
        if in_capitals and not re.search("[a-z]{2}|[abd-hmnqrt]", seen) and seen[1:].isupper():
            seen = seen.replace("l", "I").upper()
        if in_capitals and re.fullmatch("[A-Z]{2}[A-Z|lcopsuvwxz]+|[|l][A-Z]+|l", seen):
            seen = re.sub("[l|]", "I", seen).upper()
        digits = "".join(_digit(each) for each in seen)
        is_asked_for = text[found.end() : found.end() + 1] in ("=", "?") and seen not in names
        is_word = seen in ("TO", "NO", "DO", "GO", "SO", "AS", "IS", "US") and not is_asked_for
        if len(seen) == 2 and seen not in names and seen[0] + digits[1] in names and not is_word:
            return seen[0] + digits[1]
        if is_asked_for and re.fullmatch(f"(?=[A-Z]){_NO_WORD}(0?O|O0)", seen):
            return seen[0] + "0"
        if re.fullmatch(r"\d+", digits) and re.match(r"\d+[O@]|[l|]\d\d", seen):
            return digits
        if seen not in names and re.fullmatch("[A-Z0]{3,}|0[A-Z]|[NT]0", seen) and seen.strip("0"):
            seen = re.sub("^0O|O0|0O", "O", seen)
            return seen.replace("0", "O") if not re.fullmatch("[A-Z]0+", seen) or len(seen) == 2 else seen
        return seen

    return _WORD.sub(word, re.sub(r'(?<=^")[_|](?= )|_(?= )|(?<=^")_', " ", text))


def _digit(seen: str) -> str:
    return next((each for each, cost in meanings(seen).items() if each.isdigit() and cost < SOMETIMES), seen)
