import copy
import pickle

import pytest

from pc1500.notice import Cure, Level, Notice, Place, as_argument, caution, warn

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
