"""Spelling a line of OCR text. Unlike the cells of a picture, its characters may be lost, added or merged."""

import re
from collections.abc import Iterator
from math import ceil

from basic.syntax.keywords import CODES
from pc1500.ocr import prose
from pc1500.ocr.look_alikes import OFTEN, LookAlikes, lost, second_halves, spurious
from pc1500.ocr.spelling import LONGEST_STRING, Piece, Speller, Step, Vocabulary, kind_of

_MAY_BE_LOST = ";:,()*/-=^I1JF"
_QUOTE = re.compile("[\"']")
_LETTERS = re.compile("[A-Za-z]{5,}")
_ALL_BUT_ONE = {word[:at] + "?" + word[at + 1 :]: word for word in CODES for at in range(len(word))}
_MOST_SPECKS = 2  # characters

# Tuned: what a slip costs in these places.
_AFTER_QUOTE, _ECHO, _ECHOED_QUOTE, _LOST_QUOTE = 5.5, 3.5, 2.5, lost('"') + 1
_AMONG_DIGITS, _INTO_QUOTE = 2, -2  # added for a speck between digits, and for a mark lost after a string
_ANY_LETTER = 9.0  # for another, in a keyword of five letters or more


class TextSpeller(Speller):
    """Takes its likelihoods from the look-alikes. `exact` allows no slip."""

    is_on_grid = False

    def __init__(
        self, seen: str, vocabulary: Vocabulary, look_alikes: LookAlikes, exact: bool = False
    ) -> None:
        self._look_alikes, self._exact = look_alikes, exact
        super().__init__(seen, vocabulary, ())

    def _steps_at(self, at: int) -> Iterator[Step]:
        seen = self._seen
        for read in dict.fromkeys(seen[at : at + length] for length in (1, 2, 3)):
            for printed, cost in self._look_alikes.cell(read).items():
                if printed == read or (self._exact and printed == read.upper() and not self._is_stray(read)):
                    yield read, printed, 0
                elif not self._exact:
                    if (printed, read) == ("0", "O") and seen[at + 1 : at + 3].isalpha():
                        cost = min(cost, OFTEN / 2)  # OCR likes a word: OTHEN
                    yield read, printed, cost
        if seen[at] == " ":
            yield " ", "", 0
        elif not self._exact:
            yield seen[at], "", self._spurious(at)
            # A semicolon is blurred by the quotation mark before it.
            if seen[at - 1 : at] == '"' and seen[at] not in ";:":
                yield seen[at], ";", _AFTER_QUOTE

    def _is_stray(self, read: str) -> bool:
        """Whether it is a small l among capitals, and so an I or a 1."""
        return read == "l" and not re.search("[a-km-z]", re.sub('"[^"]*"?', "", self._seen))

    def _spurious(self, at: int) -> float:
        """The cost of a character too many. It is low beside a look-alike, as OCR often writes both: PO0."""
        seen, beside = self._seen[at], self._seen[max(at - 1, 0) : at] + self._seen[at + 1 : at + 2]
        twins = {
            each: self._look_alikes.usual(seen).get(each, 99)
            for each in beside
            if each != seen or seen in '"#'
        }
        echoes = [
            max(cost + (-0.5 if each not in "0=" else 1.5 if seen in "Oo" else 3), _ECHO)
            for each, cost in twins.items()
            if seen not in "();" and not (seen + each).isdigit()
        ]
        if self._seen.startswith("--", at):
            echoes.append(_ECHO)
        is_among_digits = beside.isdigit() and seen.isascii() and not seen.isalpha()
        return min([spurious(seen), *echoes]) + (_AMONG_DIGITS if is_among_digits else 0)

    def rest(self, at: int) -> float | None:
        """The cost of all from here on being specks."""
        specks = self._seen[at:].replace(" ", "")
        if len(specks) > (0 if self._exact else _MOST_SPECKS):
            return None
        return sum(self._spurious(each) for each in range(at, len(self._seen)) if self._seen[each] != " ")

    def lost_pieces(self, at: int) -> Iterator[Piece]:
        for text in "" if self._exact else _MAY_BE_LOST:
            cost = self._look_alikes.cell("").get(text) or lost(text, self._seen[at : at + 1])
            if text in ";:," and self._seen[at - 1 : at] == '"':
                cost += _INTO_QUOTE
            yield Piece(at, at, text, *kind_of(text), cost, ((text, ""),))

    def halves(self, last: Piece | None) -> list[Piece]:
        """Pieces that may have run into one character with the lost end of the last piece, as in L for I,"""
        if not (last and last.slips and last.slips[-1] == (last.text[-1], "")):
            return []
        at, seen = last.end, self._seen[last.end : last.end + 1]
        if last.text[-1] + seen == "()":  # or all of (J) is read as one bracket
            return [Piece(at, at, "J", *kind_of("J"), 1, (("J", ""),))]
        others = second_halves(last.text[-1], seen).items()
        return [Piece(at, at + 1, text, *kind_of(text), cost, ((text, ""),)) for text, cost in others]

    def _spelled(self, start: int, budget: float) -> list[Piece]:
        found = super()._spelled(start, budget)
        first = len(self._seen) - len(self._seen[start:].lstrip(" "))
        letters = _LETTERS.match(self._seen, first) if budget >= _ANY_LETTER and not self._exact else None
        for length in range(5, min(len(letters[0]), 8) + 1) if letters else ():
            seen = self._seen[first : first + length].upper()
            for at in range(length):
                if (word := _ALL_BUT_ONE.get(seen[:at] + "?" + seen[at + 1 :], seen)) != seen:
                    slips = ((word[at], seen[at]),)
                    found.append(Piece(start, first + length, word, *kind_of(word), _ANY_LETTER, slips))
        return found

    def _unread(self, word: str, at: int) -> Iterator[Step]:
        for printed in () if self._exact else self._vocabulary.next.get(word, ()):
            yield "", printed, lost(printed, self._seen[at : at + 1])

    def strings(self, start: int, budget: float) -> Iterator[Piece]:
        """Strings and masks, whose quotation marks may be misread, doubled or lost."""
        seen = self._seen
        first = len(seen) - len(seen[start:].lstrip(" "))
        if not _QUOTE.search(seen, first):
            return
        openings = [(first + len(read), cost) for read, printed, cost in self._steps[first] if printed == '"']
        if not self._exact and seen[first : first + 1] not in '"':
            openings.append((first, _LOST_QUOTE))
            if seen[first + 1 : first + 2] == '"':
                openings.append((first + 2, self._spurious(first)))
        for inside, opening in (each for each in openings if each[1] <= budget):
            for at in range(inside, min(len(seen), inside + LONGEST_STRING) + 1):
                content = seen[inside:at]
                if content.count('"') > (0 if self._exact else _MOST_SPECKS):
                    break
                for end, closing in self._closings(at, content):
                    if _QUOTE.search(seen[first:inside] + seen[at:end]) and opening + closing <= budget:
                        is_open = closing == 0 and end == at
                        yield from self._literals(start, end, content, opening + closing, is_open)

    def _closings(self, at: int, content: str) -> Iterator[tuple[int, float]]:
        yield from ((at + len(read), cost) for read, printed, cost in self._steps[at] if printed == '"')
        if at == len(self._seen):
            yield at, 0  # the machine closes a string at the end of the line
        elif not self._exact and content and (self._seen[at] in ";:," or re.search("[#H]{2}.?$", content)):
            yield at, _LOST_QUOTE
        elif not self._exact and not content and re.fullmatch(r'=":[A-Z][^"]+', self._seen[at - 2 :]):
            yield at, OFTEN  # the two marks of an empty string are read as one

    def _literals(self, start: int, end: int, content: str, cost: float, is_open: bool) -> Iterator[Piece]:
        before, closing = self._seen[:start].rstrip(' "'), "" if is_open else '"'
        shape = "." if before.endswith("USING") else "#|HH" if re.search("SING.?$|=$", before) else "^[#.&]+$"
        may_be_mask = re.search(shape, content)
        mask, price = (may_be_mask and prose.as_mask(content)) or ("", 0)
        if mask and (price == 0 or not self._exact):
            slips = (("#", "H"),) * ceil((cost + price) / 3)
            yield Piece(start, end, f'"{mask}{closing}', "MASK", "S", cost + price, slips)
        text, price = prose.as_text(content)
        for quote in re.finditer('"', text):  # one beside another is an echo
            price += _ECHOED_QUOTE if quote.start() in (0, len(text) - 1) else spurious('"') + 2
        if price == 0 or not self._exact:
            text = text.replace('"', "")
            text = text if self._exact else text.replace("'", "")
            slips = (('"', ""),) if cost + price else ()
            yield Piece(start, end, f'"{text}{closing}', "STRING", "S", cost + price, slips)

    def remark(self, piece: Piece) -> Piece:
        """The piece REM together with the rest of the line."""
        rest = self._seen[piece.end :]  # which may be in any language
        text = "".join(each if each.isalpha() else prose.as_text(each)[0] or each for each in rest)
        return piece._replace(end=len(self._seen), text="REM" + text)
