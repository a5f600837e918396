"""The terminal's keyboard, a key at a time. A key is a character, or a name such as `enter` or `alt-a`."""

import codecs
import os
import re
import select
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_KEY = re.compile(r"(?s)\x1b\[\[?[0-9;]*[@-~]|\x1bO[@-~]|\x1b[A-Za-z1-6 =]|\r\n|.")
_UNFINISHED = re.compile(r"\x1b(\[\[?[0-9;]{0,9}|O)?\Z")
_ESCAPE_SECONDS = 0.03  # an Esc with nothing after it for so long is the key itself
_SEQUENCES = {
    "enter": "\r \n \r\n",
    "tab": "\t",
    "backspace": "\x7f \b",
    "escape": "\x1b",
    "up": "\x1b[A \x1bOA",
    "down": "\x1b[B \x1bOB",
    "right": "\x1b[C \x1bOC",
    "left": "\x1b[D \x1bOD",
    "home": "\x1b[H \x1bOH \x1b[1~ \x1b[7~ \x01",
    "end": "\x1b[F \x1bOF \x1b[4~ \x1b[8~ \x05",
    "delete": "\x1b[3~",
    "page-up": "\x1b[5~",
    "page-down": "\x1b[6~",
    "f1": "\x1bOP \x1b[11~ \x1b[[A",
    "f2": "\x1bOQ \x1b[12~ \x1b[[B",
    "f3": "\x1bOR \x1b[13~ \x1b[[C",
    "f4": "\x1bOS \x1b[14~ \x1b[[D",
    "f5": "\x1b[15~ \x1b[[E",
    "f6": "\x1b[17~",
    "f7": "\x1b[18~",
    "f8": "\x1b[19~",
    "shift-tab": "\x1b[Z",
}
_NAMES = {chr(code): f"ctrl-{chr(code + 96)}" for code in range(1, 27)} | {
    sequence: name for name, sequences in _SEQUENCES.items() for sequence in sequences.split(" ")
}


def split_keys(text: str) -> list[str]:
    """The keys in what a terminal has sent, less those that mean nothing here."""
    keys = []
    for sent in _KEY.findall(text):
        if sent in _NAMES or sent.isprintable():
            keys.append(_NAMES.get(sent, sent))
        elif len(sent) == 2:
            keys.append(f"alt-{sent[1].lower()}")
    return keys


class KeyReader:
    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def read(self, seconds: float) -> list[str]:
        """The keys that come within so long. Raises EOFError if the terminal has gone."""
        text = self._text(seconds)
        while _UNFINISHED.search(text) and (more := self._text(_ESCAPE_SECONDS)):
            text += more
        return split_keys(text)

    def _text(self, seconds: float) -> str:
        if not select.select([self._descriptor], [], [], seconds)[0]:
            return ""
        with suppress(OSError):
            if data := os.read(self._descriptor, 4096):
                return self._decoder.decode(data)
        raise EOFError


@contextmanager
def key_by_key(descriptor: int, signals: bool) -> Iterator[None]:
    """No echo and no waiting for Enter. Without `signals`, Ctrl-C and Ctrl-Z are keys like any other."""
    import signal
    import termios

    def leave(number: int, _: object) -> None:
        raise SystemExit(128 + number)  # so that everything is put back on the way out

    usual, mode = termios.tcgetattr(descriptor), termios.tcgetattr(descriptor)
    mode[0] &= ~termios.IXON
    mode[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | (0 if signals else termios.ISIG))
    mode[6][termios.VMIN], mode[6][termios.VTIME] = 1, 0
    on_quit = signal.signal(signal.SIGQUIT, leave)
    try:
        termios.tcsetattr(descriptor, termios.TCSANOW, mode)
        yield
    finally:
        with suppress(termios.error):  # the terminal may have gone
            termios.tcsetattr(descriptor, termios.TCSANOW, usual)
        signal.signal(signal.SIGQUIT, on_quit)
