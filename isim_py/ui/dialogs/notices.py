"""Text to read: help, the log, errors. It can be selected and copied."""

from __future__ import annotations

import tkinter as tk
from collections.abc import Sequence
from tkinter import font, ttk

from isim_py.findings import Finding
from isim_py.ui.dialogs.form import Form, sentence

_WIDTH, _MOST_LINES, _MOST_FINDINGS = 78, 22, 50


class Heading(str):
    """A paragraph in bold."""


def show_text(title: str, paragraphs: Sequence[str], intro: str = "", offer: str = "") -> bool:
    """`offer` names a second button. Returns whether that was pressed."""
    return bool(Notice(title, paragraphs, intro, offer).show())


def show_findings(title: str, findings: Sequence[Finding], intro: str = "", offer: str = "") -> bool:
    paragraphs: list[str] = []
    for finding in findings[:_MOST_FINDINGS]:
        if place := ": ".join(filter(None, [finding.file, *map(str, finding.cells[:1])])):
            paragraphs.append(Heading(place))
        # After a place, a problem keeps its small letter: it may begin with the name of a symbol.
        advice = f"{finding.problem}; {finding.remedy}" if finding.remedy else finding.problem
        paragraphs.append(advice if place else sentence(advice))
    if len(findings) > _MOST_FINDINGS:
        paragraphs.append(Heading(f"... and {len(findings) - _MOST_FINDINGS:,} more"))
    return show_text(title, paragraphs, intro, offer)


class Notice(Form[bool]):
    def __init__(self, title: str, paragraphs: Sequence[str], intro: str, offer: str) -> None:
        super().__init__(title, intro)
        plain = font.nametofont("TkDefaultFont", self.window)
        self._bold = plain.copy()
        self._bold.configure(weight="bold")
        self.text = text = tk.Text(
            self.body, width=_WIDTH, wrap="word", font=plain, relief="flat", highlightthickness=0, padx=12, pady=8
        )
        text.tag_configure("heading", font=self._bold, spacing1=8)
        text.tag_configure("plain", spacing1=3)
        for number, paragraph in enumerate(paragraphs):
            text.insert(
                "end", "\n" * (number > 0) + paragraph, "heading" if isinstance(paragraph, Heading) else "plain"
            )
        room = 0.92 * _WIDTH * plain.measure("0")
        lines = [line for paragraph in paragraphs for line in paragraph.split("\n")[: _MOST_LINES + 1]]
        height = sum(1.25 + plain.measure(line) // room for line in lines) + 0.5
        text.configure(height=min(round(height), _MOST_LINES), state="disabled")
        text.bind("<1>", lambda _: text.focus_set())  # On macOS, disabled text cannot otherwise be copied.
        if height > _MOST_LINES:
            bar = ttk.Scrollbar(self.body, command=text.yview)
            text.configure(yscrollcommand=bar.set)
            bar.pack(side="right", fill="y")
        text.pack(fill="both", expand=True)
        if offer:
            self.add_buttons(offer, lambda: self.finish(True), cancel="Close")
        else:
            self.add_buttons("Close", self.close, cancel="")
