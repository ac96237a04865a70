"""The list of datasets, to which the user's own data workbooks are added."""

from __future__ import annotations

import tkinter as tk
from collections.abc import Sequence
from pathlib import Path
from tkinter import filedialog, ttk

from isim_py.schema.families import FAMILIES
from isim_py.ui.dialogs.form import Form, table
from isim_py.ui.dialogs.notices import show_text
from isim_py.workflow import datasets
from isim_py.workflow.datasets import Summary
from isim_py.workflow.names import PACKAGE_SUFFIXES, SUFFIXES


def ask_dataset_file(parent: tk.Misc) -> Path | None:
    """An .imm is offered too, so that whoever looks for one is told what it is."""
    kinds = [("Data workbooks and ISIM's packages", " ".join([*SUFFIXES, *PACKAGE_SUFFIXES, ".imm"]))]
    file = filedialog.askopenfilename(parent=parent, title="Choose a data workbook, .imd or .zip", filetypes=kinds)
    return Path(file) if file else None


class DatasetTable(ttk.Frame):
    def __init__(self, parent: tk.Misc, height: int) -> None:
        super().__init__(parent)
        self.tree = table(self, {"Name": 20, "Model": 15, "Years": 12, "Activities": 10, "From": 9}, height)
        self._shown: Sequence[Summary] = ()

    def fill(self, shown: Sequence[Summary], chosen: str = "") -> None:
        self._shown = shown
        self.tree.delete(*self.tree.get_children())
        for number, one in enumerate(shown):
            model = FAMILIES[one.family].title if one.family else "unreadable"
            years = "–".join(dict.fromkeys([*one.years[:1], *one.years[-1:]]))
            values = (model, years, one.activities, "you" if one.file else "isim-py")
            self.tree.insert("", "end", str(number), text=one.name, values=values)
            if number == 0 or one.name == chosen:
                self.tree.selection_set(str(number))
                self.tree.see(str(number))

    @property
    def selected(self) -> Summary | None:
        return next((self._shown[int(row)] for row in self.tree.selection()), None)


class DatasetsDialog(Form[None]):
    def __init__(self) -> None:
        super().__init__("Datasets", "New Application offers these. Add keeps a copy of a data workbook, .imd or .zip.")
        self._status = self.note(self.body)
        self._status.pack(side="bottom", fill="x", pady=(8, 0))
        actions = {"Add…": self._add, "Export…": self._export, "Remove": self._remove}
        self._actions = self.side_buttons(self.body, actions)
        self.table = DatasetTable(self.body, 8)
        self.table.pack(fill="both", expand=True)
        self.table.tree.bind("<<TreeviewSelect>>", lambda _: self._enable())
        self.table.fill(datasets.all_datasets())
        self.add_buttons("Close", self.close, cancel="")

    def _enable(self) -> None:
        self._actions["Remove"].state(["!disabled" if self.table.selected and self.table.selected.file else "disabled"])

    def _add(self) -> None:
        if file := ask_dataset_file(self.window):
            name = datasets.add_dataset(file)
            self.table.fill(datasets.all_datasets(), name)
            self._status.configure(text=f"Added {name}.")

    def _export(self) -> None:
        chosen = self.table.selected
        if chosen and (folder := filedialog.askdirectory(parent=self.window, title=f"Export {chosen.name} to")):
            self._status.configure(text=f"Wrote {datasets.export_dataset(chosen.name, Path(folder))}")

    def _remove(self) -> None:
        warning = "The list's copy is deleted. The workbook that you added, and applications made from it, stay."
        if (chosen := self.table.selected) and show_text(f"Remove {chosen.name}?", [warning], offer="Remove"):
            datasets.remove_dataset(chosen.name)
            self.table.fill(datasets.all_datasets())
            self._status.configure(text=f"Removed {chosen.name}.")
