"""The keywords of the PC-1500 and its CE-150, and the two-byte token of each."""

# The order matters: an abbreviation stands for the first keyword that begins that way, so `P.` is PRINT.
_TABLE = """
    AREAD F180  AND F150  ABS F170  ATN F175  ASN F173  ACS F174  ASC F160  ARUN F181
    BEEP F182
    CONT F183  CURSOR F084  CLEAR F187  CLS F088  COS F17E  CHR$ F163  CALL F18A
    DIM F18B  DEGREE F18C  DEG F165  DMS F166  DATA F18D
    END F18E  EXP F178  ERROR F1B4
    FOR F1A5
    GOTO F192  GOSUB F194  GPRINT F09F  GCURSOR F093  GRAD F186
    INPUT F091  IF F196  INT F171  INKEY$ F15C
    LIST F090  LOG F177  LN F176  LET F198  LEN F164  LEFT$ F17A  LOCK F1B5
    MEM F158  MID$ F17B
    NEXT F19A  NOT F16D  NEW F19B
    ON F19C  OR F151  OPN F19D  OFF F19E
    PRINT F097  PI F15D  PEEK# F16E  PEEK F16F  POKE# F1A0  POKE F1A1  POINT F168  PAUSE F1A2
    RUN F1A4  RETURN F199  READ F1A6  RESTORE F1A7  RND F17C  RANDOM F1A8  RIGHT$ F172  RADIAN F1AA  REM F1AB
    STOP F1AC  SQR F16B  SIN F17D  SGN F179  STR$ F161  STATUS F167  STEP F1AD
    THEN F1AE  TAN F17F  TIME F15B  TRON F1AF  TROFF F1B0  TO F1B1
    USING F085  UNLOCK F1B6
    VAL F162
    WAIT F1B3

    CHAIN F0B2  CLOAD F089  CSAVE F095  MERGE F08F  RMT E7A9

    COLOR F0B5  CSIZE E680  GRAPH E681  GLCURSOR E682  LCURSOR E683  LF F0B6  LINE F0B7  LLIST F0B8
    LPRINT F0B9  RLINE F0BA  ROTATE E685  SORGN E684  TAB F0BB  TEST F0BC  TEXT E686
""".split()  # noqa: SIM905 - a table reads better than a list of strings

# Of the serial interface, which is not attached: so the tokeniser does not know them, but files hold them.
_CE158 = """
    BREAK F0B3  COM$ E858  CONSOLE F0B1  DEV$ E857  DTE E884  ERL F053  ERN F052  FEED F0B0  INSTAT E859
    OUTSTAT E880  PROTOCOL E881  RINKEY$ E85A  SETCOM E882  SETDEV E886  SPACE$ F061  TERMINAL E883
    TRANSMIT E885  ZONE F0B4
""".split()  # noqa: SIM905

CODES, CE158 = (
    {name: int(code, 16) for name, code in zip(table[::2], table[1::2], strict=True)}
    for table in (_TABLE, _CE158)
)
CE158_NAMES = {code: name for name, code in CE158.items()}
NAMES = {code: name for name, code in CODES.items()}

FIRST_TOKEN_BYTE = 0xE0  # a byte from here up begins a token


def token(name: str) -> bytes:
    return CODES[name].to_bytes(2)


def is_command(code: int) -> bool:
    """Whether a token ends an expression, as PRINT and TO do. The second byte tells."""
    return code & 0xFF >= 0x80


def is_function(code: int) -> bool:
    """Whether a token takes an argument, as SIN does and PI does not."""
    return 0x60 <= code & 0xFF < 0x80
