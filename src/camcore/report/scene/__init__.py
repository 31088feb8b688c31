"""A mechanism as rigid parts and their poses, which the plots, the animation and the report's page all draw."""

from camcore.mechanisms import Mechanism, PlanarCam
from camcore.report.scene import planar, spatial
from camcore.report.scene.parts import Scene


def scene_of(mechanism: Mechanism, openings: planar.Openings | None = None) -> Scene:
    """The cams and their followers. A linkage behind them is left out."""
    first = next(iter(mechanism.cams.values()))
    if isinstance(first, PlanarCam):
        return Scene(planar.parts(mechanism, openings or {}), flat=True)
    return Scene(spatial.parts(mechanism), flat=False, up="z" if first.general.travel is None else "y")
