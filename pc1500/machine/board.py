"""The models: their memories and their ROMs."""

# User RAM with no module, and with the CE-151, CE-155 and CE-161.
MEMORIES = {
    "2K": range(0x4000, 0x4800),
    "4K": range(0x4000, 0x5800),
    "8K": range(0x3800, 0x6000),
    "16K": range(0x0000, 0x4800),
}
# The published PEEKs by which programs tell the ROM versions apart.
ROMS = {"a03": {0xC443: 59, 0xC5BD: 129, 0xE2B9: 56}, "a04": {0xC443: 59, 0xC5BD: 74, 0xE2B9: 56}}
