"""What each key does while the machine waits: the line being typed, the three modes, and ENTER."""

import re
from enum import Enum

from basic import prompt
from basic.errors import BasicError
from basic.interpreter import Interpreter, Outcome
from basic.state.routine import TYPED_CALL, KeyWanted
from basic.state.stops import Asking, Break, Finished, Listed, Shown
from basic.syntax.keywords import token
from basic.syntax.tokens import LAST_LINE_NUMBER, Line, spell, tokenise
from pc1500.machine.display import Display
from pc1500.machine.keyboard import FUNCTION_KEYS, Keyboard, Keystroke
from pc1500.machine.modes import mode_of, switch_mode
from pc1500.machine.readout import Readout
from pc1500.machine.reserve import ENTER, Reserve

LONGEST_TYPED_LINE = 79
_OVERFLOWING_NUMBER = 65540  # between the last line number and this, a typed number is only a number

_SIGNS = b'!"#$%&'  # what F1 to F6 type until they are given a text
_DEF_KEYWORDS = dict(
    zip(
        "QWERTYUIOP",
        ("INPUT", "PRINT", "USING", "GOTO", "GOSUB", "RETURN", "CSAVE", "CLOAD", "MERGE", "LIST"),
        strict=True,
    )
)


class State(Enum):
    READY = "ready"  # for a command
    INPUT = "input"  # INPUT waits for its line
    PAUSED = "paused"  # PRINT waits for ENTER
    RUNNING = "running"


