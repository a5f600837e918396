"""The CE-150 as its firmware meets it: two stepping motors, a magnet that lowers the pen, and a sensor."""

from pc1500.tape import Point

# The coils that are on at each of the eight half steps of one turn.
_PHASES = {
    coils: phase
    for phase, coils in enumerate((0b1001, 0b1000, 0b1100, 0b0100, 0b0110, 0b0010, 0b0011, 0b0001))
}
_LEFT_STOP, _LEVER = -90, -32  # in half steps. Each trip from the lever to the stop knocks the pen holder
_KNOCKS_PER_PEN, _PENS = 3, 4


class Motor:
    def __init__(self) -> None:
        self._phase = 0

    def turn(self, coils: int) -> int:
        """The half steps by which the rotor follows these coils. It cannot jump more than two."""
        ahead = (_PHASES.get(coils, self._phase) - self._phase) % 8
        if 2 < ahead < 6:
            return 0
        self._phase += ahead
        return ahead if ahead <= 2 else ahead - 8


class Mechanism:
    def __init__(self) -> None:
        self.paths: list[tuple[int, list[Point]]] = []  # each with its pen
        self.is_lettering = False  # the strokes of letters are not kept: they are Sharp's font
        self._carriage, self._roller = Motor(), Motor()
        self._x = self._y = self._knocks = 0
        self._origin = 0, 0
        self._is_down = self._has_passed_lever = False

    @property
    def position(self) -> Point:
        """In whole steps, from where the tape was begun."""
        return (self._x - self._origin[0]) // 2, (self._y - self._origin[1]) // 2

    @property
    def pen(self) -> int:
        return self._knocks // _KNOCKS_PER_PEN % _PENS

    @property
    def senses_first_pen(self) -> bool:
        return self._x == _LEFT_STOP and self._knocks % (_KNOCKS_PER_PEN * _PENS) == 0

    def begin_tape(self) -> None:
        self._origin, self.paths = (self._x, self._y), []

    def drive(self, coils: int) -> None:
        across, up = self._carriage.turn(coils & 0xF), self._roller.turn(coils >> 4)
        self._has_passed_lever |= self._x > _LEVER >= self._x + across
        self._x, self._y = max(self._x + across, _LEFT_STOP), self._y + up
        if self._x == _LEFT_STOP and self._has_passed_lever:
            self._knocks, self._has_passed_lever = self._knocks + 1, False
        if self._is_down and not self.is_lettering and self.paths:
            _extend(self.paths[-1][1], self.position)

    def lift(self) -> None:
        self._is_down = False

    def lower(self) -> None:
        if not self._is_down and not self.is_lettering:
            self.paths.append((self.pen, [self.position]))
        self._is_down = True


def _extend(path: list[Point], point: Point) -> None:
    """A step that carries straight on only moves the end of the path."""
    (x, y), (x1, y1), (x0, y0) = point, path[-1], path[-2 if len(path) > 1 else -1]
    is_in_line = (x - x1) * (y1 - y0) == (y - y1) * (x1 - x0)
    if is_in_line and (x - x1) * (x1 - x0) + (y - y1) * (y1 - y0) > 0:
        path[-1] = point
    elif point != path[-1]:
        path.append(point)
