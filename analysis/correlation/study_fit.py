"""Fit a correlation to a study's cases."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import scipy

from beadloss.analysis.correlation.calibration import ROUNDINGS, calibrate, surface_curves
from beadloss.analysis.correlation.correction import is_small
from beadloss.analysis.correlation.fitted import Correlation, fitted_settings
from beadloss.analysis.correlation.for_lookups import for_lookups
from beadloss.analysis.correlation.formula import fit_formula
from beadloss.analysis.correlation.surface import FEWEST_CASES, ROUNDING_SCALE, Surface
from beadloss.analysis.correlation.surface_fit import fit_surface
from beadloss.analysis.results.study_results import Design, Results
from beadloss.arrays import Floats
from beadloss.cases.settings import DEFAULTS

_VARIABLES = ("d0_ratio", "b_ratio", "re", "rounding")
# The rim's cases lie far apart, and few look-ups reach it, so it can afford more centres.
_MOST_RIM_CENTRES = 800


def fit_study(results: Results) -> Correlation | None:
    """Fit and calibrate the correlation. None if too few of its cases have converged."""
    table = _fitted_cases(results, results.design.fit)
    if len(table) < fewest_cases(results.design):
        return None
    surface = _with_rim(results, table) or fit_surface(*table.T)
    joints = [joint for joint, _ in results.design.joints]
    calibration = calibrate(joints, surface_curves(surface, joints)) if joints else None
    fitted_to = fitted_settings(results.cases[results.design.fit[0]].inputs)
    correlation = Correlation(
        surface, calibration, numerical_error(results), None, results.provenance, fitted_to
    )
    # The formula and the stated error are those of what a look-up gives.
    used = for_lookups(correlation, results.design)
    return replace(
        correlation,
        surface=replace(surface, fit_error=used.surface.fit_error),
        formula=fit_formula(
            used.zeta, used.surface.over_own_cases().extent, used.measured.rounding
        ),
    )


def _fitted_cases(results: Results, ids: Iterable[str]) -> Floats:
    """Tabulate the inputs and ζ of those cases that have converged."""
    return np.array(
        [
            [*(results.cases[i].inputs[name] for name in _VARIABLES), zeta]
            for i in ids
            if (zeta := results.converged_zeta(i) or 0) > 0
        ]
    )


def _with_rim(results: Results, table: Floats) -> Surface | None:
    """Fit the core on its own, and the rim to all cases. None if the study lacks either."""
    rim = set(results.design.rim)
    inner = _fitted_cases(results, (i for i in results.design.fit if i not in rim))
    if not FEWEST_CASES <= len(inner) < len(table) or is_small(core := fit_surface(*inner.T)):
        return None
    d0_ratio, b_ratio, re, rounding, zeta = table.T
    whole = fit_surface(d0_ratio, b_ratio, re, rounding, zeta, _MOST_RIM_CENTRES)
    return replace(core, extent=whole.extent, cases=whole.cases, core=core.extent, rim=whole)


def fewest_cases(design: Design) -> int:
    """Return how many cases a correlation takes. A table of sizes has one in any case."""
    return 1 if design.sizes else FEWEST_CASES


def curves_from_own_cases(results: Results) -> Floats | None:
    """Interpolate each joint's ζ at `ROUNDINGS` from its own cases. None if one has under two."""
    curves = []
    for _, ids in results.design.joints:
        points = sorted(
            (results.cases[i].inputs["rounding"], zeta)
            for i in ids
            if (zeta := results.converged_zeta(i) or 0) > 0
        )
        if len(points) < 2:
            return None
        rounding, values = np.array(points).T
        curve = scipy.interpolate.PchipInterpolator(
            np.log(rounding + ROUNDING_SCALE), np.log(values)
        )
        within = np.clip(ROUNDINGS, rounding[0], rounding[-1])
        curves.append(np.exp(curve(np.log(within + ROUNDING_SCALE))))
    return np.array(curves)


def numerical_error(results: Results) -> float | None:
    """Return the largest GCI at the study's level, from the Mesh check or else its grid studies."""
    level = results.settings.get("level") or DEFAULTS["level"]
    studies = map(
        results.grid_convergence, results.design.mesh_check or results.design.grid_studies
    )
    return max((study.gci_at(level) for study in studies if study), default=None)
