"""A native pivot table over the long table, in tabular form.

Its cache holds no records and is filled on opening, as when "Save source data with file" is off in Excel. The cells are
rendered too, for Protected View and for programs that know no pivot tables.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from isim_py.workbook.closed.charts import chart_xml
from isim_py.workbook.closed.contents import Contents
from isim_py.workbook.closed.markup import DECLARATION, MAIN, PlanError, address, escaped
from isim_py.workbook.plan import Area, Chart, Content, LabelColumn, LongTable, Pivot, Sheet, Style

_NAME = "Results"
_VALUES_FIELD = 4294967294
_MOST_SERIES = 255
_NO_COLOUR = "7F7F7F"
_BLANK = "(blank)"
_HEADER = Style(bold=True, fill="DDEBF7")
_LONG_TEXT = 255

Label = str | int


def _identity(label: Label) -> Label:
    """Excel takes items that differ only in letter case for one, and a cache that lists both for damaged."""
    return label.casefold() if isinstance(label, str) else int(label)


@dataclass
class _Field:
    name: str
    items: list[Label]
    codes: NDArray[np.intp]

    @classmethod
    def of(cls, name: str, column: LabelColumn) -> _Field:
        items: list[Label] = []
        positions: dict[Label, int] = {}
        recoded = np.zeros(len(column.labels), dtype=np.intp)
        for code in np.flatnonzero(np.bincount(column.codes)).tolist():
            label = column.labels[code]
            recoded[code] = positions.setdefault(_identity(label), len(items))
            if recoded[code] == len(items):
                items.append(label if isinstance(label, str) else int(label))
        return cls(name, items, recoded[column.codes])

    def find(self, wanted: str) -> int:
        for index, item in enumerate(self.items):
            if str(item).casefold() == str(wanted).casefold():
                return index
        raise PlanError(f"the pivot's filter {self.name} has no item {wanted!r}")

    def caption(self, item: int) -> Label:
        return _BLANK if self.items[item] == "" else self.items[item]

    def cache_xml(self) -> str:
        texts = [item for item in self.items if isinstance(item, str) and item]
        numbers = [item for item in self.items if isinstance(item, int)]
        has_blank = "" in self.items
        facts = [
            (not texts and not has_blank, 'containsSemiMixedTypes="0"'),
            (not texts and not numbers, 'containsNonDate="0"'),
            (not texts, 'containsString="0"'),
            (has_blank, 'containsBlank="1"'),
            (texts and numbers, 'containsMixedTypes="1"'),
            (numbers, 'containsNumber="1" containsInteger="1"'),
            (numbers, f'minValue="{min(numbers, default=0)}" maxValue="{max(numbers, default=0)}"'),
            (True, f'count="{len(self.items)}"'),
            (any(len(text) > _LONG_TEXT for text in texts), 'longText="1"'),
        ]
        items = "".join(
            f'<n v="{item}"/>' if isinstance(item, int) else f'<s v="{escaped(item)}"/>' if item else "<m/>"
            for item in self.items
        )
        shared = f"<sharedItems {' '.join(text for holds, text in facts if holds)}>{items}</sharedItems>"
        return f'<cacheField name="{escaped(self.name)}" numFmtId="0">{shared}</cacheField>'


class PivotTable:
    def __init__(self, pivot: Pivot, table: LongTable) -> None:
        used = [*pivot.rows, *pivot.columns, *pivot.filters]
        headers = {name.casefold() for name in table.fields}
        if len(set(used) & set(table.labels)) != len(used) or len(headers) <= len(table.columns) + len(table.more):
            raise PlanError("a pivot's fields must be distinct columns of its table")
        if pivot.chart and (len(pivot.rows), len(pivot.columns)) != (1, 1):
            raise PlanError("a pivot chart needs one row field and one column field")
        self._pivot, self._table = pivot, table
        self._fields = {name: _Field.of(name, column) for name, column in table.labels.items()}
        self._chosen = {name: self._fields[name].find(item) for name, item in pivot.filters.items()}
        shown = np.ones(len(table.values), dtype=bool)
        for name, item in self._chosen.items():
            shown &= self._fields[name].codes == item
        self._row_keys, rows = self._lines(pivot.rows, shown)
        self._column_keys, columns = self._lines(pivot.columns, shown)
        values = table.values[shown]
        known = ~np.isnan(values)
        self._sums = np.full((len(self._row_keys), len(self._column_keys)), np.nan)
        self._sums[rows[known], columns[known]] = 0
        np.add.at(self._sums, (rows[known], columns[known]), values[known])
        self._caption = f"Sum of {table.value_name}"
        top, left = pivot.at[0] + (len(pivot.filters) + 1 if pivot.filters else 0), pivot.at[1]
        self._first_row = top + 1 + len(pivot.columns)
        self._first_column = left + (len(pivot.rows) or bool(pivot.columns))
        height, width = (max(size, 1) for size in self._sums.shape)
        self._area = Area(top, left, self._first_row + height - 1, self._first_column + width - 1)

    def _lines(self, names: Sequence[str], shown: NDArray[np.bool_]) -> tuple[list[list[int]], NDArray[np.intp]]:
        """The items of each row or column of the table, and the one to which each shown record belongs."""
        if not names:
            return [[]], np.zeros(int(shown.sum()), dtype=np.intp)
        codes = np.column_stack([self._fields[name].codes[shown] for name in names])
        keys, lines = np.unique(codes, axis=0, return_inverse=True)
        return keys.tolist(), lines.ravel()

    def cells(self) -> dict[tuple[int, int], Content]:
        pivot, (top, left, _, _) = self._pivot, self._area
        cells: dict[tuple[int, int], Content] = {}
        for row, (name, item) in enumerate(self._chosen.items(), pivot.at[0]):
            cells[row, left], cells[row, left + 1] = name, self._fields[name].caption(item)
        if not pivot.columns:
            cells[top, self._first_column] = self._caption
        else:
            cells[top if pivot.rows else self._first_row, left] = self._caption
        cells |= {(self._first_row - 1, column): name for column, name in enumerate(pivot.rows, left)}
        cells |= {(top, column): name for column, name in enumerate(pivot.columns, self._first_column)}
        for line, depth, caption in self._captions(pivot.rows, self._row_keys):
            cells[self._first_row + line, left + depth] = caption
        for line, depth, caption in self._captions(pivot.columns, self._column_keys):
            cells[top + 1 + depth, self._first_column + line] = caption
        for row, sums in enumerate(self._sums.tolist(), self._first_row):
            cells |= {(row, column): value for column, value in enumerate(sums, self._first_column)}
        return cells

    def _captions(self, names: Sequence[str], keys: list[list[int]]) -> list[tuple[int, int, Label]]:
        return [
            (line, depth, self._fields[names[depth]].caption(key[depth]))
            for line, (key, repeated) in enumerate(zip(keys, _repeats(keys), strict=True))
            for depth in range(repeated, len(names))
        ]

    @property
    def _has_chart(self) -> bool:
        return bool(self._pivot.chart and self._sums.size and len(self._column_keys) <= _MOST_SERIES)

    def charts(self, sheet: str) -> list[tuple[Chart, str]]:
        """The pivot chart, if there is one, with its XML."""
        if not (self._has_chart and (wanted := self._pivot.chart)):
            return []
        cells, source = self.cells(), self._area._replace(top=self._first_row - 1)
        rows = [[cells.get((row, column)) for column in range(source.right + 1)] for row in range(source.bottom + 1)]
        colours = [wanted.colours.get(str(name), _NO_COLOUR) for name in rows[source.top][source.left + 1 :]]
        (top, left), count = self._pivot.at, len(self._chosen)
        title = Area(top, left + 1, top + count - 1, left + 1) if wanted.is_titled else None
        chart = Chart(
            wanted.kind, "", source, "columns", wanted.at, colours=colours, size=wanted.size, title_cells=title
        )
        return [(chart, chart_xml(Sheet(sheet, rows), chart, _NAME))]

    def _chart_formats(self) -> str:
        """Ties each column to the chart's format of the same number."""
        if not self._has_chart:
            return ""
        field = list(self._table.fields).index(self._pivot.columns[0])
        reference = '<reference field="{}" count="1" selected="0"><x v="{}"/></reference>'.format
        formats = [
            f'<chartFormat chart="0" format="{number}" series="1"><pivotArea type="data" outline="0" fieldPosition="0">'
            f"{_counted('references', [reference(_VALUES_FIELD, 0), reference(field, item)])}</pivotArea></chartFormat>"
            for number, (item,) in enumerate(self._column_keys)
        ]
        return _counted("chartFormats", formats)

    def styles(self) -> list[tuple[Area, Style]]:
        top, left, bottom, right = self._area
        return [
            (Area(self._pivot.at[0], left, top - 2, left + 1), Style(fill=_HEADER.fill, align="left")),
            (Area(top, left, self._first_row - 1, right), _HEADER),
            (Area(self._first_row, self._first_column, bottom, right), Style(number_format=self._pivot.number_format)),
        ]

    def add_to(self, contents: Contents, sheet_part: str, number_format: int) -> None:
        package = contents.package
        cache = package.create(
            "xl/pivotCache/pivotCacheDefinition{}.xml", "spreadsheetml.pivotCacheDefinition", self._cache_xml()
        )
        xml = self._table_xml(contents.add_pivot_cache(cache), number_format)
        part = package.create("xl/pivotTables/pivotTable{}.xml", "spreadsheetml.pivotTable", xml)
        package.relate(part, "pivotCacheDefinition", cache)
        package.relate(sheet_part, "pivotTable", part)

    def _cache_xml(self) -> str:
        fields = [
            self._fields[name].cache_xml() if isinstance(column, LabelColumn) else _numbers_xml(name, column)
            for name, column in self._table.fields.items()
        ]
        area = "A1:" + address(len(self._table.values), len(fields) - 1)
        return (
            f'{DECLARATION}<pivotCacheDefinition xmlns="{MAIN}" saveData="0" refreshOnLoad="1" missingItemsLimit="0"'
            ' createdVersion="6" refreshedVersion="6" minRefreshableVersion="3" recordCount="0">'
            f'<cacheSource type="worksheet"><worksheetSource ref="{area}" sheet="{escaped(self._pivot.source)}"/>'
            f"</cacheSource>{_counted('cacheFields', fields)}</pivotCacheDefinition>"
        )

    def _table_xml(self, cache: int, number_format: int) -> str:
        pivot, (top, left, bottom, right) = self._pivot, self._area
        index = {name: position for position, name in enumerate(self._table.fields)}
        values = index[self._table.value_name]
        pages = [f'<pageField fld="{index[name]}" item="{item}" hier="-1"/>' for name, item in self._chosen.items()]
        page_counts = f' rowPageCount="{len(pages)}" colPageCount="1"' if pages else ""
        charted = ' chartFormat="1"' if self._has_chart else ""
        axes = "".join(
            _counted(f"{axis}Fields", [f'<field x="{index[name]}"/>' for name in names])
            + _counted(f"{axis}Items", _line_items(keys))
            for axis, names, keys in (("row", pivot.rows, self._row_keys), ("col", pivot.columns, self._column_keys))
        )
        return (
            f'{DECLARATION}<pivotTableDefinition xmlns="{MAIN}" name="{_NAME}" cacheId="{cache}" applyNumberFormats="0"'
            ' applyBorderFormats="0" applyFontFormats="0" applyPatternFormats="0" applyAlignmentFormats="0"'
            ' applyWidthHeightFormats="1" dataCaption="Values" updatedVersion="6" minRefreshableVersion="3"'
            ' showDrill="0" rowGrandTotals="0" colGrandTotals="0" itemPrintTitles="1" createdVersion="6" indent="0"'
            f' compact="0" compactData="0" multipleFieldFilters="0"{charted}>'
            f'<location ref="{address(top, left)}:{address(bottom, right)}" firstHeaderRow="1"'
            f' firstDataRow="{self._first_row - top}" firstDataCol="{self._first_column - left}"{page_counts}/>'
            f"{_counted('pivotFields', [*map(self._field_xml, index)])}"
            f"{axes}{_counted('pageFields', pages)}"
            f'<dataFields count="1"><dataField name="{escaped(self._caption)}" fld="{values}" baseField="0"'
            f' baseItem="0" numFmtId="{number_format}"/></dataFields>{self._chart_formats()}'
            '<pivotTableStyleInfo name="PivotStyleLight16" showRowHeaders="1" showColHeaders="1" showRowStripes="0"'
            ' showColStripes="0" showLastColumn="1"/></pivotTableDefinition>'
        )

    def _field_xml(self, name: str) -> str:
        if (field := self._fields.get(name)) is None:
            shown = ' dataField="1"' * (name == self._table.value_name)
            return f'<pivotField{shown} compact="0" outline="0" showAll="0" defaultSubtotal="0"/>'
        axes = {"axisRow": self._pivot.rows, "axisCol": self._pivot.columns, "axisPage": list(self._chosen)}
        axis = "".join(f' axis="{axis}"' for axis, names in axes.items() if field.name in names)
        items = _counted("items", [f'<item x="{item}"/>' for item in range(len(field.items))])
        return f'<pivotField{axis} compact="0" outline="0" showAll="0" defaultSubtotal="0">{items}</pivotField>'


def _numbers_xml(name: str, values: NDArray[np.float64]) -> str:
    kinds = ""
    if np.isfinite(values).all():
        kinds = ' containsSemiMixedTypes="0" containsString="0" containsNumber="1"'
        kinds += f' minValue="{float(values.min())}" maxValue="{float(values.max())}"'
    return f'<cacheField name="{escaped(name)}" numFmtId="0"><sharedItems{kinds}/></cacheField>'


def _repeats(keys: list[list[int]]) -> list[int]:
    """How many leading items each key shares with the one before it."""
    return [
        next(depth for depth, item in enumerate(key) if item != keys[line - 1][depth]) if line else 0
        for line, key in enumerate(keys)
    ]


def _line_items(keys: list[list[int]]) -> list[str]:
    return [
        (f'<i r="{repeated}">' if repeated else "<i>") + "".join(f'<x v="{item}"/>' for item in key[repeated:]) + "</i>"
        for key, repeated in zip(keys, _repeats(keys), strict=True)
    ]


def _counted(tag: str, elements: Sequence[str]) -> str:
    return f'<{tag} count="{len(elements)}">{"".join(elements)}</{tag}>' if elements else ""
