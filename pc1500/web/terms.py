"""The page's words for the settings that a notice's cure names."""

from pc1500.notice import Notice, Place

_CONTROLS = {"memory": "Machine → Module", "model": "Machine → Model", "rom": "Machine → ROM"}
_CONTROLS |= {"g_start": "the first base", "g_end": "the last base"}
_CONTROLS |= {
    name: f"a line in the book's file that sets {name}" for name in ("crs", "utc_offset", "density")
}


def as_control(setting: str) -> str | None:
    """None for a setting that the page does not have, so that its cure is left out."""
    return _CONTROLS.get(setting)


def without_place(notice: Notice) -> str:
    """The text and the cure, for where the page points at the place itself."""
    return notice.changed(place=Place()).worded(as_control)
