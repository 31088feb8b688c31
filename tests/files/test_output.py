import numpy as np
import pytest

import camcore as cc
from camcore.files.output import replacing, write_table


def test_a_table_keeps_every_digit(tmp_path):
    values = np.random.default_rng(0).normal(size=(2, 25_000))
    write_table(tmp_path / "table.csv", {"a": values[0], "b": values[1]})
    np.testing.assert_array_equal(np.loadtxt(tmp_path / "table.csv", delimiter=",", skiprows=1).T, values)


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    def write():
        with replacing(tmp_path / "table.csv") as file:
            file.write(b"half")
            raise KeyboardInterrupt

    (tmp_path / "table.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("table.csv", "old")]


def test_a_folder_is_not_replaced(tmp_path):
    with pytest.raises(cc.CamError, match="not a writable file"):
        write_table(tmp_path, {"a": [1]})
