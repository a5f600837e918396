"""One endless cassette in memory, for scripts recorded from the emulated firmware."""

from basic.errors import Halt
from pc1500 import Machine
from pc1500.formats.programs.framing import files_in, to_bits


def halves_of(bits):
    """The half-byte of each frame, found without the audio."""
    halves, at = bytearray(), bits.find("0")
    while at >= 0:
        halves.append(int(bits[at + 1 : at + 5][::-1], 2))
        at = bits.find("0", at + 5)
    return halves


class Deck:
    def __init__(self):
        self.halves, self.next, self.rolling = bytearray(), 0, False

    def files(self):
        return list(files_in(bytes(self.halves)))

    def record(self, file):
        if not self.rolling:
            self.next, self.rolling = len(self.files()), True
        self.halves += halves_of(to_bits(file))

    def play(self, kind, name):
        files, self.rolling = list(enumerate(self.files())), False
        for index, file in files[self.next :] + files[: self.next]:
            if file.kind == kind and name in (b"", file.name):
                self.next = index + 1
                return file
        raise Halt("not on the tape")


def replay(program, keys):
    """The display after each key, and each file recorded. `<BAD>n` spoils the nth frame from the end."""
    deck, shown = Deck(), []
    machine = Machine(recorder=deck)
    machine.enter(program)
    for key in keys:
        if key.startswith("<BAD>"):
            deck.halves[-int(key[5:])] ^= 1
        else:
            machine.type(key)
            shown.append(machine.display.text)
    return {"lcd": shown, "tape": described(deck.files())}


def described(files):
    return [
        [file.kind, file.name.decode(), file.start, file.entry, file.data.hex()]
        for file in files
        if file.data
    ]
