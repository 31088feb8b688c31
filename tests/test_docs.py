"""The examples in the README and the manual run as they stand."""

import re
from pathlib import Path

import pytest

import camcore as cc

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


PAGES = [
    "README.md",
    *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")) if path.name != "clusters.md"),
]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert names["cam"].check().passed


def test_file_examples(tmp_path):
    (tmp_path / "cam.toml").write_text(blocks("docs/files.md", "toml")[0])
    (tmp_path / "points.csv").write_text(blocks("docs/measurement-files.md", "text")[0], "utf-8")
    assert cc.load(tmp_path / "cam.toml").mechanism.check().passed
    assert cc.read_points(tmp_path / "points.csv").angle.tolist() == [0, 0.5]


def test_the_table_of_laws():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for law in cc.LAWS:
        printed = re.search(rf"\| `{law}`[^|]*\| ([\d.]+) \| ([\d.]+) \| ([\d.]+) ", page).groups()
        moving = cc.Motion([cc.Rise(1, 180, law), cc.Fall(1, 180, law)]).evaluate(points=36_000, rpm=30)
        peaks = [abs(values).max() for values in (moving.velocity, moving.acceleration, moving.jerk)]
        assert peaks == pytest.approx(list(map(float, printed)), rel=5e-5)


def test_the_reference_has_every_public_name():
    named = set(re.findall(r"`(\w+)`", (ROOT / "docs/reference.md").read_text(encoding="utf-8")))
    assert named - {"camcore", "__version__"} == set(cc.__all__)


@pytest.mark.parametrize("page", [*PAGES, "docs/clusters.md"])
def test_links_lead_somewhere(page):
    assert page == "README.md" or f"({page})" in (ROOT / "README.md").read_text(encoding="utf-8")
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", (ROOT / page).read_text(encoding="utf-8")):
        target = (ROOT / page).parent / (path or Path(page).name)
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
