"""Text as Windows, spreadsheets and statistical packages save it."""

from __future__ import annotations

import codecs

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decoded(content: bytes) -> tuple[str, bool]:
    """The text, and whether its encoding was a guess. A wrong guess garbles only letters beyond ASCII."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and 4 * content[:1000].count(0) > len(content[:1000]):
        encoding = "utf-16-le" if content[1:1000:2].count(0) > content[:1000:2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding), False
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace"), True
