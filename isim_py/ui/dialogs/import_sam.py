"""Asks for a SAM to import, and the name of its application."""

from __future__ import annotations

import tkinter as tk
from collections.abc import Callable
from pathlib import Path
from tkinter import filedialog, ttk
from typing import Generic, NamedTuple, TypeVar

from isim_py.findings import refusal
from isim_py.ui.dialogs.form import Fields, Form
from isim_py.ui.dialogs.new_application import typed_stem

T = TypeVar("T")


class Request(NamedTuple):
    file: Path
    stem: Path
    sheet: str | None
    year: int | None


class ImportDialog(Form[T], Generic[T]):
    def __init__(self, file: str, folder: Path, create: Callable[[Request], T]) -> None:
        super().__init__(
            "Import SAM", "Makes an application from a SAM in a CSV or Excel file, with default elasticities."
        )
        self._create = create
        self.file, self.name, self.folder, self.sheet, self.year = (
            tk.StringVar(self.window, text) for text in (file, "", str(folder), "", "")
        )
        fields = Fields(self.body)
        line = fields.add("SAM", ttk.Frame(fields))
        self.focus = ttk.Entry(line, textvariable=self.file)
        self.focus.pack(side="left", fill="x", expand=True)
        ttk.Button(line, text="Browse…", command=self._browse).pack(side="left", padx=(8, 0))
        fields.add(
            "", self.note(fields, "Or a workbook from an earlier import, whose classification you have corrected.")
        )
        fields.add("Name", ttk.Entry(fields, textvariable=self.name))
        fields.add_folder("Folder", self.folder)
        fields.add("Sheet", ttk.Entry(fields, textvariable=self.sheet, width=24), is_wide=False)
        fields.add("Year", ttk.Entry(fields, textvariable=self.year, width=8), is_wide=False)
        fields.add("", self.note(fields, "Leave these two empty to have them found."))
        self.add_buttons("Import", self._accept)

    def _browse(self) -> None:
        types = [("SAM", "*.csv *.txt *.tsv *.xlsx *.xlsm *.xlsb *.xls *.ods"), ("All files", "*")]
        if chosen := filedialog.askopenfilename(parent=self.window, title="SAM", filetypes=types):
            self.file.set(str(Path(chosen)))

    def _accept(self) -> None:
        file, year = self.file.get().strip().strip('"'), self.year.get().strip()
        if not file:
            raise refusal("", "no SAM is chosen", "choose one with Browse")
        if year and not (year.isascii() and year.isdecimal() and 1000 <= int(year[:9]) <= 9000):
            raise refusal("", f'"{year}" is not a year', "type one such as 2018")
        stem = typed_stem(self.name, self.folder)
        self.finish(
            self._create(Request(Path(file), stem, self.sheet.get().strip() or None, int(year) if year else None))
        )
