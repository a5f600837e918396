"""The routes inside the Web Worker, where there is no NumPy."""

from pc1500.web import library
from pc1500.web.material import carried
from pc1500.web.routes import Reply, Routes, refusal

NEEDS_NUMPY = "This needs NumPy, which a static site does not have. `pc1500 serve` has it."

_material = carried()
_routes = Routes(library.catalogue(None, _material.studies), _material)


def answer(path: str, body: bytes, name: str) -> Reply:
    try:
        return _routes.answer(path, body, name)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != "numpy":
            raise
        return refusal(422, NEEDS_NUMPY)
