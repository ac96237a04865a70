"""The constants of the format that reading and writing share."""

import math
import struct

SIGNATURE = struct.pack("<BHBiBd", 2, 0x1234, 4, 0x12345678, 8, math.pi) + b"\x7b\x07GAMSGDX"
"""A sample of each type of number after its size, which shows the byte order, and then the format's name."""
VERSION = 7
INDEX_MARK = 19510624
"""Stands before the positions of the file's tables."""
DATA, SYMBOLS, LABELS, TEXTS, ACRONYMS, DOMAINS = "_DATA_", "_SYMB_", "_UEL_", "_SETT_", "_ACRO_", "_DOMS_"

KINDS = ("set", "parameter", "variable", "equation", "alias")
MOST_INDICES = 20
END_OF_RECORDS = 255

COMMON_VALUES: tuple[float | str, ...] = ("UNDF", "NA", "INF", "-INF", "EPS", 0.0, 1.0, -1.0, 0.5, 2.0)
"""Each is stored as one byte, its position here."""
OTHER_VALUE = len(COMMON_VALUES)
"""The byte that is followed by the number itself."""
ACRONYM_UNIT = 1e301
"""An acronym, a word that stands in the place of a number, is stored as a multiple of this."""


def offset_code(lowest: int, highest: int) -> str:
    """The `struct` code of an index's labels, which are stored as offsets from the lowest one's number."""
    span = highest - lowest + 1
    return "B" if 0 < span <= 0xFF else "H" if 0 < span <= 0xFFFF else "i"
