"""The owner's own ROM images, run on our processor: a check that shares no BASIC with `basic/`.

`images.py` finds them, `board.py` and `mechanism.py` are the hardware that they need, and `firmware.py`
presses the keys and watches. Nothing else in the project needs the images.
"""

from pc1500.firmware.firmware import MAX_SECONDS, Firmware
from pc1500.firmware.images import Images

__all__ = ["MAX_SECONDS", "Firmware", "Images"]
