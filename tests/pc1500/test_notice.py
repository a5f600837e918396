import copy
import pickle

import pytest

from pc1500.notice import Cure, InputError, Level, Notice, Place, as_argument, as_notice, caution, warn

DOUBT = caution("no system", "crs", Place("day.csv", 3), 0.25, Cure("give {} to name it", "dem_unit"))


def test_each_face_words_the_cure():
    assert DOUBT.worded() == "day.csv:3: no system; give --dem-unit to name it"
    assert DOUBT.worded(as_argument) == "day.csv:3: no system; give dem_unit= to name it"
    assert DOUBT.worded(lambda setting: None) == "day.csv:3: no system"


def test_it_is_the_sentence_that_released_callers_received():
    assert DOUBT == "warning: day.csv:3: no system; give --dem-unit to name it"
    assert Notice("read as UTC") == "read as UTC"
    assert Notice("no NEXT", Level.ERROR, place=Place(line=20)) == "line 20: no NEXT"


def test_a_copy_keeps_the_fields():
    for twin in copy.deepcopy(DOUBT), pickle.loads(pickle.dumps(DOUBT)):
        assert (twin, vars(twin)) == (DOUBT, vars(DOUBT))


def test_by_default_python_is_warned_in_its_own_terms():
    with pytest.warns(UserWarning, match="^warning: day.csv:3: no system; give dem_unit= to name it$"):
        warn(DOUBT)


def test_a_cure_with_several_settings_and_a_value():
    notice = caution("which?", "tide", cure=Cure("give {} or {}", ("tide=add", "port_only")))
    assert notice.in_prose() == "Caution: which?; give --tide add or --port-only."
    assert notice.worded(as_argument) == "which?; give tide=add or port_only="
    assert notice.worded({"tide": "Tide"}.get) == "which?"


def test_a_refusal_has_a_notice_for_other_faces():
    error = InputError("no zone", "day.csv", 3, cure=Cure("give {}", "crs"))
    assert (str(error), error.cause) == ("day.csv:3: no zone; give --crs", "no zone; give --crs")
    assert error.notice.worded({"crs": "a system"}.get) == "day.csv:3: no zone; give a system"


def test_a_stored_sentence_keeps_its_level():
    assert [as_notice(text).is_caution for text in ("warning: a", "a")] == [True, False]
