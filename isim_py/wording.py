"""Small pieces of the messages that users read."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable


def did_you_mean(label: str, known: Iterable[str], otherwise: str) -> str:
    """A remedy for an unknown label."""
    spellings = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(label.casefold(), spellings, n=1)
    return f'did you mean "{spellings[close[0]]}"? If not, {otherwise}' if close else otherwise


def listed(items: Iterable[str], most: int = 6, last: str = "and") -> str:
    """`a, b and c`, or `a, b and 7 more`."""
    names = list(dict.fromkeys(items))
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def plain_title(title: str) -> str:
    """`crops` for `Activity - crops`, as ISIM's datasets describe their accounts."""
    return re.sub(r"^(?:activity|commodity|factor|institution) ?[-–:] +(?=\S)", "", title, flags=re.IGNORECASE)


def year_spans(years: Iterable[str]) -> str:
    """`2018-2020, 2025`."""
    numbers = sorted({int(year) for year in years})
    starts = [year for year in numbers if year - 1 not in numbers]
    ends = [year for year in numbers if year + 1 not in numbers]
    return ", ".join(f"{start}-{end}" if end > start else str(start) for start, end in zip(starts, ends, strict=True))
