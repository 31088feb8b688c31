import pytest

import camcore as cc


def read(folder, text, **options):
    (folder / "table.csv").write_text(text, encoding="utf-8")
    return cc.read_readings(folder / "table.csv", **options)


@pytest.mark.parametrize(
    ("text", "options", "quantity"),
    [
        ("0,0.01\n90,0.02\n0,0.03\n90,0.04\n", {"columns": "angle,reading"}, None),
        ("Winkel;Messwert [µm]\n0;10\n90;20\n0;30\n90;40\n", {}, "length"),
        ("Cam angle,Turn 1,Turn 2\n0,10,30\n90,20,40\n", {"units": "um"}, "length"),
        ("no,angle,reading1 (arcmin),reading2 (arcmin)\n1,0,0.6,1.8\n2,90,1.2,2.4\n", {}, "angle"),
        ("angle,radial_error,normal_error\n0,0.01,9\n90,0.02,9\n0,0.03,9\n90,0.04,9\n", {}, None),
    ],
)
def test_forms_of_two_turns(tmp_path, text, options, quantity):
    found = read(tmp_path, text, **options)
    assert found.angle.tolist() == [0, 90, 0, 90]
    assert found.value == pytest.approx([0.01, 0.02, 0.03, 0.04])
    assert found.quantity == quantity


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y\n1,2\n", "must name angle, and lift or reading"),
        ("angle,lift,dial\n1,2,3\n", "not clear which to read"),
        ("0,1,2\n1,2,3\n", "3 columns and no header"),
        ("angle,turn1,turn2\n0,1,2\n1,2,\n", "line 3"),
        ("angle,turn1 [mm],turn2 [deg]\n0,1,2\n", "lengths and some angles"),
    ],
)
def test_bad_tables(tmp_path, text, message):
    with pytest.raises(cc.MeasurementError, match=message):
        read(tmp_path, text)
