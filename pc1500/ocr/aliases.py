"""Names that are only another name, misread in the same way wherever it stands."""

import re
from collections import Counter
from collections.abc import Iterator

from pc1500.ocr.look_alikes import SOMETIMES, Slip, meanings
from pc1500.ocr.usage import Usage

_WORDS = ("NO", "GO", "RO")  # the last is rho
_SIGNS = ("-", "*", "/", "^")
_COMMON_NAME = 10  # uses; OCR would have read one of so many rightly


def aliases(usage: Usage, slips: Counter[Slip], is_suspect: bool) -> Iterator[tuple[str, str]]:
    """Each misread name with the one meant, as PO for P0. `is_suspect`: there are other signs of OCR."""
    names = usage.names
    has_words = any(re.fullmatch("[A-Z][A-NP-Z]", name) for name in names)
    has_noughts = sum(bool(re.fullmatch("[A-Z][0O]", name)) for name in names) > 1
    reckoned = {a if b in _SIGNS else b for a, b in usage.pairs if a in (*_SIGNS, "(") or b in _SIGNS}
    for name in names.keys() - reckoned:
        is_text = re.fullmatch("[A-Z]S", name) and not usage.pairs[name, "="]
        if is_text and (slips["$", "S"] or names[name[0] + "$"]):
            yield name, name[0] + "$"
    yield from ((name, name[0] + "$") for name in names if name[1:] == "S$" and name[0] + "$" in usage.unset)
    for name in (name for name in names if len(name.rstrip("(")) == 2 and name[1].isalpha()):
        kin = "".join(other[1:2] for other in names if other[0] == name[0] and other != name).strip("$(")
        if name in _WORDS and has_words and "1" not in kin and name in usage.given:
            continue
        is_no_word = "1" in kin or (name != "NO" and (has_noughts or not has_words))
        is_likely = (slips["0", "O"] or is_suspect) and is_no_word and names[name] < _COMMON_NAME
        for printed, cost in meanings(name[1]).items():
            meant = name[0] + printed + name[2:]
            is_habit = (
                printed == "0" and name[1] in "OQ" and bool(names[meant] or (is_likely and name[1] == "O"))
            )
            is_common = meant in usage.unset or names[meant] * (3 if cost < SOMETIMES else 1) >= names[name]
            are_two = cost == SOMETIMES and name in usage.given and meant in usage.given
            if printed.isdigit() and 0 < cost <= SOMETIMES and (is_habit or is_common) and not are_two:
                yield name, meant
