"""Finds the examples on the manual's pages. docs/dev/testing.md says how to write one."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PAGES = ["README.md", "samples/README.md", *sorted(p.relative_to(ROOT).as_posix() for p in ROOT.glob("docs/**/*.md"))]

_BLOCK = re.compile(
    r"^```(?P<language>\w*)\n(?P<code>(?s:.*?))^```"
    r"|^<!-- given: (?P<given>.*) -->"
    r"|(?<=\n\n)(?P<commands>(?: {4}.*\n)+)"
    r"|^(?P<table>(?:\|.*\n)+)",
    re.MULTILINE,
)
_CAPTION = re.compile(r"the\s+(new\s+)?sheet\s+`([^`]+)`\s+of\s+`([^`]+)`:(?: -->)?\s*\Z")


class Command(NamedTuple):
    line: str


class Code(NamedTuple):
    language: str
    source: str


class Table(NamedTuple):
    headings: list[str]
    rows: list[list[str]]
    is_new: bool = False
    sheet: str = ""
    """Where the page says to type it. Empty if it does not."""
    book: str = ""


def text_of(page):
    return (ROOT / page).read_text("utf-8")


def blocks(text):
    for found in _BLOCK.finditer(text):
        if found["code"]:
            yield Code(found["language"], found["code"])
        elif found["table"]:
            headings, _, *rows = (
                [cell.strip(" `") for cell in line[1:-1].split("|")] for line in found["table"].splitlines()
            )
            caption = _CAPTION.search(text, max(found.start() - 200, 0), found.start())
            yield Table(headings, rows, *((bool(caption[1]), caption[2], caption[3]) if caption else ()))
        else:
            for line in (found["given"] or found["commands"]).splitlines():
                yield from (Command(part.strip()) for part in line.split("&&"))


def commands_in_sentences(text):
    return [" ".join(found.split()) for found in re.findall(r"`((?:isim|python -m)\s[^`]+)`", text)]


def anchors(text):
    """As GitHub makes them from headings."""
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", text)}
