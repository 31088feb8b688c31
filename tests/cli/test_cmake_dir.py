"""The installed package holds a C++ library too. `make test-wheel` builds programs against it."""

import re
from pathlib import Path

import camcore as cc


def test_the_cmake_package_is_whole_and_of_this_version(camcore):
    folder = Path(camcore("--cmake-dir").removesuffix("\n"))
    assert (folder / "camcoreConfig.cmake").is_file()
    version = re.search(r'set\(PACKAGE_VERSION "(.*?)"', (folder / "camcoreConfigVersion.cmake").read_text())
    assert version[1] == cc.__version__
    assert (folder.parents[1] / "libcamcore.a").is_file()
    assert (folder.parents[2] / "include" / "camcore" / "camcore.hpp").is_file()
