"""Builds two commits, times them in turns, and exits with 1 if the second is slower beyond the noise."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.stats import binom

from benchmarks import worker
from benchmarks.workloads import WORKLOADS

_ROOT = Path(__file__).parents[1]
_BUILDS = _ROOT / "build" / "compare"
_FALSE_ALARMS = 0.02  # For all workloads together, if each were slower by just the threshold.
_TURNS = 2
ROUNDS = 18


class Verdict(NamedTuple):
    """Of the new time over the old."""

    ratio: float
    quartiles: tuple[float, float]
    slower: bool


def judged(ratios: Sequence[float], threshold: float, workloads: int) -> Verdict:
    """The sign test, in which a disturbed round counts no more than any other."""
    chance = binom.sf(sum(ratio > 1 + threshold for ratio in ratios) - 1, len(ratios), 0.5)
    low, middle, high = np.quantile(ratios, [0.25, 0.5, 0.75]).tolist()
    return Verdict(middle, (low, high), bool(chance < _FALSE_ALARMS / workloads))


def _git(*words: str) -> str:
    done = subprocess.run(["git", *words], cwd=_ROOT, capture_output=True, text=True, check=False)
    if done.returncode:
        print(f"git {' '.join(words)}: {done.stderr.strip()}", file=sys.stderr)
        sys.exit(2)
    return done.stdout.strip()


def _built(commit: str) -> Path:
    """Each is built once, and kept."""
    target = _BUILDS / commit
    if not target.exists():
        print(f"Building {commit[:10]}.", flush=True)
        _BUILDS.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=_BUILDS) as folder:
            archive, source, package = (Path(folder, name) for name in ("source.tar", "source", "package"))
            _git("archive", f"--output={archive}", commit)
            shutil.unpack_archive(archive, source)
            options = [
                "--quiet",
                "--disable-pip-version-check",
                "--no-build-isolation",
                "--no-deps",
                "--target",
                package,
            ]
            if subprocess.run(
                [sys.executable, "-m", "pip", "install", *map(str, options), source], check=False
            ).returncode:
                sys.exit(2)
            package.rename(target)
    return target


def _round(
    packages: Sequence[Path], sizes: dict[str, int], environment: dict[str, str]
) -> dict[str, list[float] | str]:
    """In new processes, since where a process's memory happens to lie sways its speed. Each gets its best time."""
    found: dict[str, list[float] | str] = {}
    with worker.started(environment, packages[0]) as first, worker.started(environment, packages[1]) as second:
        for name, size in sizes.items():
            answers = [(first, second)[k](name, size) for k in (0, 1, 1, 0) * _TURNS]
            seconds = [answer.seconds for answer in answers if not isinstance(answer, str)]
            if len(seconds) < len(answers):
                found[name] = next(
                    f"{packages[k].name}: {one}" for k, one in enumerate(answers[:2]) if isinstance(one, str)
                )
            else:
                found[name] = [min(seconds[0::4] + seconds[3::4]), min(seconds[1::4] + seconds[2::4])]
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ref", help="the commit to compare with")
    parser.add_argument("new", nargs="?", help="by default HEAD, with any changes to tracked files")
    parser.add_argument("--only", default="", metavar="PATTERN", help="the workloads whose names match this")
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    parser.add_argument("--threshold", type=float, default=0.05, help="the slowdown that is let pass (0.05)")
    parser.add_argument("--threads", type=int, default=2)
    given = parser.parse_args()
    sizes = {name: workload.size for name, workload in WORKLOADS.items() if re.search(given.only, name, re.IGNORECASE)}
    if not sizes or 0.5**given.rounds >= _FALSE_ALARMS / len(sizes):
        parser.error("so few rounds could never show a slowdown." if sizes else "no workload has such a name.")
    names = given.ref, given.new or _git("stash", "create") or "HEAD"
    old, new = (_built(commit) for commit in [_git("rev-parse", "--verify", f"{name}^{{commit}}") for name in names])

    times: dict[str, list[list[float]]] = {name: [] for name in sizes}
    failures: dict[str, str] = {}
    environment = {**os.environ, "CAMCORE_THREADS": str(given.threads)}
    for number in range(given.rounds):
        print(f"Round {number + 1} of {given.rounds}", end="\r", file=sys.stderr, flush=True)
        order = -1 if number % 2 else 1
        for name, found in _round([old, new][::order], sizes, environment).items():
            if isinstance(found, str):
                failures[name] = found
            else:
                times[name].append(found[::order])

    print(f"{'':36}{old.name[:10]:>11}{new.name[:10]:>12}   Ratio  Quartiles")
    failed = len(failures) == len(sizes)
    for name, pairs in times.items():
        if name in failures:
            print(f"{name:36}not run at {failures[name]}")
            failed |= failures[name].startswith(new.name)
            continue
        before, after = np.array(pairs).T
        ratio, (low, high), slower = judged((after / before).tolist(), given.threshold, len(sizes))
        figures = (
            f"{1000 * np.median(before):8.1f} ms{1000 * np.median(after):9.1f} ms{ratio:8.2f}  {low:.2f} to {high:.2f}"
        )
        print(f"{name:36}{figures}{'  SLOWER' * slower}")
        failed |= slower
    print("FAIL" if failed else "PASS")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
