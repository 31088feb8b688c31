import numpy as np
import pytest

import camcore as cc
from tests import designs, paths


def polygon(arcs):
    return paths.flattened(arcs.x, arcs.y, arcs.bulge)


def kinks(arcs):
    """The turn at the start of each arc, in degrees."""
    starts = arcs.x + 1j * arcs.y
    chords, half = np.roll(starts, -1) - starts, np.exp(2j * np.arctan(arcs.bulge))
    return abs(np.angle(chords / half / np.roll(chords * half, 1), deg=True))


@pytest.mark.parametrize("seed", range(16))
def test_arcs_are_tangent_and_as_near_as_they_say(seed):
    cam = designs.random_cam(seed) if seed < 8 else designs.random_pair(seed).b
    tolerance = (1e-3, 1e-2, 1e-4)[seed % 3]
    arcs = cc.fit_arcs(cam, tolerance)
    assert paths.apart(polygon(arcs), paths.exact(cam)) == pytest.approx(arcs.deviation, abs=2e-6)
    assert 0.5 * tolerance < arcs.deviation <= tolerance
    assert kinks(arcs).max() < 1e-7
    assert arcs.sweep.sum() == pytest.approx(360)


@pytest.mark.parametrize("seed", range(8))
def test_pitch_curves_and_offsets(seed):
    cam = designs.random_cam(seed)
    pitch, arcs = cam.pitch_curve(points=60_000), cc.fit_arcs(cam, curve="pitch")
    assert paths.apart(polygon(arcs), pitch.x + 1j * pitch.y) < 1.002e-3
    assert len(arcs.x) < 150
    for offset in (1.4, -1.4):
        assert paths.apart(polygon(cc.fit_arcs(cam, offset=offset)), paths.exact(cam, offset)) < 1.002e-3


def test_a_dwell_is_one_arc_even_through_zero():
    moves = [cc.Dwell(50), cc.Rise(20, 100), cc.Dwell(10), cc.Dwell(15), cc.Fall(20, 110), cc.Dwell(75)]
    arcs = cc.fit_arcs(cc.DiskCam(cc.Motion(moves), cc.TranslatingRoller(8), 40, "ccw"))
    for radius, sweep in ((40, 125), (60, 25)):
        assert arcs.sweep[abs(arcs.radius - radius) < 1e-9] == pytest.approx([sweep])


def test_circles():
    plain = cc.fit_arcs(cc.DiskCam(cc.Motion([cc.Dwell(360)]), cc.TranslatingFlat(), 30))
    assert (plain.radius.tolist(), plain.sweep.tolist()) == ([30, 30], [180, 180])
    harmonic = cc.Motion([cc.Rise(10, 180, "harmonic"), cc.Fall(10, 180, "harmonic")])
    eccentric = cc.fit_arcs(cc.DiskCam(harmonic, cc.TranslatingFlat(), 30))
    assert eccentric.radius == pytest.approx(35)
    assert len(eccentric.x) <= 4


@pytest.mark.parametrize("rotation", ["cw", "ccw"])
@pytest.mark.parametrize(
    "shape", [(5, 75, 52.08, 8, "external"), (6, 30, 60, 5, "internal"), (3, 80, 52, 6, "external")]
)
def test_a_reducer_keeps_its_tip_and_a_cutter_goes_round_it(shape, rotation):
    cam = cc.SpeedReducer(*shape, rotation=rotation)
    arcs, outline = cc.fit_arcs(cam), paths.exact(cam)
    assert paths.apart(polygon(arcs), outline) < 1.002e-3
    assert (kinks(arcs) > 1e-6).sum() == 1
    assert paths.area(polygon(arcs)) > 0
    path = cc.fit_arcs(cam, offset=3)
    assert kinks(path).max() < 1e-6
    assert paths.distances(polygon(path)[::20], outline) == pytest.approx(3, abs=1.002e-3)


def test_a_knife_edge_keeps_its_corners():
    cam = cc.DiskCam(designs.motion(law="constant_velocity"), cc.TranslatingRoller(0), 40)
    arcs = cc.fit_arcs(cam)
    assert paths.apart(polygon(arcs), paths.exact(cam)) < 1.002e-3
    assert (kinks(arcs) > 1e-6).sum() == 4


def test_a_bump_far_shorter_than_the_arcs_is_not_stepped_over():
    spans = (170, 0.05, 0.05, 189.9)
    slopes = ([0, 1.7], [0, 0.0005, 0.03, -0.02], [0, 0.0005, -0.03, 0.02], [0, 1.899, -10.8, 7.2])
    pieces = [cc.Piece(over, terms) for over, terms in zip(spans, slopes, strict=True)]
    cam = cc.DiskCam(cc.Motion(pieces), cc.TranslatingRoller(0), 40)
    assert paths.apart(polygon(cc.fit_arcs(cam)), paths.exact(cam, points=300_000)) < 1.01e-3


@pytest.mark.parametrize("follower", [cc.TranslatingRoller(25), cc.TranslatingFlat()])
def test_an_undercut_outline_is_followed_through_its_cusps(follower):
    cam = cc.DiskCam(designs.motion(25, spans=(50, 100, 50, 160)), follower, 15)
    with pytest.warns(cc.CamWarning):
        arcs, outline = cc.fit_arcs(cam), paths.exact(cam, points=300_000)
    assert paths.apart(polygon(arcs), outline) < 1.01e-3


def test_refusals():
    cam = cc.DiskCam(designs.motion(25, spans=(60, 100, 60, 140)), cc.TranslatingRoller(5), 30)
    for keywords, message in (
        ({"tolerance": 1e-12}, "at least 1e-10"),
        ({"tolerance": 0}, "positive"),
        ({"offset": 200}, "concave radius is only"),
        ({"offset": -29}, "convex radius is only"),
        ({"offset": 1, "curve": "pitch"}, "Leave it out"),
    ):
        with pytest.raises(cc.DesignError, match=message):
            cc.fit_arcs(cam, **keywords)
    with pytest.raises(cc.DesignError, match="one of its"):
        cc.fit_arcs(cc.example("conjugate").mechanism)
