"""The name under which `basic.numbers.functions` was released."""

from basic.numbers.functions import *  # noqa: F403
from basic.numbers.functions import __all__ as __all__
