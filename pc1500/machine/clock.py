"""The clock behind TIME. It runs on the machine's own estimated time, so that runs repeat exactly."""

from collections.abc import Callable

_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)  # the chip knows no year, so no leap day


class Clock:
    def __init__(self, seconds: Callable[[], float], seed: int | None = None) -> None:
        self.is_running = True
        self.seed, self.draws = seed, 0
        self.readings = 0
        self.on_read: Callable[[str], object] | None = None
        self._seconds = seconds
        self._digits, self._set_at = "0101000000", 0.0

    def set(self, digits: str) -> None:
        self._digits, self._set_at = digits, self._seconds()

    def chance(self) -> bytes:
        """Twelve packed digits for RANDOM. A second alone has only 32 ways to stir it."""
        if not self.seed:
            return b""
        from random import Random

        self.draws += 1
        return bytes.fromhex(f"{int(Random(f'{self.seed} {self.draws}').random() * 10**12):012}")

    def read(self) -> str:
        self.readings += 1
        if self.on_read:
            self.on_read(self.digits)
        return self.digits

    @property
    def digits(self) -> str:
        elapsed = int(self._seconds() - self._set_at) if self.is_running else 0
        if not elapsed:
            return self._digits
        month, day, hour, minute, second = (int(self._digits[at : at + 2]) for at in range(0, 10, 2))
        carry, second = divmod(second + elapsed, 60)
        carry, minute = divmod(minute + carry, 60)
        carry, hour = divmod(hour + carry, 24)
        day += carry
        while carry and day > _DAYS[month - 1]:
            month, day = month % 12 + 1, day - _DAYS[month - 1]
        return f"{month:02}{day:02}{hour:02}{minute:02}{second:02}"
