"""What commands print and write."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import typer

from camcore import build_info
from camcore.errors import CamError
from camcore.files.output import output_path, write_table
from camcore.files.text import printable
from camcore.report import demo
from camcore.report.summary import Summary


def check_table_path(table: Path | None, *inputs: Path) -> None:
    if table is not None:
        check_output_path(table, (".csv", ".txt"), *inputs)


def check_output_path(output: Path, suffixes: Sequence[str], *inputs: Path) -> None:
    """Refuses the path of a file to write, before any work is done."""
    output_path(output, suffixes)
    try:
        if output.exists() and any(source.exists() and output.samefile(source) for source in inputs):
            raise CamError(f"{output} is an input of this command. Give -o another name.")
    except OSError as error:
        raise CamError(f"cannot write {output}: {error.strerror}.") from error


def print_error(message: str) -> None:
    print(f"Error: {printable(message)}", file=sys.stderr)


def finish(
    parts: Mapping[str, tuple[Summary, Mapping[str, Any]]],
    table: Path | None,
    as_json: bool,
    errors: Sequence[str] = (),
    sections: dict[str, Summary] | None = None,
) -> None:
    """Writes the table, prints the summary and sets the exit code, for one or more cams or outputs.

    Each column of several parts starts with its part's name, as in "horizontal.rss". `errors` are about inputs
    that were passed over.
    """
    summary = Summary.joined({name: part for name, (part, _) in parts.items()}).followed_by(sections or {})
    columns = {
        f"{name}.{key}" if len(parts) > 1 else key: column
        for name, (_, own) in parts.items()
        for key, column in own.items()
    }
    if table is not None:
        write_table(table, columns)
        summary = replace(summary, remarks=[*summary.remarks, f"Wrote {table}."])
    print(summary.json() if as_json else summary.text())
    for error in errors:
        print_error(error)
    if errors or summary.passed is False:
        raise typer.Exit(2 if errors else 1)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], object] | None]:
    """A function that shows the fraction done, if stderr is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=1)
        yield lambda done: bar.update(task, completed=done)


def print_demo(run: demo.Demo, threads: int | None, figure: Path, report: Path, as_json: bool) -> None:
    info = build_info()
    info["threads"] = threads or info["threads"]
    rows = demo.comparisons(run)
    if as_json:
        facts = {"build": info, "profile_seconds": run.profile.seconds, "studies": [asdict(row) for row in rows]}
        print(Summary("", [], facts | {"figure": str(figure), "report": str(report)}).json())
        return
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table("", box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for heading in ("Exact", "Time", "Shift angle", "Time"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_row(f"Profile, {demo.PROFILE_POINTS:,} points", "", _milliseconds(run.profile.seconds))
    for row in rows:
        exact, linear = (
            f"{value:.7f}°" if row.unit == "deg" else f"{value:.2g} µm" for value in (row.exact, row.shift_angle)
        )
        table.add_row(
            row.study, exact, _milliseconds(row.exact_seconds), linear, _milliseconds(row.shift_angle_seconds)
        )
    print(f"camcore {info['version']} on {info['simd']}, threads: {info['threads']}")
    print(f"{run.design.name} (Chang 2007, section 3.6.3)")
    Console().print(table)
    print("The inspected part is synthetic, with a radial error of 40 to 200 µm. The miss")
    print(f"is the largest distance from that truth. Times are the best of three.\n\nWrote {figure} and {report}.")


def _milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.{2 if seconds < 0.01 else 0}f} ms"
