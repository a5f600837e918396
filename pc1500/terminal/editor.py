"""The line that is being typed, and the lines typed before it."""

MOST_CHARACTERS = 2000
MOST_LINES = 1000


class Editor:
    def __init__(self) -> None:
        self.text, self.cursor = "", 0
        self._history: list[str] = []
        self._back = 0  # how many lines back in the history
        self._draft = ""  # what was being typed before that

    def set(self, text: str, cursor: int | None = None) -> None:
        self.text = text[:MOST_CHARACTERS]
        self.cursor = len(self.text) if cursor is None else max(0, min(cursor, len(self.text)))

    def take(self) -> str:
        """Enter: hand the line over, and remember it."""
        line, self._back = self.text, 0
        if line.strip() and self._history[-1:] != [line]:
            self._history = [*self._history[1 - MOST_LINES :], line]
        self.set("")
        return line

    def press(self, key: str) -> None:
        at = self.cursor
        before, after = self.text[:at], self.text[at:]
        stem = before[: before.rstrip().rfind(" ") + 1]
        edits = {
            "left": (self.text, at - 1),
            "right": (self.text, at + 1),
            "home": (self.text, 0),
            "end": (self.text, None),
            "backspace": (before[:-1] + after, at - 1),
            "delete": (before + after[1:], at),
            "ctrl-u": (after, 0),
            "ctrl-k": (before, at),
            "ctrl-w": (stem + after, len(stem)),
        }
        if len(key) == 1:
            self.set(before + key + after, at + 1)
        elif key in edits:
            self.set(*edits[key])
        elif key in ("up", "down"):
            self._recall(self._back + (1 if key == "up" else -1))

    def _recall(self, back: int) -> None:
        if not self._back:
            self._draft = self.text
        self._back = max(0, min(back, len(self._history)))
        self.set(self._history[-self._back] if self._back else self._draft)
