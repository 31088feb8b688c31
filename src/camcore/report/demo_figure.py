"""The demonstration's picture."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from camcore._arguments import instance
from camcore.files.output import replacing
from camcore.mechanisms import DiskCam
from camcore.report.demo import SAMPLES, Demo, miss, true_error
from camcore.report.scene.parts import BLUE, GREEN, GREY, ORANGE, RED

_MAGNIFICATION = 50


def draw(demo: Demo, path: Path) -> None:
    figure = Figure(figsize=(12, 8.5), layout="constrained")
    figure.suptitle("Oscillating roller cam (Chang 2007, section 3.6.3): exact answers and the shift-angle method")
    outline, *curves = figure.subplots(2, 2).flat
    _draw_outline(outline, demo)
    for axes, panel in zip(curves, (_draw_budget, _draw_inspection, _draw_monte_carlo), strict=True):
        panel(axes, demo)
        axes.set(xlabel="Cam angle (°)", xlim=(0, 360), xticks=range(0, 361, 60))
        axes.grid(alpha=0.3)
    with replacing(path) as file:
        figure.savefig(file, format=path.suffix[1:].lower(), dpi=110)


def _draw_outline(axes: Axes, demo: Demo) -> None:
    cam = instance("cam", demo.design.mechanism, DiskCam)
    angles = np.linspace(0, 360, 721)
    profile, pitch = cam.profile(angles), cam.pitch_curve(angles)
    growth = 1 + _MAGNIFICATION * true_error(angles) / np.hypot(profile.x, profile.y)
    axes.fill(profile.x, profile.y, facecolor="#EEF4F9", edgecolor=BLUE, label="Outline")
    axes.plot(pitch.x, pitch.y, ":", color=GREY, label="Pitch curve")
    axes.plot(profile.x * growth, profile.y * growth, color=RED, label=f"Synthetic part, error × {_MAGNIFICATION}")
    axes.plot(0, 0, "+", color="black")
    axes.set(title="The cam", xlabel="x (mm)", ylabel="y (mm)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.legend(loc="center", bbox_to_anchor=(0.51, 0.38), frameon=False, fontsize="small")


def _draw_budget(axes: Axes, demo: Demo) -> None:
    budget = demo.budget.result
    axes.plot(budget.angle, budget.worst_case, color="black", label="Worst case")
    axes.plot(budget.angle[::8], demo.worst_case.result[::8], "o", color="black", ms=3, label="Worst case, exact")
    axes.plot(budget.angle, budget.rss, "--", color="black", label="RSS")
    for (name, term), colour in zip(budget.terms.items(), (BLUE, ORANGE, GREEN), strict=True):
        axes.plot(budget.angle, term, color=colour, label=name)
    axes.set(title="Error budget, ±19 µm on each dimension", ylabel="Follower error (°)", ylim=(-0.03, 0.075))
    axes.legend(loc="upper right", ncols=2, frameon=False)


def _draw_monte_carlo(axes: Axes, demo: Demo) -> None:
    study, budget = demo.studies[0].result, demo.budget.result
    spread = 3 * study.std
    axes.fill_between(study.angle, study.minimum, study.maximum, color=BLUE, alpha=0.15, lw=0, label="All samples")
    axes.fill_between(study.angle, study.mean - spread, study.mean + spread, color=BLUE, alpha=0.4, lw=0, label="±3σ")
    axes.plot(budget.angle, budget.rss, "--", color="black", label="±RSS, first order")
    axes.plot(budget.angle, -budget.rss, "--", color="black")
    axes.set(title=f"Exact Monte-Carlo study, {SAMPLES:,} assemblies", ylabel="Follower error (°)", ylim=(-0.06, 0.07))
    axes.legend(loc="upper right", ncols=3, frameon=False)


def _draw_inspection(axes: Axes, demo: Demo) -> None:
    for timed, label, colour in zip(demo.inspections, ("Hermite", "Shift angle"), (BLUE, ORANGE), strict=True):
        largest = miss(timed.result).reshape(1000, -1).max(axis=1)
        axes.semilogy(timed.result.angle.reshape(1000, -1)[:, 0], largest, color=colour, label=label)
    axes.set(title="Inspection of the synthetic part", ylabel="Miss of the true radial error (µm)", ylim=(1e-12, 1e2))
    axes.legend(loc="upper right", ncols=2, frameon=False)
