"""What this installation runs on."""

from typing import TypedDict

from camcore import _core


class BuildInfo(TypedDict):
    version: str
    compiler: str
    simd: str
    simd_available: list[str]
    threads: int


def build_info() -> BuildInfo:
    """The version, the compiler, the instruction set in use, those this CPU has, and the default thread count.

    The environment variables ``CAMCORE_SIMD`` and ``CAMCORE_THREADS`` override the choices.
    """
    version, compiler, simd, available, threads = _core.build_info()
    return BuildInfo(version=version, compiler=compiler, simd=simd, simd_available=available, threads=threads)
