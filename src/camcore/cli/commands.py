"""The commands. Each loads, calls the library, and hands the result to the terminal."""

from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import camcore as cc
from camcore._arguments import choice
from camcore.cli import studies, terminal
from camcore.cli.options import AsJson, CamName, DesignPath, Points, TablePath, Threads
from camcore.files.design import example_names, example_path
from camcore.report import demo as demonstration
from camcore.report import summaries
from camcore.tolerance.study import spreads

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.add_typer(studies.app)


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
def check(path: DesignPath, cam: CamName = None, table: TablePath = None, as_json: AsJson = False) -> None:
    """Find a cam's extremes, undercuts and cusps."""
    terminal.check_table_path(table, path)
    design = cc.load(path)
    parts = {
        name: (summaries.of_check(design, name), one.check().to_dict()) for name, one in _cams(design, cam).items()
    }
    terminal.finish(parts, table, as_json)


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
    parts = {}
    for name, one in _cams(design, cam).items():
        outline = one.profile(points=points, threads=threads)
        parts[name] = summaries.of_profile(design, name, outline), outline.to_dict()
    terminal.finish(parts, table, as_json)


@app.command()
def inspect(
    path: DesignPath,
    measured: Annotated[Path, Argument(metavar="POINTS", help="A CSV file with the columns x, y and maybe angle.")],
    cam: CamName = None,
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
    (name, nominal), *others = _cams(design, cam).items()
    if others:
        raise cc.CamError(f"this design has several cams. Name one with --cam: {', '.join(design.mechanism.cams)}.")
    drawn = spreads(design.mechanism, design.tolerances).get("profile" if name == "cam" else f"profile_{name}")
    found = cc.inspect_profile(
        nominal,
        cc.read_points(measured),
        method=method.value,
        probe_radius=probe_radius,
        tolerance=(drawn and (drawn.lower, drawn.upper)) if tolerance is None else tolerance,
        threads=threads,
    )
    terminal.finish({name: (summaries.of_inspection(design, found), found.to_dict())}, table, as_json)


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


def _cams(design: cc.Design, wanted: str | None) -> Mapping[str, cc.DiskCam]:
    cams = design.mechanism.cams
    return cams if wanted is None else {wanted: cams[choice("cam", wanted, cams)]}
