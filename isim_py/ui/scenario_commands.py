"""The Scenario Manager's actions, on the command line."""

import typer


def register(app: typer.Typer) -> None:
    pass