class Console:
    def __init__(self, display: Display, keyboard: Keyboard, basic: Interpreter) -> None:
        self.state = State.READY
        self.error: BasicError | None = None  # the one on the display
        self.shows_result = False
        self.readout, self.reserve = Readout(display, basic), Reserve(basic.memory)
        self._display, self._ahead, self._basic = display, keyboard.ahead, basic
        self._outcome: Outcome = Finished()
        self._draft = b""  # typed so far
        self._has_keyword_key = False  # a key has put a whole token in the draft
        self._function_key: int | None = None  # whose text RESERVE mode shows, or waits for
        self._is_broken = False  # the stopped program now wants CONT, not ENTER
        self.settle(Finished())

    @property
    def mode(self) -> str:
        return mode_of(self._basic.memory.ram)

    @property
    def question(self) -> Asking | None:
        stop = self._basic.suspended.stop if self._basic.suspended and not self._is_broken else None
        return stop if isinstance(stop, Asking) else None

    @property
    def wants_key(self) -> bool:
        """Whether machine code waits for one."""
        return isinstance(self._outcome, KeyWanted)

    @property
    def draft(self) -> bytes:
        """The line that keys have begun, as the display shows it."""
        return (self._margin if self._is_defining else b"") + spell(self._draft)

    @property
    def shown_key(self) -> int | None:
        return None if self._is_defining else self._function_key

    def press(self, keys: list[Keystroke]) -> None:
        """An error on the display is cleared first."""
        if self.error and keys != ["CL"]:
            self._clear()
        self._ahead.clear()
        self._ahead.extend(keys)
        self.take_keys()

    def take_keys(self) -> None:
        """Those that are left when a program starts will wait until it stops."""
        while self._ahead and self.state is not State.RUNNING:
            if self.wants_key:
                self._basic.resume()
                self.settle(None)
            elif (key := self._ahead.popleft()) in ("RCL", "SELECT"):
                self._press_for_legend(key)
            else:
                self._press(key)

    def _press(self, key: Keystroke) -> None:
        self.readout.remove_legend()
        if isinstance(self._outcome, Break):
            self.readout.uncover()
        if isinstance(key, bytes):
            self._type(key)
        elif key in FUNCTION_KEYS:
            self._press_function_key(FUNCTION_KEYS.index(key))
        elif key.startswith("DEF"):
            self._press_def(key[-1])
        elif key == "ENTER":
            self._press_enter()
        elif key == "CL":
            self._clear()
        elif switch_mode(self._basic.memory.ram, key):
            self._is_broken |= bool(self.question)
            self.settle(Finished())

    def settle(self, outcome: Outcome) -> None:
        """Show why the interpreter has stopped, and note what the next line will mean."""
        self._outcome, self.error = outcome, outcome if isinstance(outcome, BasicError) else None
        self._drop_draft()
        if self.error:
            self._ahead.clear()  # it takes no key but CL
        self.readout.show(outcome)
        self.shows_result = isinstance(outcome, Shown) and self._basic.current.line_number is None
        is_paused = isinstance(outcome, Shown) and not self.shows_result
        goes_on = outcome is None and self._basic.position.line != TYPED_CALL
        if goes_on or is_paused or isinstance(outcome, Asking | Break):
            self._is_broken = isinstance(outcome, Break)
        if outcome is None:
            self.state = State.RUNNING
        elif self.question or self.wants_key:
            self.state = State.INPUT
        else:
            self.state = State.PAUSED if is_paused else State.READY

    # The line being typed

    def _type(self, text: bytes, is_keyword_key: bool = False) -> None:
        if not self._is_defining:
            self._function_key = None
        question = self.question
        before = self._margin if not question else question.prompt if question.stays else b""
        self._draft = (self._draft + text)[: LONGEST_TYPED_LINE - len(before)]
        self._has_keyword_key |= is_keyword_key
        self._outcome, self.shows_result = Finished(), False
        if question:
            self.readout.answer(question, self._draft)
        else:
            self.readout.typed(before + self._draft)

    def _drop_draft(self) -> None:
        self._draft, self._has_keyword_key, self._function_key = b"", False, None
        self._is_defining = False  # what is typed is the text of `_function_key`

    def _clear(self) -> None:
        if not (question := self.question):
            return self.settle(Finished())
        if self.error:
            self._display.clear()
        self.error = None
        self._drop_draft()
        return self.readout.ask_again(question)

    def _press_enter(self) -> None:
        basic, text, question = self._basic, self._draft, self.question
        try:
            if self._has_keyword_key and _has_token_in_string(text, question):
                raise BasicError(28, "a key has typed a keyword into a string")
            if question:
                return self.settle(prompt.answer(basic, question, text))
            if self._is_defining and self._function_key is not None:
                self.reserve.set_text(self._function_key, tokenise(text))
                return self._show_function_key(self._function_key, may_define=False)
            if tokens := tokenise(text):
                return self._obey(tokens)
        except BasicError as error:
            return self.settle(error)
        if text or not basic.suspended or self._is_broken or self.mode != "RUN":
            return self.settle(Finished())
        basic.resume()
        return self.settle(None)

    def _obey(self, tokens: bytes) -> None:
        mode = self.mode
        if mode == "PRO" and (line := numbered(tokens)):
            self._basic.enter([line])
            self.settle(Listed(line) if line.tokens else Finished())
        elif mode == "RESERVE" and tokens.startswith(b'"'):
            legend, _, rest = tokens[1:].partition(b'"')
            if rest:
                raise BasicError(1, "in RESERVE mode, a string alone is the legend of the function keys")
            self.reserve.legend = legend
            self.settle(Finished())
            self._display.show(legend)
            self._display.printed()
            self.shows_result = True
        else:
            self.settle(prompt.command(self._basic, tokens))

    # The other keys

    def _press_def(self, letter: str) -> None:
        if letter in _DEF_KEYWORDS:
            self._type(token(_DEF_KEYWORDS[letter]), is_keyword_key=True)
        elif self.mode != "RUN":
            self._type(letter.encode())
        else:
            result = self._outcome.value if isinstance(self._outcome, Shown) else None
            self.settle(prompt.start_at_label(self._basic, letter.encode(), self._draft, result))

    def _press_function_key(self, key: int) -> None:
        """There are no cursor keys to rub out an old text, so one that is typed at once takes its place."""
        if self.mode == "RESERVE":
            return self._show_function_key(
                key, afresh=bool(self._ahead and isinstance(self._ahead[0], bytes))
            )
        text, enter, _ = (self.reserve.text(key) or _SIGNS[key : key + 1]).partition(ENTER)
        if text:
            self._type(text, is_keyword_key=True)
        return self._press_enter() if enter else None

    def _show_function_key(self, key: int, may_define: bool = True, afresh: bool = False) -> None:
        self.settle(Finished())
        text = self.reserve.text(key)
        self._function_key, self._is_defining = key, may_define and (afresh or not text)
        if self._is_defining:
            self.readout.typed(self._margin)
        else:
            self._display.show(self._margin + spell(text))

    def _press_for_legend(self, key: Keystroke) -> None:
        """RCL shows the legend and hides it again. SELECT goes on to the next group."""
        if key == "SELECT":
            self.reserve.next_group()
        if key == "SELECT" and self._function_key is not None and not self.readout.shows_legend:
            self._show_function_key(0)
        elif key == "SELECT" or not self.readout.remove_legend():
            self.readout.show_legend(self.reserve.legend)

    @property
    def _margin(self) -> bytes:
        return b"" if self._function_key is None else b"F%d:" % (self._function_key + 1)


def numbered(tokens: bytes) -> Line | None:
    """The program line that these tokens are, if they begin with a line number."""
    digits = re.match(rb"0*([1-9]\d*)", tokens)
    if not digits:
        return None
    if (number := int(digits[1][:6])) >= _OVERFLOWING_NUMBER:
        raise BasicError(30)
    return Line(number, tokens[digits.end() :]) if number <= LAST_LINE_NUMBER else None


def _has_token_in_string(text: bytes, question: Asking | None) -> bool:
    opening = b'"' if question and "$" in question.place.name else b""
    return any(re.search(rb"[\xe0-\xff]", string) for string in (opening + text).split(b'"')[1::2])
