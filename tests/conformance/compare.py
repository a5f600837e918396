"""Compare a record with the firmware's. Strokes are compared as ink, to within two steps."""

from itertools import pairwise

NEAR = [(dx, dy) for dx in range(-2, 3) for dy in range(-2, 3) if abs(dx) + abs(dy) <= 2]


def ink(strokes):
    dots = set()
    for colour, *flat in strokes:
        points = list(zip(flat[::2], flat[1::2], strict=True))
        for (x0, y0), (x1, y1) in pairwise([points[0], *points]):
            length = max(abs(x1 - x0), abs(y1 - y0), 1)
            along = (step / length for step in range(length + 1))
            dots |= {(colour, round(x0 + (x1 - x0) * t), round(y0 + (y1 - y0) * t)) for t in along}
    return dots


def stray_ink(dots, others):
    return {
        (c, x, y) for c, x, y in dots - others if not any((c, x + dx, y + dy) in others for dx, dy in NEAR)
    }


def differing_fields(expected, record):
    def agrees(field):
        if field != "strokes" or field not in record:
            return record.get(field) == expected[field]
        want, got = ink(expected[field]), ink(record[field])
        return not stray_ink(want, got) and not stray_ink(got, want)

    return {
        field: (expected[field], record.get(field, record.get("stuck")))
        for field in expected
        if not agrees(field)
    }
