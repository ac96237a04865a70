"""What the buttons of the ISIM tab do. Excel starts a new Python for each click, and that calls `press`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from isim_py.ui.process import tune_process

BUTTONS = {
    "new_application": "applications",
    "import_sam": "sams",
    "balance_sam": "sams",
    "period": "inputs",
    "setup_parameters": "browsing",
    "run_setup": "solving",
    "scenario_manager": "inputs",
    "sim_parameters": "browsing",
    "validate": "solving",
    "run": "solving",
    "decompose": "analysis",
    "sensitivity": "analysis",
    "initialise": "teaching",
    "homogeneity_test": "teaching",
    "zero_tariff": "teaching",
    "full_trade": "teaching",
    "add_row": "tables",
    "restore_defaults": "tables",
    "navigation": "browsing",
    "reports": "browsing",
    "log_and_files": "browsing",
    "datasets": "applications",
    "configuration": "inputs",
    "sheet_help": "browsing",
    "about": "applications",
}
"""Each button's function, and the module of this package that has it."""


def action(button: str) -> Callable[[], None]:
    return getattr(import_module(f"{__name__}.{BUTTONS[button]}"), button)


def press(button: str) -> None:
    from isim_py.ui.ribbon.guards import errors_in_a_dialog, one_at_a_time

    tune_process()
    with errors_in_a_dialog(), one_at_a_time():
        if name := book_name(sys.argv):
            sys.argv += [f"--wb={name}", "--from_xl=1"]  # As xlwings expects them.
        action(button)()


def book_name(arguments: Sequence[str]) -> str:
    """The add-in sends the name of the workbook in view as hexadecimal digits, which no shell can misread."""
    digits = next((argument.removeprefix("--book=") for argument in arguments if argument.startswith("--book=")), "")
    return bytes.fromhex(digits).decode("utf-16-be", "replace")
