import pytest

from pc1500.gravity import edition, original, read_copy, restore


@pytest.fixture(scope="session")
def restored(paper):
    return original(restore(read_copy(paper).image).image)


@pytest.fixture(params=["edition", "original"])
def program(request):
    """Each of the two BASIC programs; the original only where the paper is at hand."""
    return edition() if request.param == "edition" else request.getfixturevalue("restored")
