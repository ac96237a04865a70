"""The `isim` command."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from isim_py import __version__
from isim_py.findings import InputError
from isim_py.language import ENGLISH, speaking, tr
from isim_py.ui import addin_commands, analysis_commands, console, install_commands, sam_commands, scenario_commands
from isim_py.ui.console import BAD_INPUT, NO_SOLUTION
from isim_py.ui.defects import report_defect
from isim_py.ui.options import Book, Language, NoWrite, To, check_csv
from isim_py.ui.process import tune_process

if TYPE_CHECKING:
    from isim_py.workflow.running import Job

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

Csv = Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Also write the whole results table to FILE.")]
Gdx = Annotated[Path | None, typer.Option("--gdx", metavar="FILE", help="Also write the results to a GDX file.")]


def _print_version(wanted: bool) -> None:
    if wanted:
        console.say(f"isim-py {__version__}")
        raise typer.Exit


@app.callback()
def isim(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Country CGE models, run from Excel workbooks.

    Exit status: 0 done, 1 bad input, 2 bad usage, 3 no solution.
    """


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where the workbooks go.")] = Path("isim-demo"),
    csv: Csv = None,
    no_write: NoWrite = False,
    language: Language = None,
) -> None:
    """Create the example application, run it, and print its headline table."""
    import tempfile

    from isim_py.workflow.creating import new_application

    with tempfile.TemporaryDirectory(prefix="isim-") as scratch:
        data = folder / "archetype-data.xlsx"
        if data.exists():
            console.say(tr("{data} exists already, so it is run as it stands.", data=data))
        else:
            data, _ = new_application((Path(scratch) if no_write else folder) / "archetype", "archetype")
        _run(data, None, None, 1, csv, no_write)


@app.command()
def new(
    name: Annotated[Path, typer.Argument(help="The application's name, which may include a folder.")],
    dataset: Annotated[str, typer.Option(help="A bundled dataset, a data workbook, an .imd or a .zip.")] = "archetype",
    templates: Annotated[Path | None, typer.Option(metavar="DIR", help="A folder with your own templates.")] = None,
    language: Language = None,
) -> None:
    """Create NAME-data.xlsx and NAME-sim.xlsx. Nothing is ever overwritten."""
    from isim_py.workflow.creating import new_application
    from isim_py.workflow.datasets import resolve_dataset
    from isim_py.workflow.scripts import find_script, not_run, stem_of

    data, sim = new_application(name, resolve_dataset(dataset), templates)
    console.say(tr("Created {data} and {sim}.", data=data, sim=sim))
    if script := find_script(stem_of(data)):
        console.print_findings([not_run(script)])


@app.command()
def workshop(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where the workbooks go.")] = Path("isim-workshop"),
    language: Language = None,
) -> None:
    """Create the workbooks of the six exercises. Nothing is ever overwritten."""
    from isim_py.workflow.workshop import create_workshop

    console.say(
        tr(
            "Created {files} in {folder}.",
            files=", ".join(path.name for path in create_workshop(folder)),
            folder=folder,
        )
    )


@app.command()
def check(book: Book, no_write: NoWrite = False) -> None:
    """Validate both workbooks, turn bad cells red, and list them on the sheet errors."""
    from isim_py.reports.messages import count_in_words
    from isim_py.workflow import running
    from isim_py.workflow.pair import open_pair

    job = running.check(open_pair(book, write=not no_write))
    with console.held_back():
        console.print_findings(job.findings)
        console.say(f"{count_in_words(list(job.findings))}.")
        _finish(job, no_write)


@app.command()
def equations(
    book: Book, out: Annotated[Path, typer.Option(metavar="FILE.html", help="The page to write.", show_default=False)]
) -> None:
    """Typeset this application's equations, symbols and closure, as one page for a web browser."""
    from isim_py.workflow import running
    from isim_py.workflow.equations import write_page
    from isim_py.workflow.pair import open_pair

    if out.suffix.lower() not in (".html", ".htm"):
        raise typer.BadParameter(tr("name a web page, such as model.html"), param_hint="--out")
    job = running.check(open_pair(book, write=False))
    if job.findings.errors:
        raise InputError(job.findings.errors)
    write_page(job, out)
    console.say(tr("The model is in {out}", out=out))


