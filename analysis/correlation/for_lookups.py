"""A study's correlation as look-ups use it, which may differ from the one that its gate judged."""

from dataclasses import replace

from beadloss.analysis.correlation.calibration import calibrate, surface_curves
from beadloss.analysis.correlation.correction import CorrectedSurface, is_small
from beadloss.analysis.correlation.fitted import Correlation, load_correlation
from beadloss.analysis.measured import is_published, published_joints
from beadloss.analysis.results.study_results import Design


def for_lookups(correlation: Correlation, design: Design | None) -> Correlation:
    """Make a small study a correction to the shipped fit, and calibrate on published joints only.

    A study's own welds are evidence for the error model. If they moved the calibration too they
    would count twice, and would move the ζ of a bead that their crew never makes. Pipe sizes are
    solved at the shipped effective rounding, so a study that has them keeps that one.

    `design` is None if the study is not beside its correlation. Its calibration then stands.
    """
    surface, calibration = correlation.surface, correlation.calibration
    if design is not None:
        published = [joint for joint, _ in design.joints if is_published(joint)]
        if design.sizes or len(published) < len(published_joints()):
            calibration = None
        elif calibration and calibration.joints > len(published):
            calibration = calibrate(published, surface_curves(surface, published))
    if is_small(surface):
        same_physics = (correlation.fitted_to or {}).keys() <= {"level"}
        shipped = load_correlation().surface
        surface = CorrectedSurface.of(surface, shipped, same_physics=same_physics)
    return replace(correlation, surface=surface, calibration=calibration)
