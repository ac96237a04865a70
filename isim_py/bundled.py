"""The folders that ship with the program: beside the package in a checkout, and inside it in a wheel."""

from __future__ import annotations

from pathlib import Path
from typing import Literal


def bundled(folder: Literal["addin", "installer", "samples", "workbook_templates"]) -> Path:
    package = Path(__file__).resolve().parent
    packed = package / "_bundled"
    return (packed if packed.is_dir() else package.parent) / folder
