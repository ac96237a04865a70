"""The long table, and a native pivot table over it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from isim_py.language import tr
from isim_py.workbook.live.formats import Notation
from isim_py.workbook.live.native import Native, channels
from isim_py.workbook.live.ranges import area_of, cell, cells, entry, put
from isim_py.workbook.live.state import attempt
from isim_py.workbook.plan import Area, LabelColumn, LongTable, Pivot, PivotChart

if TYPE_CHECKING:
    import xlwings

_POINTS_A_PIXEL = 0.75


def write_table(sheet: xlwings.Sheet, table: LongTable) -> None:
    columns = [
        np.array([entry(label) for label in column.labels], dtype=object)[column.codes].tolist()
        if isinstance(column, LabelColumn)
        else [value if math.isfinite(value) else entry(value) for value in column.tolist()]
        for column in table.fields.values()
    ]
    put(sheet, 0, 0, [[*map(entry, table.fields)], *map(list, zip(*columns, strict=True))])


def add_pivot(
    sheet: xlwings.Sheet, pivot: Pivot, source: xlwings.Sheet, table: LongTable, notation: Notation, native: Native
) -> list[str]:
    """Returns what the user should know. Leaves no pivot table behind if it fails."""
    problems = []
    records = cells(source, Area(0, 0, len(table.values), len(table.fields) - 1))
    corner = cell(sheet, pivot.at[0] + (len(pivot.filters) + 1 if pivot.filters else 0), pivot.at[1])
    try:
        made = sheet.pivot_tables.add(records, corner)
        filters = {name: made.filters.add(name) for name in pivot.filters}
        fields = [*map(made.rows.add, pivot.rows), *map(made.columns.add, pivot.columns)]
        made.values.add(table.value_name, function="sum", number_format=notation.spelt(pivot.number_format))
        is_chosen = all(attempt(native.choose, filters[name], item) for name, item in pivot.filters.items())
        if filters and not (is_chosen and _adds_up(sheet, made, pivot, table)):
            # Open filters would add up unlike things, and show the sum as if it meant something.
            for name in pivot.rows:
                made.rows[name].remove()
            fields = [*map(made.rows.add, [*pivot.filters, *pivot.rows]), *fields[len(pivot.rows) :]]
            problems.append(tr("the filters of the pivot table could not be set, so it lists every item in its rows"))
        made.layout = "tabular"
        made.show_row_grand_totals = made.show_column_grand_totals = False
        if len(fields) > bool(pivot.rows) + bool(pivot.columns):
            for field in fields:
                attempt(native.drop_subtotals, field)
    except Exception:
        attempt(remove_pivots, sheet)
        raise
    return problems


def add_pivot_chart(sheet: xlwings.Sheet, chart: PivotChart) -> None:
    """Excel makes a pivot chart of any chart whose source is a pivot table. Leaves no chart behind if it fails."""
    source = sheet.pivot_tables[0].range
    width, height = (pixels * _POINTS_A_PIXEL for pixels in chart.size)
    drawn = sheet.charts.add(width=width, height=height, anchor=cell(sheet, *chart.at))
    try:
        drawn.set_source_data(source)
        drawn.chart_type = "line" if chart.kind == "line" else "column_clustered"
    except Exception:
        attempt(drawn.delete)
        raise
    attempt(_colour_series, drawn, chart)


def _colour_series(drawn: xlwings.Chart, chart: PivotChart) -> None:
    """By name, since Excel sorts the columns of a pivot table."""
    part = "line_color" if chart.kind == "line" else "fill_color"
    for series in drawn.series:
        if series.name in chart.colours:
            series.set(**{part: channels(chart.colours[series.name])})


def remove_pivots(sheet: xlwings.Sheet) -> None:
    for pivot in reversed(list(sheet.pivot_tables)):
        pivot.delete()


def _adds_up(sheet: xlwings.Sheet, made: xlwings.main.PivotTable, pivot: Pivot, table: LongTable) -> bool:
    """Whether the grand total is that of the records which the filters should let through."""
    shown = np.ones(len(table.values), dtype=bool)
    for name, item in pivot.filters.items():
        column = table.labels[name]
        shown &= np.array([str(label).casefold() == item.casefold() for label in column.labels])[column.codes]
    made.show_row_grand_totals = made.show_column_grand_totals = True
    total = cell(sheet, *area_of(made.range.address)[2:]).raw_value
    values = table.values[shown]
    return isinstance(total, float) and abs(total - np.nansum(values)) <= 1e-9 * np.nansum(np.abs(values))
