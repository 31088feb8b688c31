import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import camcore as cc


def read(folder, text, encoding="utf-8"):
    (folder / "points.csv").write_bytes(text.encode(encoding))
    return cc.read_points(folder / "points.csv")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "angle,x,y\n0,1.5,2\n10,-3,4e0\n",
        "Y, X, Angle\r\n2, 1.5, 0\r\n4, -3, 10",
        '# probe Ø 2\n\n"angle","x","y"\n"0","1.5","2"\n,,\n10,-3,4,\n',
        "no,angle,x,y,remark\n1,0,1.5,2,\n2,10,-3,4,dust\n",
        "angle,x,y,normal_x\n0,1.5,2,nan\n10,-3,4,1\n",
        "# angle,x,y\n0,1.5,2\n#5,0,0\n10,-3,4\n",
        "angle;x;y\r0;1,5;2\r10;-3;4\r",
        "angle\tx\ty\n0\t1.5\t2\n10\t-3\t4\n",
        " angle  x  y\n 0  1.5  2\n 10  -3  4\n",
    ],
)
def test_forms_of_one_table(tmp_path, text, encoding):
    points = read(tmp_path, text, encoding)
    assert points.xy.tolist() == [[1.5, 2], [-3, 4]]
    assert points.angle.tolist() == [0, 10]


@pytest.mark.parametrize("header", ["", "x,y\n"])
def test_without_angles(tmp_path, header):
    points = read(tmp_path, header + "1,2\n3,4\n")
    assert points.xy.tolist() == [[1, 2], [3, 4]]
    assert points.angle is None
    assert list(points.to_dict()) == ["x", "y"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no points"),
        ("x,y\n", "only a header"),
        ("1,2,3\n", "3 columns and no header"),
        ("x,y,angel\n1,2,3\n", "line 1: unknown column 'angel'. Did you mean 'angle'"),
        ("x,x,y\n1,2,3\n", "no column twice"),
        ("angle,x\n1,2\n", "must name x and y"),
        ("x,y\n1,2\n\n3\n", "line 4 has 1 values"),
        ("x,y\n1,2,3\n", "line 2 has 3 values"),
        ("x,y\n1,2\n3,nan\n", "line 3: y is 'nan'"),
        ("x,y\n1,2\n#DIV/0!,4\n", "line 3: x is '#DIV/0!'"),
        ("#N/A;2\n3;4\n", "line 1: x is '#N/A'"),
        ("Report 7\nx,y\n1,2\n", "line 1"),
        ("x,y\n1,2\n,4\n", "line 3: x is ''"),
        ("x,y\n1,2\n3,4mm\n", "line 3: y is '4mm'"),
    ],
)
def test_a_bad_row_is_named(tmp_path, text, message):
    with pytest.raises(cc.MeasurementError, match=f"points.csv: .*{message}"):
        read(tmp_path, text)


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.text('0123456789.,;-e\t \n\r"#xy', max_size=40))
def test_any_text_gives_finite_points_or_a_clear_error(tmp_path_factory, text):
    try:
        points = read(tmp_path_factory.getbasetemp(), "x,y\n" + text)
    except cc.MeasurementError:
        return
    assert np.isfinite(points.xy).all()
    assert len(points.xy) == sum(line.strip(" \t,;")[:1] not in "#" for line in text.splitlines())
