"""The commands that build, install and check the Excel add-in."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from isim_py.ui import console

addin = typer.Typer(no_args_is_help=True, help="Add the ISIM tab to Excel, or take it away.")


def register(app: typer.Typer) -> None:
    app.add_typer(addin, name="addin")
    app.command()(doctor)


@addin.command()
def build(out: Annotated[Path, typer.Option(metavar="FILE", help="The .xlam file to write.")]) -> None:
    """Build the add-in for this Python, without installing it."""
    from isim_py.addin.build import build_addin
    from isim_py.addin.install import write_file

    if out.suffix.lower() != ".xlam":
        raise typer.BadParameter("end the name with .xlam", param_hint="--out")
    write_file(out, build_addin(sys.executable))
    console.say(f"Built {out}, which runs {sys.executable}")


@addin.command()
def install() -> None:
    """Install the add-in for this user. Run it again after each upgrade."""
    from isim_py.addin import install

    for path in install.install():
        console.say(f"Wrote {path}")
    console.say("Start Excel, or restart it, and look for the tab ISIM. If it is not there, run isim doctor.")


@addin.command()
def uninstall() -> None:
    """Remove the add-in. Your workbooks, datasets and settings stay."""
    from isim_py.addin import install

    console.say("\n".join(f"Removed {path}" for path in install.uninstall()) or "The add-in is not installed.")


def doctor() -> None:
    """Check this installation. Where there is Excel, run the demo in it."""
    from isim_py.ui.doctor import examine

    failures = 0
    for step in examine():
        failures += step.verdict == "FAILED"
        style = {"ok": "", "skipped": "dim", "FAILED": "red"}[step.verdict]
        console.say(f"{step.verdict:<8} {step.name}: {step.detail}", style)
    console.say(f"{failures} failed." if failures else "Nothing failed.", "bold")
    if failures:
        raise typer.Exit(1)
