"""What the bare text of a listing shows of its author and of its scan, and so how its strings should read."""

import re
from collections.abc import Sequence

from pc1500.ocr import prose
from pc1500.ocr.spelling import Piece
from pc1500.ocr.usage import Usage

_PROMPT_WITH_TWO = re.compile(r'"(\w+)2\??" ?; ?\1\b')  # "X?";X
_NOUGHT_IN_A_SUM = re.compile(r"[-+*/]0(?![\w.])|(?<![\w. ])0[+*/]")  # the variable O
_UNEVEN_BLANK = re.compile(r'[\d)] [-+*/:;)][^ ]|[^ ][*/] [(A-Z]|" ;[^ ]')  # as in (A) *B
_PER_PROMPT, _PER_BLANK, _PER_NOUGHT, _MOST_OF_A_KIND = 4, 2, 3, 6  # tuned: what these count as signs of OCR


class Style:
    def __init__(self, lines: Sequence[str]) -> None:
        text, code = "".join(lines), "\n".join(re.sub('"[^"]*"|REM.*|DATA.*', '""', line) for line in lines)
        prompts = len(_PROMPT_WITH_TWO.findall(text))
        blanks, noughts = (len(pattern.findall(code)) for pattern in (_UNEVEN_BLANK, _NOUGHT_IN_A_SUM))
        self.signs_of_ocr = _PER_PROMPT * prompts + min(_MOST_OF_A_KIND, _PER_BLANK * blanks)
        self.signs_of_ocr += min(_MOST_OF_A_KIND, _PER_NOUGHT * noughts)
        self.lacks_carets = "^" not in text
        self.is_game = bool(re.search("RND|INKEY|GPRINT|POKE", text))  # which doubles more than it squares
        self._draws, self._in_capitals = "GPRINT" in text, len(re.findall("[a-z]{3}", text)) < 3
        self._asks = '?"' in text or bool(prompts)
        self._asks_closely = len(re.findall(r'\S\? ?"', text)) > text.count(' ?"')

    def respelled(self, pieces: Sequence[Piece], index: int, usage: Usage) -> str:
        """The likeliest text of a string or a remark among the pieces of its line."""
        piece, head = pieces[index], _head(pieces[:index])
        if piece.kind == "STRING" and not index:
            return usage.label_for(piece.text)
        if label := next((each for each in (piece.text, piece.text.upper()) if each in usage.labels), None):
            return label
        if piece.text == '""' and head.endswith("PRINT") and pieces[index - 1].text == ";":
            return '" "'  # nobody prints nothing
        if self._draws and (pattern := prose.as_dots(piece.text)):
            return pattern
        asked = next((each.text for each in pieces[index + 2 :] if head == "INPUT"), None)
        text = prose.as_question(piece.text, asked) if self._asks else piece.text
        text = text.replace(' ?"', '?"') if self._asks_closely else text
        keyword = "REM" if piece.kind == "REM" else ""
        names = {name.rstrip("$(") for name in usage.names}
        return keyword + prose.respelled(text.removeprefix(keyword), names, self._in_capitals)


def _head(before: Sequence[Piece]) -> str:
    """The keyword whose list comes next."""
    return next((each.text for each in before[::-1] if each.text in (":", "INPUT", "PRINT", "LPRINT")), "")
