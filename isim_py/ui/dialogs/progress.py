"""The window that shows a run's progress, and cancels it."""

from __future__ import annotations

import time
from tkinter import ttk
from typing import Self

from isim_py.ui.dialogs.form import Form

_STAGES = {"reading": "Reading the workbooks", "checking": "Checking the inputs", "writing": "Writing into Excel"}
_SECONDS_BETWEEN_DRAWINGS = 0.05


class Cancelled(Exception):
    """Stops a run. Progress is reported only before writing, so nothing is half-written."""


class ProgressWindow(Form[None]):
    """The work stays in this thread, as Excel's objects must, so the window is redrawn only when it is updated."""

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self._is_cancelled, self._may_cancel, self._doing, self._next_drawing = False, True, "", 0.0
        self.label = ttk.Label(self.body, text="Starting", width=56)
        self.label.pack(fill="x")
        self.bar = ttk.Progressbar(self.body, maximum=1.0)
        self.bar.pack(fill="x", pady=(8, 0))
        self.add_buttons("Cancel", self.close, cancel="")

    def __enter__(self) -> Self:
        self.appear()
        self.window.update()
        return self

    def __exit__(self, *_: object) -> None:
        super().close()

    def close(self) -> None:
        """The button, Esc and the window's own cross all only ask."""
        if self._may_cancel:
            self._is_cancelled = True
            self.main_button.state(["disabled"])

    def forbid_cancelling(self) -> None:
        self._may_cancel = False
        self.main_button.state(["disabled"])
        self.window.update()

    def update(self, doing: str, done: int, total: int) -> None:
        if doing != self._doing or time.monotonic() >= self._next_drawing:
            self._doing, self._next_drawing = doing, time.monotonic() + _SECONDS_BETWEEN_DRAWINGS
            self.label.configure(text=(total <= 1 and _STAGES.get(doing)) or f"Solving {doing}")
            if total > 1:
                self.bar.configure(value=done / total)
            self.window.update()
        if self._is_cancelled:
            raise Cancelled
