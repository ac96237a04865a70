"""Charts on a sheet."""

import uuid

from xlwings import base_classes

from tests.support.calc_engine import native
from tests.support.calc_engine.office import enum, packed, struct

_HUNDREDTHS_OF_MM_A_POINT = 2540 / 72


class Charts(base_classes.Charts):
    def __init__(self, sheet):
        self._sheet, self._charts = sheet, sheet._sheet.Charts

    parent = property(lambda self: self._sheet)

    def __call__(self, key):
        return Chart(self._sheet, self._charts.ElementNames[key - 1] if isinstance(key, int) else key)

    def __iter__(self):
        return (Chart(self._sheet, name) for name in self._charts.ElementNames)

    def __len__(self):
        return self._charts.Count

    def add(
        self, left, top, width, height, chart_type=None, source=None, plot_by=None, name=None, anchor=None, style=0
    ):
        x, y, width, height = (round(points * _HUNDREDTHS_OF_MM_A_POINT) for points in (left, top, width, height))
        if anchor:
            x, y = anchor.impl._cells.Position.X, anchor.impl._cells.Position.Y
        name = name or f"Chart {uuid.uuid4().hex[:8]}"
        frame = struct("awt.Rectangle", X=x, Y=y, Width=width, Height=height)
        # Calc makes no diagram without a range.
        self._charts.addNewByName(name, frame, (self._sheet.range("A1:B2")._cells.RangeAddress,), False, False)
        chart = Chart(self._sheet, name)
        if source:
            chart.set_source_data(source, plot_by)
        if chart_type:
            chart.chart_type = chart_type
        return chart


class Chart(base_classes.Chart):
    def __init__(self, sheet, name):
        self._sheet, self._name = sheet, name
        self._chart = sheet._sheet.Charts.getByName(name).EmbeddedObject

    name = property(lambda self: self._name)
    legend = property(lambda self: ChartLegend(self._chart))
    category_axis = property(lambda self: ChartAxis(self, "X"))
    value_axis = property(lambda self: ChartAxis(self, "Y"))

    @property
    def _system(self):
        return self._chart.FirstDiagram.CoordinateSystems[0]

    @property
    def series(self):
        return [ChartSeries(self, one) for kind in self._system.ChartTypes for one in kind.DataSeries]

    def set_source_data(self, rng, plot_by=None):
        """Like Excel, it takes a first row or column for labels if there is text in it, or if their corner is blank.

        The series are made one by one, since Calc hangs when it has to find them in a single row.
        """
        rows = rng._plain_values()
        top = int(all(isinstance(value, str) for value in rows[0]) and any(rows[0]))
        left = int(all(isinstance(row[0], str) for row in rows) and any(row[0] for row in rows))
        if rows[0][0] == "":
            top, left = int(len(rows) > 1), int(len(rows[0]) > 1)
        bottom, right = (size - 1 for size in rng.shape)
        if plot_by == "rows":
            lines = [(left, row, right, row) for row in range(top, bottom + 1)]
        else:
            lines = [(column, top, column, bottom) for column in range(left, right + 1)]
        office, made = self._sheet.book.app._office, []
        for line in lines:
            series, values = office.service("chart2.DataSeries"), office.service("chart2.data.LabeledDataSequence")
            values.setValues(self._sequence(rng._cells.getCellRangeByPosition(*line).AbsoluteName, "values-y"))
            series.setData((values,))
            made.append(series)
        self._system.ChartTypes[0].setDataSeries(tuple(made))

    def _sequence(self, source, role):
        if role == "label":  # Unlike Excel, Calc takes a comma in a typed name for a list of ranges.
            source = source.replace(",", "")
        values = self._chart.getDataProvider().createDataSequenceByRangeRepresentation(source)
        values.Role = role
        return values

    def set_x_axis_values(self, rng):
        categories = self._sheet.book.app._office.service("chart2.data.LabeledDataSequence")
        categories.setValues(self._sequence(rng._cells.AbsoluteName, "categories"))
        axis = self._system.getAxisByDimension(0, 0)
        scale = axis.ScaleData
        scale.Categories = categories
        axis.ScaleData = scale

    def _set_type(self, value):
        kind = "Line" if value.startswith("line") else "Bar"
        self._chart.setDiagram(self._chart.createInstance(f"com.sun.star.chart.{kind}Diagram"))
        diagram = self._chart.Diagram
        diagram.Wall.FillStyle = enum("drawing.FillStyle", "NONE")
        if kind == "Bar":
            diagram.Vertical, diagram.Stacked = value.startswith("bar"), value.endswith("stacked")
        else:
            diagram.SymbolType = -2 if value == "line_markers" else -3

    chart_type = property(None, _set_type)

    @property
    def title(self):
        return self._chart.Title.String if self._chart.HasMainTitle else None

    @title.setter
    def title(self, value):
        self._chart.HasMainTitle = value is not None
        if value is not None:
            self._chart.Title.String = _plain(value)

    @property
    def _shape(self):
        return next(shape for shape in self._sheet._sheet.DrawPage if getattr(shape, "PersistName", "") == self._name)

    @property
    def left(self):
        return self._shape.Position.X / _HUNDREDTHS_OF_MM_A_POINT

    @left.setter
    def left(self, value):
        shape = self._shape
        shape.Position = struct("awt.Point", X=round(value * _HUNDREDTHS_OF_MM_A_POINT), Y=shape.Position.Y)

    def delete(self):
        self._sheet._sheet.Charts.removeByName(self._name)


def _plain(text):
    if text.startswith("=") or len(text) > 255:
        raise ValueError("Excel would take this caption for a formula, or find it too long")
    return text


class ChartLegend(base_classes.ChartLegend):
    def __init__(self, chart):
        self._chart = chart

    def _place(self, value):
        self._chart.HasLegend = True
        self._chart.Legend.Alignment = enum("chart.ChartLegendPosition", value.upper())

    position = property(None, _place)
    visible = property(None, lambda self, value: setattr(self._chart, "HasLegend", value))


class ChartAxis(base_classes.ChartAxis):
    def __init__(self, chart, letter):
        self._book, self._diagram, self._letter = chart._sheet.book, chart._chart.Diagram, letter
        self._axis = getattr(self._diagram, f"{letter}Axis")

    api = property(lambda self: native.of_axis(self))

    def set(self, **settings):
        given = {name: value for name, value in settings.items() if value is not base_classes._UNSET}
        if title := given.pop("title", None):
            setattr(self._diagram, f"Has{self._letter}AxisTitle", True)
            getattr(self._diagram, f"{self._letter}AxisTitle").String = _plain(title)
        if code := given.pop("number_format", None):
            self._axis.LinkNumberFormatToSource = False
            self._axis.NumberFormat = self._book._format_key(code)
        if given.pop("reverse_order", False):
            self._axis.ReverseDirection = True
        if given:
            raise NotImplementedError(list(given))


class ChartSeries(base_classes.ChartSeries):
    def __init__(self, chart, series):
        self._chart, self._series = chart, series

    def set(self, **settings):
        for setting, value in settings.items():
            if value is base_classes._UNSET:
                continue
            if setting == "name":
                literal = '"' + _plain(value).replace('"', '""') + '"'
                self._series.DataSequences[0].setLabel(self._chart._sequence(literal, "label"))
            elif setting in ("line_color", "fill_color"):
                self._series.Color = packed(value)
            else:
                raise NotImplementedError(setting)
