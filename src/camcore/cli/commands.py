"""The commands. Each loads, calls the library, and hands the result to the terminal."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import camcore as cc
from camcore.cli import gauges, parts, studies, terminal
from camcore.cli.options import AsJson, CamName, DesignPath, Points, TablePath, Threads, cams_of
from camcore.files.design import example_names, example_path
from camcore.report import demo as demonstration
from camcore.report import summaries

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for group in (studies, parts, gauges):
    app.add_typer(group.app)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"camcore {cc.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[bool, Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Exact geometry, tolerance analysis and inspection of cam mechanisms.

    Exit code 0: fine. 1: the design or the part fails its limits. 2: bad input.
    """


@app.command()
def example(name: Annotated[str | None, Argument(metavar="[NAME]")] = None) -> None:
    """List the bundled designs, or print one."""
    if name is not None:
        print(example_path(name).read_text(encoding="utf-8"), end="")
        return
    for known in example_names():
        print(f"{known:<20} {cc.example(known).name}")


@app.command()
def check(path: DesignPath, cam: CamName = None, table: TablePath = None, as_json: AsJson = False) -> None:
    """Find a cam's extremes, undercuts and cusps."""
    terminal.check_table_path(table, path)
    design = cc.load(path)
    found = {
        name: (summaries.of_check(design, name), one.check().to_dict()) for name, one in cams_of(design, cam).items()
    }
    terminal.finish(found, table, as_json)


@app.command()
def profile(
    path: DesignPath,
    cam: CamName = None,
    points: Points = 3600,
    table: TablePath = None,
    as_json: AsJson = False,
    threads: Threads = None,
) -> None:
    """Compute the outline. -o writes its points."""
    terminal.check_table_path(table, path)
    design = cc.load(path)
    found = {}
    for name, one in cams_of(design, cam).items():
        outline = one.profile(points=points, threads=threads)
        found[name] = summaries.of_profile(design, name, outline), outline.to_dict()
    terminal.finish(found, table, as_json)


@app.command()
def demo(
    figure: Annotated[Path, Option("-o", "--output", metavar="FILE", help="The figure.")] = Path("camcore-demo.png"),
    as_json: AsJson = False,
    threads: Threads = None,
) -> None:
    """Take one cam through every study, by both methods."""
    from camcore.report import demo_figure  # Matplotlib is slow to import.

    demo_figure.figure_format(figure)
    run = demonstration.run(threads)
    demo_figure.draw(run, figure)
    terminal.print_demo(run, threads, figure, as_json)
