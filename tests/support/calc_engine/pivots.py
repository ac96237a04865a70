"""Pivot tables. Excel puts the filters above the cell that it is given, and Calc from that cell down."""

from xlwings import base_classes

from tests.support.calc_engine import native
from tests.support.calc_engine.cells import Range
from tests.support.calc_engine.office import enum

_TABLE_WITHOUT_FILTERS = 1


class PivotTables(base_classes.PivotTables):
    def __init__(self, sheet):
        self._sheet, self._tables = sheet, sheet._sheet.DataPilotTables

    parent = property(lambda self: self._sheet)

    def __call__(self, key):
        return PivotTable(self._sheet, self._tables.ElementNames[key - 1] if isinstance(key, int) else key)

    def __iter__(self):
        return (PivotTable(self._sheet, name) for name in self._tables.ElementNames)

    def __len__(self):
        return self._tables.Count

    def add(self, source, destination, name=None):
        if len(self):
            raise NotImplementedError("On macOS, only the first pivot table on a sheet can be created")
        plan = self._tables.createDataPilotDescriptor()
        plan.setSourceRange(source._cells.RangeAddress)
        plan.ShowFilterButton = False
        name = name or f"PivotTable{self._sheet.index}"
        self._tables.insertNewByName(name, destination._cells.getCellByPosition(0, 0).CellAddress, plan)
        return PivotTable(self._sheet, name)


def _flag(name):
    return property(lambda self: getattr(self._table, name), lambda self, value: setattr(self._table, name, value))


class PivotTable(base_classes.PivotTable):
    def __init__(self, sheet, name):
        self._sheet, self._name, self._chosen = sheet, name, {}

    @property
    def _table(self):
        return self._sheet._sheet.DataPilotTables.getByName(self._name)

    name = property(lambda self: self._name)
    parent = property(lambda self: self._sheet)
    rows = property(lambda self: PivotFields(self, "ROW"))
    columns = property(lambda self: PivotFields(self, "COLUMN"))
    filters = property(lambda self: PivotFields(self, "PAGE"))
    values = property(lambda self: PivotValueFields(self))
    show_row_grand_totals, show_column_grand_totals = _flag("RowGrand"), _flag("ColumnGrand")
    range = property(lambda self: Range.at(self._sheet, self._table.getOutputRangeByType(_TABLE_WITHOUT_FILTERS)))

    def _lay_out(self, value):
        if value != "tabular":
            raise NotImplementedError("Calc has only the tabular layout")

    layout = property(None, _lay_out)

    def _rebuild(self, moved=None, to="HIDDEN"):
        """From a fresh plan: Calc redraws a placed table for each change, and can crash when a filter is moved."""
        tables, old, corner = self._sheet._sheet.DataPilotTables, self._table, self.range
        axes = {"PAGE": old.PageFields, "ROW": old.RowFields, "COLUMN": old.ColumnFields, "DATA": old.DataFields}
        fields = [(one.Name, axis) for axis, on in axes.items() for one in on if one.Name not in ("Data", moved)]
        fields += [(moved, to)] if to != "HIDDEN" else []
        plan = tables.createDataPilotDescriptor()
        plan.setSourceRange(old.SourceRange)
        plan.ShowFilterButton, plan.RowGrand, plan.ColumnGrand = False, old.RowGrand, old.ColumnGrand
        for name, axis in fields:
            field = plan.DataPilotFields.getByName(name)
            field.Orientation = enum("sheet.DataPilotFieldOrientation", axis)
            if axis == "DATA":
                field.Function = enum("sheet.GeneralFunction", "SUM")
            # Calc ignores SelectedPage, and filters by which items are hidden.
            for item in field.Items if axis == "PAGE" and name in self._chosen else ():
                item.IsHidden = item.Name != self._chosen[name]
        filters = sum(axis == "PAGE" for _, axis in fields)
        top = self._sheet.range((corner.row - filters - bool(filters), corner.column))
        self.delete()
        tables.insertNewByName(self._name, top._cells.getCellByPosition(0, 0).CellAddress, plan)

    def refresh(self):
        self._table.refresh()

    def delete(self):
        self._sheet._sheet.DataPilotTables.removeByName(self._name)


class PivotFields(base_classes.PivotFields):
    def __init__(self, pivot, orientation):
        self._pivot, self._orientation = pivot, orientation

    def __call__(self, key):
        return PivotField(self._pivot, key)

    def add(self, name):
        self._pivot._rebuild(name, self._orientation)
        return PivotField(self._pivot, name)


class PivotField(base_classes.PivotField):
    def __init__(self, pivot, name):
        self._pivot, self._name = pivot, name

    @property
    def _field(self):
        return self._pivot._table.DataPilotFields.getByName(self._name)

    api = property(lambda self: native.of_field(self))
    name = property(lambda self: self._name)

    def remove(self):
        self._pivot._rebuild(self._name)


class PivotValueFields(base_classes.PivotValueFields):
    def __init__(self, pivot):
        self._pivot = pivot

    def add(self, field, function=None, name=None, number_format=None):
        """Calc takes the number format from the source, so the one given is only checked."""
        self._pivot._sheet.book._format_key(number_format or "0")
        if function not in (None, "sum"):
            raise NotImplementedError(function)
        return PivotFields(self._pivot, "DATA").add(field)
