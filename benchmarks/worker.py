"""Times workloads in a process of its own: for each line "NAME<tab>SIZE" that it reads, it writes one of JSON."""

import ctypes
import json
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias


class Timing(NamedTuple):
    """`peak` is by how many bytes the call grew the process, and `result` how many its result's arrays hold."""

    seconds: float
    peak: int
    result: int


Worker: TypeAlias = Callable[[str, int], Timing | str]  # Text says why it could not run.


@contextmanager
def started(environment: Mapping[str, str], package: Path | None = None) -> Iterator[Worker]:
    """With the camcore that is installed in the folder `package`, or else with the usual one."""
    command = [sys.executable, "-m", "benchmarks.worker"]
    if package is not None:  # Without `site`, an editable install cannot put itself first.
        folders = [str(package), *dict.fromkeys(map(sysconfig.get_path, ("purelib", "platlib")))]
        command, environment = [sys.executable, "-S", *command[1:]], {**environment, "PYTHONPATH": ":".join(folders)}
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=Path(__file__).parents[1], env=environment, **pipes) as process:

        def run(name: str, size: int) -> Timing | str:
            assert process.stdin
            assert process.stdout
            print(name, size, sep="\t", file=process.stdin, flush=True)
            if not (line := process.stdout.readline()):
                raise RuntimeError(f"the worker died in {name}.")
            answer = json.loads(line)
            return answer if isinstance(answer, str) else Timing(*answer)

        yield run


def _resident(key: str) -> int:
    """On Linux, in bytes. Elsewhere 0."""
    with suppress(OSError):
        return 1024 * int(Path("/proc/self/status").read_text().split(f"{key}:")[1].split()[0])
    return 0


def _measured(call: Callable[[], Any]) -> Timing:
    with suppress(OSError, AttributeError):
        ctypes.CDLL(None).malloc_trim(0)  # Or the call would reuse freed memory unseen.
        Path("/proc/self/clear_refs").write_text("5")  # Starts the peak afresh.
    before, start = _resident("VmRSS"), time.perf_counter()
    result = call()
    seconds, peak = time.perf_counter() - start, _resident("VmHWM") - before
    columns = result.to_dict().values() if hasattr(result, "to_dict") else result if type(result) is tuple else [result]
    return Timing(seconds, peak, sum(getattr(column, "nbytes", 0) for column in columns))


def _serve() -> None:
    from benchmarks.workloads import WORKLOADS

    calls: dict[int, Callable[[], Any]] = {}
    last = ""
    with tempfile.TemporaryDirectory() as folder:
        for line in sys.stdin:
            name, size = line.split("\t")
            calls, last = calls if name == last else {}, name
            try:
                if int(size) not in calls:
                    calls[int(size)] = WORKLOADS[name].prepare(int(size), Path(tempfile.mkdtemp(dir=folder)))
                    calls[int(size)]()
                answer: object = _measured(calls[int(size)])
            except Exception as error:  # An older commit may lack the feature.
                answer = f"{type(error).__name__}: {error}"
            print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    _serve()
