from pathlib import Path


def test_plot(camcore):
    camcore("plot pair.toml --kind curvature -o curvature.pdf")
    assert Path("curvature.pdf").read_bytes().startswith(b"%PDF")
    assert "whole turn" in camcore("plot cam.toml --kind motion -o cam.gif", 2)
    assert "pressure_angle" in camcore("plot cam.toml --kind pressure -o cam.png", 2)


def test_report(camcore):
    found = camcore("report cam_a.toml --measured surface.csv --tolerance 1e-4 --samples 50 --json", 1)
    assert [found[key]["passed"] for key in ("checks", "tolerance_study", "inspection")] == [True, None, False]
    assert "surface.csv, SHA-256" in Path("report.html").read_text("utf-8")
    assert "--cam" in camcore("report pair.toml --measured surface.csv", 2)
