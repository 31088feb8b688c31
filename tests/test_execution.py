"""Instruction sets, threads, signals and forks."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import camcore as cc
from tests.designs import random_cam

SETUP = "import camcore as cc; design = cc.example('oscillating_roller'); cam = design.mechanism\n"


def python(*arguments, **variables):
    return subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | variables,
        cwd=Path(__file__).parents[1],
        capture_output=True,
        text=True,
        timeout=120,
    )


def test_every_instruction_set_agrees(tmp_path):
    names = cc.build_info()["simd_available"]
    for name in names:
        run = python("-m", "tests.every_kernel", tmp_path / name, CAMCORE_SIMD=name)
        assert run.stdout.strip() == name, run.stderr
    sizes = [random_cam(seed).check().max_radius.value for seed in range(8)]
    with np.load(tmp_path / "baseline.npz") as baseline:
        for name in names:
            with np.load(tmp_path / f"{name}.npz") as other:
                for key, expected in baseline.items():
                    assert np.abs(other[key] - expected).max() < 1e-12 * sizes[int(key[0])], (name, key)


@pytest.mark.skipif(not Path("/proc/cpuinfo").exists(), reason="needs Linux")
def test_the_best_instruction_set_and_every_core_are_the_default():
    flags = set(Path("/proc/cpuinfo").read_text().split())
    best = "avx512" if "avx512dq" in flags else "avx2" if {"avx2", "fma"} <= flags else "baseline"
    run = python(
        "-c", SETUP + "print(*map(cc.build_info().get, ['simd', 'threads']))", CAMCORE_SIMD="", CAMCORE_THREADS=""
    )
    assert run.stdout.split() == [best, str(len(os.sched_getaffinity(0)))]


def test_the_environment_sets_the_threads():
    assert python("-c", SETUP + "print(cc.build_info()['threads'])", CAMCORE_THREADS="5").stdout == "5\n"


@pytest.mark.parametrize(("variable", "value"), [("CAMCORE_SIMD", "avx1024"), ("CAMCORE_THREADS", "many")])
def test_a_bad_setting_is_named(variable, value):
    run = python("-c", SETUP + "cam.profile(points=10**5)", **{variable: value})
    assert f"CamError: {variable} is '{value}'" in run.stderr


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_study_that_would_take_hours(threads):
    code = SETUP + (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "import os, threading; threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()\n"
        f"cc.monte_carlo(cam, design.tolerances, samples=10**10, threads={threads})"
    )
    run = python("-c", code)
    assert run.returncode == -signal.SIGINT
    assert "in monte_carlo" in run.stderr


def test_python_runs_while_the_core_does():
    """The main thread can count only if the study, which stops once it has, does not hold the GIL."""
    started, counted = threading.Event(), threading.Event()
    polls = []

    def progress(done):
        polls.append(done)
        started.set()
        if counted.is_set() or len(polls) > 200:
            raise TimeoutError

    def study():
        with pytest.raises(TimeoutError):
            cc.monte_carlo(random_cam(0), {"profile": 0.1}, samples=10**10, points=40_000, threads=1, progress=progress)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # So that the GIL changes hands only when it is released.
    try:
        worker = threading.Thread(target=study)
        worker.start()
        assert started.wait(600)
        counted.set()
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert len(polls) < 200


def test_a_forked_child_works_after_its_parent_has():
    code = SETUP + (
        "import multiprocessing\n"
        "def work(cam): return cc.compare_profiles(cam, cam, points=10**5).converged.sum() + "
        "cc.monte_carlo(cam, design.tolerances, samples=2000, points=36, seed=1, threads=2).std.sum()\n"
        "expected = work(cam)\n"
        "with multiprocessing.get_context('fork').Pool(2) as pool: print(pool.map(work, [cam] * 3) == [expected] * 3)"
    )
    assert python("-c", code).stdout == "True\n"


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_monte_carlo_memory_is_flat():
    code = SETUP + (
        "for samples in (10**4, 4 * 10**6):\n"
        "    cc.monte_carlo(cam, design.tolerances, samples=samples, points=16)\n"
        "    print(next(line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line))"
    )
    few, many = map(int, python("-c", code).stdout.split())
    assert many - few < 5000  # kB. One number a sample would be 32,000.
