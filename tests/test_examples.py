"""Each numbered example prints what its C++ twin must print too: examples/CMakeLists.txt uses the same files."""

import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.mark.parametrize("name", sorted({path.stem for path in EXAMPLES.glob("[0-9]*")}))
def test_an_example_prints_the_shared_output(name, capsys):
    runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")
    assert capsys.readouterr() == ((EXAMPLES / f"{name}.txt").read_text(encoding="utf-8"), "")
    assert (EXAMPLES / f"{name}.cpp").is_file()
