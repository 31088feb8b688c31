"""The commands. Each loads, calls the library, and hands the result to the terminal."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import camcore as cc
from camcore.cli import terminal
from camcore.cli.options import AsJson, DesignPath, Points, TablePath, Threads
from camcore.files.design import example_names, example_path
from camcore.report import demo as demonstration
from camcore.report import summaries

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


class StudyMethod(StrEnum):
    EXACT = "exact"
    SHIFT_ANGLE = "shift_angle"


class InspectionMethod(StrEnum):
    HERMITE = "hermite"
    SHIFT_ANGLE = "shift_angle"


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
def check(path: DesignPath, table: TablePath = None, as_json: AsJson = False) -> None:
    """Find a cam's extremes, undercuts and cusps."""
    terminal.check_table_path(table, path)
    design = cc.load(path)
    found = design.mechanism.check()
    terminal.finish(summaries.of_check(design, found), found.to_dict(), table, as_json)


@app.command()
def profile(
    path: DesignPath, points: Points = 3600, table: TablePath = None, as_json: AsJson = False, threads: Threads = None
) -> None:
    """Compute the outline. -o writes its points."""
    terminal.check_table_path(table, path)
    design = cc.load(path)
    outline = design.mechanism.profile(points=points, threads=threads)
    terminal.finish(summaries.of_profile(design, outline, design.mechanism.check()), outline.to_dict(), table, as_json)


@app.command()
def errors(
    path: DesignPath, points: Points = 3600, table: TablePath = None, as_json: AsJson = False, threads: Threads = None
) -> None:
    """Compute the first-order budget of the follower's error."""
    terminal.check_table_path(table, path)
    design = _toleranced(path)
    budget = cc.analyze(design.mechanism, design.tolerances, points=points, threads=threads)
    terminal.finish(summaries.of_budget(design, budget, design.mechanism.check()), budget.to_dict(), table, as_json)


@app.command()
def montecarlo(
    path: DesignPath,
    samples: Annotated[int, Option(min=1, help="How many random assemblies to build.")] = 10_000,
    seed: Annotated[int | None, Option(min=0, help="Repeats a study.", show_default="random")] = None,
    method: Annotated[StudyMethod, Option(help="Solve each contact, or use first-order terms.")] = StudyMethod.EXACT,
    points: Points = 360,
    table: TablePath = None,
    as_json: AsJson = False,
    threads: Threads = None,
) -> None:
    """Study the follower's error over random assemblies."""
    terminal.check_table_path(table, path)
    design = _toleranced(path)
    with terminal.progress_bar("Sampling") as progress:
        study = cc.monte_carlo(
            design.mechanism,
            design.tolerances,
            samples=samples,
            seed=seed,
            method=method.value,
            points=points,
            threads=threads,
            progress=progress,
        )
    terminal.finish(summaries.of_monte_carlo(design, study, design.mechanism.check()), study.to_dict(), table, as_json)


@app.command()
def inspect(
    path: DesignPath,
    measured: Annotated[Path, Argument(metavar="POINTS", help="A CSV file with the columns x, y and maybe angle.")],
    method: Annotated[InspectionMethod, Option(help="How to find radial errors.")] = InspectionMethod.HERMITE,
    probe_radius: Annotated[float, Option(help="The ball's radius, if the points are its centres.")] = 0,
    tolerance: Annotated[
        float | None, Option(help="The ± limit of the radial error.", show_default="the design's profile tolerance")
    ] = None,
    table: TablePath = None,
    as_json: AsJson = False,
    threads: Threads = None,
) -> None:
    """Judge a measured part against its design."""
    terminal.check_table_path(table, path, measured)
    design = cc.load(path)
    found = cc.inspect_profile(
        design.mechanism,
        cc.read_points(measured),
        method=method.value,
        probe_radius=probe_radius,
        tolerance=design.tolerances.get("profile") if tolerance is None else tolerance,
        threads=threads,
    )
    terminal.finish(summaries.of_inspection(design, found), found.to_dict(), table, as_json)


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


def _toleranced(path: Path) -> cc.Design:
    design = cc.load(path)
    if not design.tolerances:
        raise cc.DesignError(f"{path} has no tolerances. Add a [tolerances] table, with a line like: profile = 0.019")
    return design
