"""Where the machine keeps its own state. Programs PEEK and POKE these; a word is high byte first."""

SYSTEM_RAM = range(0x7600, 0x7C00)

GROUP = 0x764E  # three of its bits choose the function keys' group
MODE = 0x764F  # the display's annunciators, which are also the settings themselves
RUN_MODE, PRO_MODE, RESERVE_MODE, ANGLE_BITS = 0x40, 0x20, 0x10, 0x07
ANGLES = {"DEGREE": 3, "RADIAN": 4, "GRAD": 6}

OWN_CHARACTERS = 0x785D  # 0 or &80 to use them, and then the page of their dots
MODULE_PROGRAM = 0x7861
RAM_FIRST_PAGE = 0x7863
RAM_END_PAGE = 0x7864
PROGRAM_START = 0x7865
PROGRAM_END = 0x7867  # the address of the closing FF
EDITED_PROGRAM = 0x7869  # the start of the last program merged, which alone can be edited
BEEP_OFF = 0x786B  # bit 0
WAIT_KIND = 0x7871
WAIT_FOR_ENTER, WAIT_TIMED, WAIT_NEVER = 0, 2, 3
WAIT_TICKS = 0x7872
CURSOR_KEPT = 0x7874  # bit 0: the next PRINT carries on at the cursor
CURSOR = 0x7875  # a column of dots
DISPLAY_SETTINGS = range(WAIT_KIND, 0x787F)  # WAIT, the cursor, and nine bytes that are cleared with them
TRACING = 0x788D
FOR_POINTER = 0x7890
GOSUB_POINTER = 0x7891
MASK = 0x7895  # four bytes
VARIABLES_START = 0x7899
ERROR_NUMBER = 0x789B
CURRENT_LINE = 0x789C
CURRENT_PROGRAM = 0x789E
PREVIOUS_LINE = 0x78A2
FOUND_LINE = 0x78A6  # three words: the address of its first token, its number, and the start of its program
ERROR_LINE = 0x78B4
ERROR_HANDLER = 0x78B8  # pointers.py explains this word and the next
DATA_POINTER = 0x78BE
UNLOCKED = 0x79FF
RANDOM_SEED = 0x7B00  # eight bytes

NUMBERS = 0x7900  # A to Z, eight bytes each
STRING_BLOCKS = {"ABCD": 0x78C0, "EFGHIJKLMNO": 0x7650, "PQRSTUVWXYZ": 0x7750}  # sixteen bytes each

# What reset leaves, where it is not zero. Besides the above: the other annunciators, no katakana table,
# no program in a ROM module, and the display as OPN's device.
AFTER_RESET = {MODE: RUN_MODE | ANGLES["DEGREE"], UNLOCKED: 0xFF, GROUP: 0x41, 0x79D1: 0x60}
AFTER_RESET |= dict.fromkeys((OWN_CHARACTERS, 0x7860, 0x7861, 0x7862), 0xFF)

RESERVED_BYTES = 0xC5  # at the bottom of user RAM, for a ROM module's header and the RESERVE keys
MODULE_HEADER, RESERVE_SIZE = 8, 188


def reserve_start(ram: bytearray) -> int:
    return (ram[RAM_FIRST_PAGE] << 8) + MODULE_HEADER
