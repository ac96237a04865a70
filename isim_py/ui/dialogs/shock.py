"""Adds a shock, closure or rule by its kind, items, years and size."""

from __future__ import annotations

import tkinter as tk
from tkinter import ttk

from isim_py.schema.domains import DOMAINS
from isim_py.schema.symbol import BASE, Symbol
from isim_py.ui.dialogs.form import Fields, Form, table
from isim_py.workflow.scenario_manager import Manager


class ShockDialog(Form[bool]):
    def __init__(self, manager: Manager, scenario: str) -> None:
        super().__init__(f"Add to {scenario}")
        self._manager, self._scenario = manager, scenario
        kinds = [one for one in manager.kinds if scenario != BASE or one.unit.codes not in ("", "switch")]
        self._kinds = {symbol.name: symbol for symbol in kinds}
        left, self._right = ttk.Frame(self.body), ttk.Frame(self.body)
        left.pack(side="left", fill="both")
        self._right.pack(side="left", fill="both", expand=True, padx=(16, 0))
        self.kinds = table(left, {"Kind": 46}, 16)
        # The rows that name any variable are for experts, so they come last.
        for symbol in sorted(kinds, key=lambda symbol: "form" in symbol.indices):
            group = "Any variable" if "form" in symbol.indices else symbol.group
            if not self.kinds.exists(group):
                self.kinds.insert("", "end", group, text=group)
            self.kinds.insert(group, "end", symbol.name, text=symbol.title)
        self.kinds.bind("<<TreeviewSelect>>", lambda _: self._select())
        self.add_buttons("Add", self._add)
        self.choose("govclossim" if scenario == BASE else "tmbsim")
        self.kinds.after_idle(self.kinds.yview_moveto, 0)

    def choose(self, kind: str) -> None:
        self.symbol: Symbol = self._kinds[kind]
        self.kinds.selection_set(kind)
        self.kinds.see(kind)
        for widget in self._right.winfo_children():
            widget.destroy()
        symbol, manager = self.symbol, self._manager
        self.note(self._right, symbol.title, "TLabel").pack(fill="x")
        self.note(self._right, symbol.help).pack(fill="x", pady=(0, 8))
        fields = Fields(self._right)
        self._shown: dict[str, str] = {}
        self.items = [self._item(fields, index) for index in manager.item_indices(symbol)]
        self.first, self.last = (tk.StringVar(self.window, year) for year in (manager.usual_start, manager.years[-1]))
        self._has_years = "t" in symbol.indices and not symbol.unit.codes
        for label, year in (("From", self.first), ("To", self.last)) if self._has_years else ():
            box = ttk.Combobox(fields, textvariable=year, values=manager.years, width=8, state="readonly")
            fields.add(label, box, is_wide=False)
        self.size = tk.StringVar(self.window)
        if symbol.unit.codes:
            codes = {
                f"{code}: {choice.words}": str(code) for code, choice in manager.family.codes[symbol.unit.codes].items()
            }
            self._shown |= codes
            self.size.set(next(iter(codes)))
            fields.add("Choice", ttk.Combobox(fields, textvariable=self.size, values=list(codes), state="readonly"))
        else:
            self.focus = fields.add("Size", ttk.Entry(fields, textvariable=self.size, width=12), is_wide=False)
            fields.add("", self.note(fields, manager.size_hint(symbol)))

    def _item(self, fields: Fields, index: str) -> tk.StringVar:
        choices = {f"{label}: {text}" if text else label: label for label, text in self._manager.choices(index).items()}
        self._shown |= choices
        chosen = tk.StringVar(self.window, next(iter(choices)))
        title = DOMAINS[index].title
        fields.add(title[0].upper() + title[1:], ttk.Combobox(fields, textvariable=chosen, values=list(choices)))
        return chosen

    def _select(self) -> None:
        kind = next(iter(self.kinds.selection()), "")
        if kind in self._kinds and kind != self.symbol.name:
            self.choose(kind)
        elif kind and kind not in self._kinds:
            self.kinds.item(kind, open=True)

    def _add(self) -> None:
        *items, size = (self._shown.get(field.get(), field.get()) for field in (*self.items, self.size))
        years = f"{self.first.get()}-{self.last.get()}" if self._has_years else ""
        self._manager.shock(self._scenario, self.symbol, items, size, years)
        self.finish(True)