@app.command()
def setup(book: Book, to: To = None, csv: Csv = None, gdx: Gdx = None, no_write: NoWrite = False) -> None:
    """Calibrate the model and solve the reference run."""
    _run(book, [], to, 1, csv, no_write, gdx)


@app.command()
def run(
    book: Book,
    scenario: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Run this scenario, not those in simcur. May be repeated.")
    ] = None,
    to: To = None,
    jobs: Annotated[int, typer.Option(min=1, metavar="N", help="Solve scenarios in N processes.")] = 1,
    csv: Csv = None,
    gdx: Gdx = None,
    no_write: NoWrite = False,
) -> None:
    """Solve the reference run and the scenarios, and write the reports into the sim workbook."""
    _run(book, scenario or None, to, jobs, csv, no_write, gdx)


scenario_commands.register(app)
sam_commands.register(app)
analysis_commands.register(app)
addin_commands.register(app)
install_commands.register(app)


def _run(
    book: Path,
    scenarios: list[str] | None,
    to: int | None,
    jobs: int,
    csv: Path | None,
    no_write: bool,
    gdx: Path | None = None,
) -> None:
    from isim_py.workflow import running
    from isim_py.workflow.pair import open_pair

    check_csv(csv)
    if gdx and (gdx.suffix.lower() != ".gdx" or gdx.stem.lower().endswith("-data") or gdx.resolve() == book.resolve()):
        raise typer.BadParameter(tr("name a file that is not a dataset, such as results.gdx"), param_hint="--gdx")
    with console.progress_bar() as progress:
        job = running.run(open_pair(book, write=not no_write), scenarios, to, jobs, progress)
    with console.held_back():
        console.print_findings(job.findings)
        if job.outcome:
            console.print_headline(job.outcome)
        for failure in job.failures:
            console.complain(failure.message)
        _finish(job, no_write, _export(job, csv, gdx))


def _export(job: Job, csv: Path | None, gdx: Path | None) -> bool:
    """Returns whether all went well. One file that fails does not cost the others."""
    from isim_py.results import Results

    is_written = True
    for path, write, message in (
        (csv, Results.to_csv, tr("The results table is in {csv}", csv=csv)),
        (gdx, Results.to_gdx, tr("The results are in {gdx}", gdx=gdx)),
    ):
        if path and job.outcome:
            try:
                write(Results(job.outcome, job.input_files), path)
                console.say(message)
            except InputError as error:
                console.print_findings(error.findings)
                is_written = False
        elif path and path.is_file():
            console.warn(tr("{path} was not replaced, since this run has no results.", path=path))
    return is_written


def _finish(job: Job, no_write: bool, is_exported: bool = True) -> None:
    if not no_write:
        _write(job)
    if job.findings.errors or not is_exported:
        raise typer.Exit(BAD_INPUT)
    if job.failures:
        raise typer.Exit(NO_SOLUTION)


def _write(job: Job) -> None:
    from isim_py.workflow.writing import write

    written = write(job)
    console.warn(*written.messages)
    if written.has_stale_reports:
        console.warn(tr("The reports in the sim workbook are stale: they are from an earlier run."))
    if written.reports:
        console.say(tr("The reports are in {reports}", reports=written.reports))


def _dispatch(arguments: list[str]) -> None:
    """A plain `isim run BOOK` has nothing to parse. Setting up the parser would add a tenth to its time."""
    if len(arguments) != 2 or arguments[0] != "run" or arguments[1].startswith("-") or not os.path.isfile(arguments[1]):
        app(prog_name="isim")
        return
    try:
        run(Path(arguments[1]))
    except typer.Exit as stop:
        sys.exit(stop.exit_code)
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(0)


@speaking(ENGLISH, until_followed=True)
def main() -> None:
    tune_process()
    console.tolerate_any_encoding()
    try:
        _dispatch(sys.argv[1:])
    except InputError as error:
        console.print_findings(error.findings)
        sys.exit(BAD_INPUT)
    except Exception as error:
        console.complain(report_defect(error))
        sys.exit(BAD_INPUT)
