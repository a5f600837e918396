"""The LH5801's instructions, in the notation of Sharp's manual.

Each row gives an instruction, its opcode and the cycles that it takes.

    R       X, Y or U, which add 00, 10 or 20 to the opcode; RL and RH are the low and the high byte
    (R)     the byte of memory that R points at
    (ab)    the byte at the address that follows the opcode
    #       before either of those: in the second address space, where the input/output chips are
    i, ab   a byte, or two, after the opcode
    +i, -i  a branch forwards or backwards by so many bytes; one that is taken costs more
"""

from collections.abc import Iterator
from typing import NamedTuple

_SHEET = """
Loading and storing
    LDA RL      04  5     LDA RH      84  5     LDA (R)     05  6     LDA (ab)    A5 12
    STA RL      0A  5     STA RH      08  5     STA (R)     0E  6     STA (ab)    AE 12
    LDI RL,i    4A  6     LDI RH,i    48  6     LDI A,i     B5  6     LDI S,ab    AA 12
    LIN R       45  6     LDE R       47  6     SIN R       41  6     SDE R       43  6
    LDX R     FD08 11     LDX S     FD48 11     LDX P     FD58 11
    STX R     FD4A 11     STX S     FD4E 11     STX P     FD5E 11
    PSH R     FD88 14     PSH A     FDC8 11     POP R     FD0A 15     POP A     FD8A 12
    ATT       FDEC  9     TTA       FDAA  9     TIN         F5  7

Adding and subtracting
    ADC RL      02  6     ADC RH      82  6     ADC (R)     03  7     ADC (ab)    A3 13
    SBC RL      00  6     SBC RH      80  6     SBC (R)     01  7     SBC (ab)    A1 13
    ADI A,i     B3  7     ADI (R),i   4F 13     ADI (ab),i  EF 19     SBI A,i     B1  7
    INC A       DD  5     INC RL      40  5     INC RH    FD40  9     INC R       44  5
    DEC A       DF  5     DEC RL      42  5     DEC RH    FD42  9     DEC R       46  5
    DCA (R)     8C 15     DCS (R)     0C 13     ADR R     FDCA 11

Comparing
    CPA RL      06  6     CPA RH      86  6     CPA (R)     07  7     CPA (ab)    A7 13
    CPI RL,i    4E  7     CPI RH,i    4C  7     CPI A,i     B7  7     CIN         F7  7
    BIT (R)     0F  7     BIT (ab)    AF 13
    BII A,i     BF  7     BII (R),i   4D 10     BII (ab),i  ED 16

Bits and digits
    AND (R)     09  7     AND (ab)    A9 13     ORA (R)     0B  7     ORA (ab)    AB 13
    EOR (R)     0D  7     EOR (ab)    AD 13     EAI i       BD  7
    ANI A,i     B9  7     ANI (R),i   49 13     ANI (ab),i  E9 19
    ORI A,i     BB  7     ORI (R),i   4B 13     ORI (ab),i  EB 19
    ROL         DB  8     ROR         D1  9     SHL         D9  6     SHR         D5  9
    DRL (X)     D7 12     DRR (X)     D3 12     AEX         F1  6

Jumping. A branch is named after its flag (Carry, Half-carry, Zero or oVerflow) being Set or Reset.
    JMP ab      BA 12     BCH +i      8E  8     BCH -i      9E  9     LOP UL,-i   88  8
    BCR +i      81  8     BCS +i      83  8     BCR -i      91  8     BCS -i      93  8
    BHR +i      85  8     BHS +i      87  8     BHR -i      95  8     BHS -i      97  8
    BZR +i      89  8     BZS +i      8B  8     BZR -i      99  8     BZS -i      9B  8
    BVR +i      8D  8     BVS +i      8F  8     BVR -i      9D  8     BVS -i      9F  8

Calling. Those that begin with V take the address from a table of vectors at FF00.
    SJP ab      BE 19     RTN         9A 11     RTI         8A 14     VMJ i       CD 20
    VCR i       C1  8     VCS i       C3  8     VHR i       C5  8     VHS i       C7  8
    VZR i       C9  8     VZS i       CB  8     VVS i       CF  8

Flags, pins and the timer
    SEC         FB  4     REC         F9  4     SIE       FD81  8     RIE       FDBE  8
    SPU         E1  4     RPU         E3  4     SPV         A8  4     RPV         B8  4
    SDP       FDC1  8     RDP       FDC0  8     ITA       FDBA  9     ATP       FDCC  9
    AM0       FDCE  9     AM1       FDDE  9     CDV       FD8E  8
    HLT       FDB1  9     OFF       FD4C  8     NOP         38  5

Not in the manual, but the firmware runs into it in STR$
    NOP         72  5
"""

PREFIX = 0xFD  # the first byte of a two-byte opcode
_COLUMN = 22
_PORT_CYCLES = 4  # more, for the form with #
_VECTORS, _VECTOR_CYCLES = range(0xC0, 0xF8, 2), 17  # VEJ has a one-byte opcode for each


class Form(NamedTuple):
    mnemonic: str
    operands: tuple[str, ...]
    cycles: int


def _rows() -> Iterator[tuple[int, str, int]]:
    for row in _SHEET.splitlines():
        for at in range(4, len(row), _COLUMN) if row.startswith(" ") else ():
            text, opcode, cycles = row[at : at + _COLUMN].rsplit(maxsplit=2)
            yield int(opcode, 16), text, int(cycles)
    for vector in _VECTORS:
        yield vector, f"VEJ {vector:02X}", _VECTOR_CYCLES


def _forms() -> Iterator[tuple[int, Form]]:
    for opcode, text, cycles in _rows():
        mnemonic, _, operands = text.partition(" ")
        for index, register in enumerate("XYU" if "R" in operands else "X"):
            code, named = opcode + 0x10 * index, operands.replace("R", register)
            yield code, Form(mnemonic, tuple(filter(None, named.split(","))), cycles)
            if "(" in named:
                yield PREFIX << 8 | code, Form(mnemonic, tuple(f"#{named}".split(",")), cycles + _PORT_CYCLES)


FORMS = dict(_forms())
