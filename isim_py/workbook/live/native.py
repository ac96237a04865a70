"""All that xlwings has no public call for, in the words of COM (Windows) and of AppleScript (macOS).

Also what it does only with side effects, or in many calls.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import xlwings

    from isim_py.workbook.plan import Printing

_NO_COLOUR = -4142
_LABELS_LOW = -4134
_KINDS_OF_SUBTOTAL = 12
_PORTRAIT, _LANDSCAPE = 1, 2
_MANY_PAGES = 999


def hexadecimal(rgb: tuple[int, ...] | None) -> str:
    return bytes(rgb).hex().upper() if rgb else ""


def channels(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour))


class Windows:
    def activate(self, book: xlwings.Book, sheet: xlwings.Sheet) -> None:
        """xlwings would also put Excel over the window in front, which can leave it always on top."""
        book.api.Activate()
        sheet.api.Activate()

    def set_formulas(self, cells: xlwings.Range, formulas: Any) -> None:
        """xlwings would first measure the range, in some forty calls."""
        cells.api.Formula = formulas

    def unrounded(self, cells: xlwings.Range) -> Any:
        return cells.api.Value2

    def hide(self, book: xlwings.Book, name: xlwings.Name) -> None:
        name.api.Visible = False

    def tab_colour(self, sheet: xlwings.Sheet) -> str:
        colour = sheet.api.Tab.Color
        return "" if colour is False else hexadecimal(tuple(int(colour).to_bytes(3, "little")))

    def colour_tab(self, sheet: xlwings.Sheet, colour: str) -> None:
        if colour:
            sheet.api.Tab.Color = int.from_bytes(bytes.fromhex(colour), "little")
        else:
            sheet.api.Tab.ColorIndex = _NO_COLOUR

    def theme(self, owner: xlwings.Range | xlwings.Sheet, part: str) -> tuple[int, float] | None:
        """The theme colour and tint of a cell's `Interior` or a sheet's `Tab`, numbered as in the file."""
        paint = getattr(owner.api, part)
        return (number - 1, paint.TintAndShade) if (number := paint.ThemeColor) > 0 else None

    def set_theme(self, owner: xlwings.Range | xlwings.Sheet, part: str, number: int, tint: float) -> None:
        paint = getattr(owner.api, part)
        paint.ThemeColor = number + 1
        paint.TintAndShade = tint

    def freeze(self, book: xlwings.Book, rows: int, columns: int) -> None:
        """Of the sheet in view."""
        window = book.api.Windows(1)
        window.FreezePanes = False
        window.ScrollRow = window.ScrollColumn = 1
        window.SplitRow, window.SplitColumn = rows, columns
        if rows or columns:
            window.FreezePanes = True

    def set_up_page(self, sheet: xlwings.Sheet, area: str, page: Printing) -> None:
        setup, app = sheet.api.PageSetup, sheet.api.Application
        app.PrintCommunication = False  # Or else each setting waits for the printer.
        try:
            setup.PrintArea, setup.Orientation = area, _PORTRAIT if page.is_portrait else _LANDSCAPE
            setup.Zoom, setup.FitToPagesWide = False, page.pages_wide
            setup.FitToPagesTall = 1 if page.is_one_page else False
        finally:
            app.PrintCommunication = True

    def keep_labels_low(self, axis: xlwings.main.ChartAxis) -> None:
        axis.api.TickLabelPosition = _LABELS_LOW

    def choose(self, field: xlwings.main.PivotField, item: str) -> None:
        field.api.CurrentPage = item

    def drop_subtotals(self, field: xlwings.main.PivotField) -> None:
        field.api.Subtotals = (False,) * _KINDS_OF_SUBTOTAL


class Mac:
    def activate(self, book: xlwings.Book, sheet: xlwings.Sheet) -> None:
        """xlwings would go through System Events, which needs a permission of its own."""
        book.api.activate_object()
        sheet.api.activate_object()

    def set_formulas(self, cells: xlwings.Range, formulas: Any) -> None:
        cells.api.formula.set(formulas)

    def unrounded(self, cells: xlwings.Range) -> Any:
        return cells.api.value2.get()

    def hide(self, book: xlwings.Book, name: xlwings.Name) -> None:
        """Here a name has no `api` of its own."""
        book.api.named_items[name.name].visible.set(False)

    def tab_colour(self, sheet: xlwings.Sheet) -> str:
        tab = sheet.api.sheet_tab
        return "" if tab.color_index.get() == _keyword("color_index_none") else hexadecimal(tab.color.get())

    def colour_tab(self, sheet: xlwings.Sheet, colour: str) -> None:
        if colour:
            sheet.api.sheet_tab.color.set(channels(colour))
        else:
            sheet.api.sheet_tab.color_index.set(_keyword("color_index_none"))

    def theme(self, owner: xlwings.Range | xlwings.Sheet, part: str) -> tuple[int, float] | None:
        return None

    def set_theme(self, owner: xlwings.Range | xlwings.Sheet, part: str, number: int, tint: float) -> None:
        raise NotImplementedError("theme colours are not set on macOS")

    def freeze(self, book: xlwings.Book, rows: int, columns: int) -> None:
        window = book.api.windows[1]
        window.freeze_panes.set(False)
        window.scroll_row.set(1)
        window.scroll_column.set(1)
        window.split_row.set(rows)
        window.split_column.set(columns)
        if rows or columns:
            window.freeze_panes.set(True)

    def set_up_page(self, sheet: xlwings.Sheet, area: str, page: Printing) -> None:
        setup = sheet.api.page_setup_object
        setup.print_area.set(area)
        setup.page_orientation.set(_keyword("portrait" if page.is_portrait else "landscape"))
        setup.zoom.set(False)
        setup.fit_to_pages_tall.set(1 if page.is_one_page else _MANY_PAGES)
        setup.fit_to_pages_wide.set(page.pages_wide)

    def keep_labels_low(self, axis: xlwings.main.ChartAxis) -> None:
        axis.api.tick_label_position.set(_keyword("tick_label_position_low"))

    def choose(self, field: xlwings.main.PivotField, item: str) -> None:
        field.api.current_page.set(item)

    def drop_subtotals(self, field: xlwings.main.PivotField) -> None:
        field.api.set_subtotals(subtotal_index=_keyword("subtotal_automatic"), value=False)


def _keyword(name: str) -> Any:
    from appscript import k

    return getattr(k, name)


Native = Windows | Mac


def native_for(app: xlwings.App) -> Native:
    return Mac() if app.hwnd is None else Windows()
