"""Native charts on an open sheet."""

from __future__ import annotations

import contextlib
import math
from typing import TYPE_CHECKING

from isim_py.workbook.live.formats import Notation
from isim_py.workbook.live.native import Native, channels
from isim_py.workbook.live.ranges import cells, entry, put
from isim_py.workbook.live.state import attempt
from isim_py.workbook.plan import Area, Chart, Content, Link, Sheet

if TYPE_CHECKING:
    import xlwings

_KINDS = {"line": "line", "column": "column_clustered", "bar": "bar_clustered", "stacked column": "column_stacked"}
_POINTS_A_PIXEL = 0.75
_USUAL_ROW_POINTS = 15
_LONGEST_CAPTION = 255


def add_chart(sheet: xlwings.Sheet, plan: Sheet, chart: Chart, notation: Notation, native: Native) -> None:
    """Leaves no chart behind if it fails."""
    width, height = (pixels * _POINTS_A_PIXEL for pixels in chart.size)
    # Plans leave room in rows of the usual height. With a smaller font, a chart of full size would cover what follows.
    room = cells(sheet, Area(*chart.at, chart.at[0] + math.ceil(height / _USUAL_ROW_POINTS) - 1, chart.at[1]))
    drawn = sheet.charts.add(width=width, height=min(height, room.height), anchor=room)
    try:
        _plot(sheet, drawn, plan, chart)
        drawn.title = _caption(chart.title) or None
        if chart.has_legend:
            drawn.legend.position = "bottom"
        else:
            drawn.legend.visible = False
        if chart.offset:
            drawn.left += chart.offset * _POINTS_A_PIXEL
        drawn.value_axis.set(
            title=_caption(chart.value_title) or None, number_format=notation.spelt(chart.number_format)
        )
        if chart.kind == "bar":  # Bars read from the top down, like their table.
            drawn.category_axis.set(reverse_order=True)
        attempt(native.keep_labels_low, drawn.category_axis)
    except Exception:
        attempt(drawn.delete)
        raise


def _plot(sheet: xlwings.Sheet, drawn: xlwings.Chart, plan: Sheet, chart: Chart) -> None:
    """Excel is given the numbers alone. Left to find the labels, it would plot a row of years as a series."""
    source = chart.source
    values = source._replace(top=source.top + 1, left=source.left + 1)
    if chart.series_in == "rows":
        categories = values._replace(top=source.top, bottom=source.top)
        names = [(row, source.left) for row in range(values.top, values.bottom + 1)]
    else:
        categories = values._replace(left=source.left, right=source.left)
        names = [(source.top, column) for column in range(values.left, values.right + 1)]
    with contextlib.ExitStack() as undo:
        # If the first cell is blank, Excel takes the first row and column for labels, and so shifts every year.
        if entry(_content(plan, values.top, values.left)) == "":
            undo.callback(put, sheet, values.top, values.left, [[""]])
            put(sheet, values.top, values.left, [[0.0]])
        drawn.set_source_data(cells(sheet, values), plot_by=chart.series_in)
    # A line through one point would be invisible.
    is_point = chart.kind == "line" and categories[:2] == categories[2:]
    drawn.chart_type = "line_markers" if is_point else _KINDS[chart.kind]
    series = list(drawn.series)
    if len(series) != len(names):
        raise ValueError(f"Excel found {len(series)} series where there are {len(names)}")
    drawn.set_x_axis_values(cells(sheet, categories))
    part = "line_color" if chart.kind == "line" else "fill_color"
    for index, (one, place) in enumerate(zip(series, names, strict=True)):
        colour = {part: channels(chart.colours[index])} if index < len(chart.colours) else {}
        one.set(name=_caption(_label(plan, *place)) or " ", **colour)


def _content(plan: Sheet, row: int, column: int) -> Content:
    return plan.rows[row][column] if row < len(plan.rows) and column < len(plan.rows[row]) else None


def _label(plan: Sheet, row: int, column: int) -> str:
    value = _content(plan, row, column)
    return value.text if isinstance(value, Link) else "" if value is None else str(value)


def _caption(text: str) -> str:
    """Excel would take a leading equals sign for a formula, and shows an apostrophe here."""
    return (f" {text}" if text.startswith("=") else text)[:_LONGEST_CAPTION]
