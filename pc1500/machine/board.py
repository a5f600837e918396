"""The models: their memories and their ROMs."""

from pc1500.machine.models import MEMORIES as MEMORIES

# The published PEEKs by which programs tell the ROM versions apart.
ROMS = {"a03": {0xC443: 59, 0xC5BD: 129, 0xE2B9: 56}, "a04": {0xC443: 59, 0xC5BD: 74, 0xE2B9: 56}}
