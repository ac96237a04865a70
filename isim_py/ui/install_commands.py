"""The commands for computers that have no internet, or that block macros."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from isim_py.ui import console


class System(StrEnum):
    WINDOWS = "windows"
    MACOS = "macos"


def register(app: typer.Typer) -> None:
    app.command()(offline)


def offline(
    system: Annotated[System, typer.Argument(case_sensitive=False, help="The laptops' system.", show_default=False)],
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="A folder that does not exist yet.")] = None,
) -> None:
    """Build the folder from which laptops with no internet and no Python install isim-py."""
    from isim_py.addin.offline import build_offline

    folder = folder or Path(f"isim-offline-{system}")
    console.say("Downloading Python and the libraries. This takes a few minutes.")
    build_offline(system, folder)
    console.say(f"Copy {folder} to a memory stick. On each laptop, open it and double-click Install.")
