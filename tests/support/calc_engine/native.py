"""The little of `.api` that there is, under its COM names or its AppleScript ones. Anything else is refused."""

from xlwings import mac_dict

from tests.support.calc_engine.office import enum, packed, set_typed, unpacked

_KEYWORDS = {name for name, _ in mac_dict.enums}
_TERMS = {entry[0] for entry in (*mac_dict.properties, *mac_dict.elements, *mac_dict.commands)}


class Keywords:
    """Stands in for `appscript.k`, with the words of Excel's own dictionary."""

    def __getattr__(self, name):
        if name not in _KEYWORDS:
            raise AttributeError(name)
        return name


class _Reference:
    def __init__(self, get=None, put=None):
        self.get, self.set = get, put


def _com(**members):
    found = {
        name: property(lambda _, m=member: m.get(), lambda _, value, m=member: m.set(value))
        if isinstance(member, _Reference)
        else staticmethod(member)
        for name, member in members.items()
    }
    return type("Dispatch", (), {"__slots__": (), **found})()


def _script(**members):
    assert set(members) <= _TERMS, set(members) - _TERMS
    return type("Reference", (), {"__slots__": (), **{name: staticmethod(one) for name, one in members.items()}})()


def of_app(app):
    security = _Reference(lambda: app.macro_security, lambda level: setattr(app, "macro_security", level))
    return _script() if app.is_mac else _com(AutomationSecurity=security)


def of_book(book):
    split = {}
    freeze = _Reference(put=lambda is_on: book._view.freezeAtPosition(*(split[k] if is_on else 0 for k in "cr")))
    rows, columns = (_Reference(put=lambda count, key=key: split.update({key: count})) for key in "rc")
    top = _Reference(put=lambda row: book._view.setFirstVisibleRow(row - 1))
    left = _Reference(put=lambda column: book._view.setFirstVisibleColumn(column - 1))
    if book.app.is_mac:
        window = _script(freeze_panes=freeze, split_row=rows, split_column=columns, scroll_row=top, scroll_column=left)
        names = type("Elements", (), {"__getitem__": lambda _, name: _script(visible=_visibility(book, name))})()
        return _script(activate_object=book.activate, windows={1: window}, named_items=names)
    window = _com(FreezePanes=freeze, SplitRow=rows, SplitColumn=columns, ScrollRow=top, ScrollColumn=left)
    return _com(Activate=book.activate, Windows={1: window}.__getitem__)


def of_sheet(sheet):
    def colour():
        return unpacked(sheet._sheet.TabColor)

    def paint(rgb):
        sheet._sheet.TabColor = packed(rgb)

    def clear(index):
        assert index in (-4142, "color_index_none")
        sheet._sheet.TabColor = -1

    if sheet.book.app.is_mac:
        index = _Reference(lambda: 3 if colour() else "color_index_none", clear)
        return _script(
            activate_object=sheet.activate,
            sheet_tab=_script(color=_Reference(lambda: list(colour()), paint), color_index=index),
        )
    blue_first = _Reference(
        lambda: packed(colour()[::-1]) if colour() else False, lambda number: paint(unpacked(number)[::-1])
    )
    return _com(Activate=sheet.activate, Tab=_com(Color=blue_first, ColorIndex=_Reference(put=clear)))


def of_range(cells):
    values = _Reference(lambda: cells._shaped(cells._plain_values()))
    formulas = _Reference(put=lambda rows: setattr(cells, "formula", rows))
    if cells.sheet.book.app.is_mac:
        return _script(value2=values, formula=formulas)
    return _com(Value2=values, Formula=formulas)


def _visibility(book, name):
    """Calc cannot hide a name, so the request is only noted."""
    hidden = book._hidden_names
    return _Reference(lambda: name not in hidden, lambda is_on: (hidden.discard if is_on else hidden.add)(name))


def of_name(name):
    if name._book.app.is_mac:
        raise NotImplementedError("on macOS, xlwings gives a name no api")
    return _com(Visible=_visibility(name._book, name.name))


def of_axis(axis):
    def place(where):
        assert where in (-4134, "tick_label_position_low")
        axis._axis.LabelPosition = enum("chart.ChartAxisLabelPosition", "OUTSIDE_START")

    labels = _Reference(put=place)
    return _script(tick_label_position=labels) if axis._book.app.is_mac else _com(TickLabelPosition=labels)


def of_field(field):
    def choose(item):
        items = field._field.Items
        if not items.hasByName(item):
            raise ValueError(f"there is no item {item!r}")
        field._pivot._chosen[field.name] = item
        field._pivot._rebuild()

    def drop_subtotals(*values, **named):
        set_typed(field._field, "Subtotals", "[]com.sun.star.sheet.GeneralFunction", ())

    if field._pivot.parent.book.app.is_mac:
        return _script(current_page=_Reference(put=choose), set_subtotals=drop_subtotals)
    return _com(CurrentPage=_Reference(put=choose), Subtotals=_Reference(put=drop_subtotals))
