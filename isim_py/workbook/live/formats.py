"""Styles, in few calls, and number formats in the separators that this Excel expects."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from isim_py.workbook.live.native import channels
from isim_py.workbook.live.ranges import cell, cells, rectangles
from isim_py.workbook.plan import Area, Style

if TYPE_CHECKING:
    import xlwings

_RULE = "808080"


@dataclass(frozen=True)
class Notation:
    decimal: str = "."
    thousands: str = ","
    general: str = "General"

    @classmethod
    def found_on(cls, sheet: xlwings.Sheet) -> Notation:
        """Tried out on an empty sheet, since it depends on Excel's settings, the system's, and the way in."""
        probe = cell(sheet, 0, 0)
        general = probe.number_format
        try:
            probe.formula = "=FIXED(1234)"
            separators = re.fullmatch(r"1(\D?)234(\D)00", str(probe.raw_value))
            if not separators:
                raise ValueError("Excel did not write out a number")
            if separators.groups() == (",", ".") or _takes_points(sheet):
                return cls(general=general)
            return cls(separators[2], separators[1], general)
        finally:
            sheet.clear()

    def spelt(self, number_format: str) -> str:
        local = {".": self.decimal, ",": self.thousands, "General": self.general}
        return re.sub(r'"[^"]*"|\\.|[.,]|General', lambda found: local.get(found[0], found[0]), number_format)


def _takes_points(sheet: xlwings.Sheet) -> bool:
    try:
        cell(sheet, 1, 0).number_format = "#,##0.00"
    except Exception:
        return False
    cell(sheet, 2, 0).formula = '=CELL("format",A2)'
    return cell(sheet, 2, 0).raw_value in (",2", ".2")


def paint(sheet: xlwings.Sheet, styles: Sequence[tuple[Area, Style]], notation: Notation) -> None:
    for aspect, value, area in strokes(styles):
        target = cells(sheet, area)
        match aspect:
            case "bold" | "italic" | "size":
                setattr(target.font, aspect, value)
            case "colour":
                target.font.color = channels(value)
            case "fill":
                target.color = channels(value)
            case "number_format":
                target.number_format = notation.spelt(value)
            case "align":
                target.horizontal_alignment = value
            case "wrap":
                target.wrap_text = value
            case "rule_above":
                sides = ["edge_top", "inside_horizontal"] if area.bottom > area.top else ["edge_top"]
                target.borders.set(sides, line_style="continuous", weight="thin", color=channels(_RULE))
    # The cells beside a wrapped one line up with its first line.
    wrapped = {(row, 0) for area, style in styles if style.wrap for row in range(area.top, area.bottom + 1)}
    for area in rectangles(wrapped):
        cells(sheet, area._replace(right=max(styled.right for styled, _ in styles))).vertical_alignment = "top"


def strokes(styles: Sequence[tuple[Area, Style]]) -> Iterator[tuple[str, Any, Area]]:
    """What is left when the styles are laid over one another on a blank sheet: each aspect, in rectangles."""
    for aspect in Style._fields:
        layers = [(area, value) for area, style in styles if (value := getattr(style, aspect)) is not None]
        # Only the edges matter, however many cells lie between them.
        rows = sorted({edge for area, _ in layers for edge in (area.top, area.bottom + 1)})
        columns = sorted({edge for area, _ in layers for edge in (area.left, area.right + 1)})
        row_at, column_at = ({edge: index for index, edge in enumerate(edges)} for edges in (rows, columns))
        patches: dict[tuple[int, int], Any] = {}
        for area, value in layers:
            down = range(row_at[area.top], row_at[area.bottom + 1])
            across = range(column_at[area.left], column_at[area.right + 1])
            patches |= dict.fromkeys(itertools.product(down, across), value)
        for value in filter(None, dict.fromkeys(patches.values())):
            for top, left, bottom, right in rectangles(place for place in patches if patches[place] == value):
                yield aspect, value, Area(rows[top], columns[left], rows[bottom + 1] - 1, columns[right + 1] - 1)
