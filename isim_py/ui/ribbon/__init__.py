"""What the buttons do. `isim_py.addin.buttons` declares them, and each works on any `Host`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from isim_py.addin.buttons import BUTTONS
from isim_py.ui.process import tune_process

if TYPE_CHECKING:
    from isim_py.ui.ribbon.host import Host


def action(button: str) -> Callable[[Host], None]:
    module, _, function = BUTTONS[button].action.partition(".")
    return getattr(import_module(f"{__name__}.{module}"), function)


def click(button: str, host: Host) -> None:
    """Returns when the button's last dialog is closed. Whatever goes wrong is shown in a dialog."""
    from isim_py.ui.ribbon.guards import errors_in_a_dialog, one_at_a_time

    with errors_in_a_dialog(), one_at_a_time():
        action(button)(host)


def press(button: str) -> None:
    from isim_py.ui.ribbon.excel import ExcelHost

    tune_process()
    if name := book_name(sys.argv):
        sys.argv += [f"--wb={name}", "--from_xl=1"]  # As xlwings expects them.
    click(button, ExcelHost())


def book_name(arguments: Sequence[str]) -> str:
    """The add-in sends the name of the workbook in view as hexadecimal digits, which no shell can misread."""
    digits = next((argument.removeprefix("--book=") for argument in arguments if argument.startswith("--book=")), "")
    return bytes.fromhex(digits).decode("utf-16-be", "replace")
