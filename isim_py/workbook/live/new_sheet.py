"""Fills empty sheets from their plans: first the values, then all that may fail without harming them."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from isim_py.language import tr
from isim_py.workbook.live.charts import add_chart
from isim_py.workbook.live.contents import Contents
from isim_py.workbook.live.formats import Notation, paint
from isim_py.workbook.live.ranges import address, cells, entry, put, rectangles
from isim_py.workbook.live.state import attempt, reason
from isim_py.workbook.ownership import quoted
from isim_py.workbook.plan import Area, Link, LongTable, Sheet, Style

if TYPE_CHECKING:
    import xlwings

_LINK = Style(colour="0563C1")
_LONGEST_LITERAL = 120  # Half of Excel's limit, since quotes are doubled.
_LONGEST_LINK_TEXT = 255
_WIDEST = 255


class SheetWriter:
    def __init__(self, contents: Contents, problems: list[str]) -> None:
        self._contents, self._problems = contents, problems
        self._notation: Notation | None = None

    def write(self, plans: Sequence[Sheet], *, gridlines: bool) -> None:
        if plans and self._notation is None:
            self._notation = Notation()
            with self._optional(tr("the decimal separator could not be found, so numbers may look odd")):
                self._notation = Notation.found_on(self._contents.sheet(plans[0].name))
        for plan in plans:
            _write_values(self._contents.sheet(plan.name), plan)
        tables = {plan.name: plan.table for plan in plans if plan.table}
        for plan in plans:
            self._finish(plan, tables, self._notation or Notation())
            self._set_view(plan, gridlines)

    def _finish(self, plan: Sheet, tables: Mapping[str, LongTable], notation: Notation) -> None:
        sheet, native = self._contents.sheet(plan.name), self._contents.native
        links = {(r, c): one for r, row in enumerate(plan.rows) for c, one in enumerate(row) if isinstance(one, Link)}
        with self._optional(tr("the links of sheet '{sheet}' could not be made", sheet=plan.name)):
            for area in rectangles(links):
                rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
                formulas = [[_hyperlink(links[row, column]) for column in columns] for row in rows]
                native.set_formulas(cells(sheet, area), formulas)
        if plan.pivot and len(tables[plan.pivot.source].values):
            from isim_py.workbook.live.pivot import add_pivot, add_pivot_chart

            source = plan.pivot.source
            with self._optional(
                tr("the pivot table could not be made, but its numbers are on sheet '{source}'", source=source)
            ):
                records = self._contents.sheet(source)
                self._problems += add_pivot(sheet, plan.pivot, records, tables[source], notation, native)
                if plan.pivot.chart:
                    with self._optional(tr("the pivot chart could not be drawn")):
                        add_pivot_chart(sheet, plan.pivot.chart)
        with self._optional(tr("sheet '{sheet}' could not be formatted", sheet=plan.name)):
            _set_widths(sheet, plan.widths)
            paint(sheet, [*((area, _LINK) for area in rectangles(links)), *_styles(plan)], notation)
        for chart in plan.charts:
            with self._optional(
                tr(
                    "the chart '{chart}' could not be drawn, but its numbers are on '{sheet}'",
                    chart=chart.title,
                    sheet=plan.name,
                )
            ):
                add_chart(sheet, plan, chart, notation, native)

    def _set_view(self, plan: Sheet, gridlines: bool) -> None:
        sheet, native = self._contents.sheet(plan.name), self._contents.native
        for row, height in plan.heights.items():
            attempt(setattr, cells(sheet, Area(row, 0, row, 0)), "row_height", height)
        attempt(native.colour_tab, sheet, plan.tab_colour or "")
        if page := plan.printing:  # Without a printer, Excel refuses this.
            attempt(native.set_up_page, sheet, address(page.area), page)
        if attempt(native.activate, self._contents.book, sheet):
            attempt(setattr, sheet, "show_gridlines", gridlines)
            attempt(native.freeze, self._contents.book, *(plan.freeze or (0, 0)))

    @contextlib.contextmanager
    def _optional(self, problem: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._problems.append(f"{problem} ({reason(error)})")


def _write_values(sheet: xlwings.Sheet, plan: Sheet) -> None:
    if plan.table:
        from isim_py.workbook.live.pivot import write_table

        write_table(sheet, plan.table)
    elif width := max(map(len, plan.rows), default=0):
        put(sheet, 0, 0, [[*map(entry, row), *[""] * (width - len(row))] for row in plan.rows])


def _styles(plan: Sheet) -> Sequence[tuple[Area, Style]]:
    """The records of a long table all look like the first."""
    if not plan.table:
        return plan.styles
    last = max(len(plan.table.values), 1)
    return [(area._replace(bottom=last if area.bottom else 0), style) for area, style in plan.styles if area.top <= 1]


def _set_widths(sheet: xlwings.Sheet, widths: Sequence[float]) -> None:
    left = 0
    for width, same in itertools.groupby(widths):
        right = left + len(list(same)) - 1
        cells(sheet, Area(0, left, 0, right)).column_width = min(width, _WIDEST)
        left = right + 1


def _hyperlink(link: Link) -> str:
    book = f"[{link.file}]" if link.file else "#"
    target = f"{book}{quoted(link.sheet)}!{address(Area(link.row, link.column, link.row, link.column))}"
    if len(link.text) > _LONGEST_LINK_TEXT:
        return str(entry(link.text))
    return f"=HYPERLINK({_literal(target)},{_literal(link.text)})"


def _literal(text: str) -> str:
    pieces = (text[start : start + _LONGEST_LITERAL] for start in range(0, len(text) or 1, _LONGEST_LITERAL))
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
