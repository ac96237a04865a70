"""The arguments and options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

Book = Annotated[Path, typer.Argument(help="NAME-data.xlsx, NAME-sim.xlsx, or an .imd or .zip.", show_default=False)]
NoWrite = Annotated[bool, typer.Option("--no-write", help="Leave the workbooks as they are.")]
To = Annotated[int | None, typer.Option("--to", metavar="YEAR", help="Stop after YEAR.")]


def check_csv(csv: Path | None) -> None:
    from isim_py.workflow.names import SUFFIXES

    if csv and (csv.suffix.lower() in (*SUFFIXES, ".gdx") or csv.is_dir()):
        raise typer.BadParameter("name a text file, such as results.csv", param_hint="--csv")
