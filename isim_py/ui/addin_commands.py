"""The commands that build, install and check the Excel add-in."""

import typer


def register(app: typer.Typer) -> None:
    pass
