"""A program that is in the middle of a CALL."""

from basic.state.stops import Stop

IN_ROUTINE = -1  # as a position's offset: what runs next is `State.routine`, a few more instructions


class KeyWanted(Stop):
    """Machine code waits for a key, and leaves the display as it is."""
