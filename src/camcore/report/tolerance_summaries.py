"""The summary of each kind of tolerance study."""

import numpy as np

from camcore.files import Design
from camcore.report.summaries import defects_of, titled
from camcore.report.summary import DEGREES, Figure, Summary, peak
from camcore.tolerance import Allocation, Budget, MonteCarlo
from camcore.tolerance.distributions import Distribution

CLEARANCE = "clearance"  # The output whose only limit is that it must not be negative.
_RATES = ("position", "velocity", "acceleration")
_KINDS = {"rss": "RSS", "spread": "Spread of the RSS", "worst_case": "Worst case"}


def of_budget(
    design: Design, budget: Budget, output: str, derivative: int, timed: bool, limit: float | None
) -> Summary:
    unit = _unit(design, output) + ("", "/{}", "/{}²")[derivative].format("s" if timed else "deg")
    worst, rss = budget.maximum("worst_case"), budget.maximum("rss")
    figures = [
        Figure("worst_case", "Worst case", worst.value, unit, worst.angle, small=True),
        Figure("rss", "RSS (3σ)", rss.value, unit, rss.angle, small=True),
    ]
    if budget.mean.any():
        figures.append(peak("mean", "Shift of the mean", np.abs(budget.mean), budget.angle, unit))
    ranked = budget.contributors(angle=rss.angle)
    figures += [
        Figure(f"from_{name}", f"  {share:4.0%} {name}", term, unit, small=True)
        for name, share, term in ranked
        if share > 1e-20
    ]
    remarks = ["Each parameter's share of the variance, and its term, are where the RSS peaks."]
    if design.correlations:
        remarks.append("The RSS takes the parameters as independent. montecarlo uses the design's correlations.")
    defects = defects_of(design)
    passed = False if defects else None if limit is None else worst.value <= limit
    if limit is not None:
        remarks.append(
            f"The worst case is {'within' if worst.value <= limit else 'over'} the limit of {limit:g} {unit}."
        )
    facts: dict[str, object] = {"derivative": derivative, "shares": {name: share for name, share, _ in ranked}}
    return titled(
        design,
        f"largest {_RATES[derivative]} error of {output}, to first order",
        figures,
        facts,
        remarks + defects,
        passed,
    )


def of_monte_carlo(design: Design, study: MonteCarlo, output: str, least_yield: float | None) -> Summary:
    unit = _unit(design, output)
    figures = [
        peak("three_sigma", "3σ, largest", 3 * study.std, study.angle, unit),
        peak("mean", "|Mean|, largest", np.abs(study.mean), study.angle, unit),
        peak("maximum", "Highest error", study.maximum, study.angle, unit),
        peak("minimum", "Lowest error", study.minimum, study.angle, unit, lowest=True),
        Figure("worst_median", "Half stay within", float(study.worst_quantile(0.5)), unit, small=True),
        Figure("worst_99", "99% stay within", float(study.worst_quantile(0.99)), unit, small=True),
    ]
    facts: dict[str, object] = {
        name: getattr(study, name)
        for name in ("samples", "failures", "seed", "method", "limit", "yield_fraction", "ppm")
    }
    remarks = defects_of(design, cusps=False)
    if study.failures:
        remarks.append(f"{study.failures:,} samples could not be assembled. They count against the yield only.")
    passed = False if remarks else None
    if study.limit is not None and study.yield_fraction is not None:
        facts["ppm_interval"] = study.ppm_interval()
        scope = ", with every output within the limit" if isinstance(study.limit, dict) else ""
        if output == CLEARANCE:
            remarks.append(f"The mechanism binds in {1 - study.yield_fraction:.4%} of assemblies: {_scrap(study)}.")
        else:
            remarks.append(f"Yield{scope}: {study.yield_fraction:.4%}. Scrap: {_scrap(study)}.")
        if least_yield is not None and passed is None:
            passed = study.yield_fraction >= least_yield
    title = f"error of {output} in {study.samples:,} assemblies ({study.method}, seed {study.seed})"
    return titled(design, title, figures, facts | {"points": study.angle.size}, remarks, passed)


def of_allocation(design: Design, found: Allocation) -> Summary:
    figures = [
        Figure(f"tolerance_{name}", f"{name}, {found.grades[name]}", size, _unit(design, name), small=True, sign="±")
        for name, size in found.tolerances.items()
    ]
    indices = {name: value for name in ("cost", "ci", "mi", "ai") if (value := getattr(found, name)) is not None}
    remarks = [
        ", ".join(f"{name.upper() if len(name) == 2 else 'Cost'} {value:.6g}" for name, value in indices.items()) + "."
    ]
    for limit in found.constraints:
        simulated = "" if limit.simulated is None else f", {limit.simulated:.4g} in exact Monte-Carlo"
        reached = f"{limit.value:.4g} of {limit.limit:g} {_unit(design, limit.output)}"
        remarks.append(f"{_KINDS[limit.kind]} of {limit.output}: {reached}{simulated}.")
    remarks.append(f"Active: {', '.join(found.active)}.")
    study = next((study for study in found.studies.values() if study.ppm is not None), None)
    if study is not None:
        remarks.append(f"Predicted scrap: {_scrap(study)}.")
    remarks.append("All of this is for independent, centred normal deviations.")
    if design.correlations or any(isinstance(given, Distribution) for given in design.tolerances.values()):
        remarks.append("The design's own distributions and correlations are NOT used here: check with montecarlo.")
    facts: dict[str, object] = {
        "tolerances": dict(found.tolerances),
        "grades": dict(found.grades),
        "constraints": [limit._asdict() for limit in found.constraints],
        "active": found.active,
        "ppm": study and study.ppm,
        "ppm_interval": study and study.ppm_interval(),
    }
    defects = defects_of(design)
    return titled(
        design,
        "allocated tolerances",
        figures,
        facts | indices,
        remarks + defects,
        False if defects else found.confirmed,
    )


def _scrap(study: MonteCarlo) -> str:
    least, most = study.ppm_interval()
    return f"{study.ppm:,.0f} ppm ({least:,.0f} to {most:,.0f} at 95% confidence)"


def _unit(design: Design, name: str) -> str:
    return DEGREES if name in design.mechanism.angular else design.units
