"""A fitted correlation with its calibration and errors, as `correlation.json` stores it."""

import math
from dataclasses import asdict, dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from beadloss.analysis.correlation.formula import Formula
from beadloss.analysis.correlation.surface import Surface
from beadloss.analysis.correlation.wake import wake_factor
from beadloss.analysis.results.file_names import CORRELATION_NAME, STUDY_NAME
from beadloss.analysis.results.folder import StoredStudy
from beadloss.analysis.results.stored import SHIPPED, Content, check_settings, read_stored, typed
from beadloss.arrays import Floats, Range
from beadloss.cases.settings import DEFAULTS, SETTINGS, non_default_settings, setting_labels
from beadloss.constants import NORMAL_90
from beadloss.errors import InputError
from beadloss.notes import warn

REFERENCE_FOLDER = SHIPPED / "reference"


@dataclass(frozen=True)
class Calibration:
    """The fit to the measured joints, and their ranges. Its errors need three joints or more."""

    rounding: float
    spread: float | None
    """The 90 % half-width in ln ζ, by leave-one-out cross-validation."""
    typical_error: float | None
    """The median of |predicted / measured − 1|, by leave-one-out cross-validation."""
    joints: int
    d0_ratio: Range
    b_ratio: Range
    re: Range


@dataclass(frozen=True)
class Correlation:
    """A study's fit of ζ to its CFD cases, with its calibration and its errors.

    If the study has no `calibration` or `numerical_error` of its own, the shipped one is used.
    """

    surface: Surface
    calibration: Calibration | None
    numerical_error: float | None
    formula: Formula | None
    provenance: dict[str, Any]
    fitted_to: dict[str, Any] | None = field(default_factory=dict)
    """The settings of the fitted cases that are not the default. None if they are unknown."""

    @property
    def measured(self) -> Calibration:
        return self.calibration or load_correlation().measured

    @property
    def typical_error(self) -> float:
        own = self.measured.typical_error
        return load_correlation().typical_error if own is None else own

    def zeta(self, d0_ratio: Any, b_ratio: Any, re: Any, rounding: Any = None) -> Floats:
        """Return the calibrated ζ, or with a `rounding` plain CFD's."""
        if rounding is not None:
            return self.surface.zeta(d0_ratio, b_ratio, re, rounding)
        factor = wake_factor(d0_ratio, (self.fitted_to or {}).get("model", DEFAULTS["model"]))
        return self.surface.zeta(d0_ratio, b_ratio, re, self.measured.rounding) * factor

    def half_width(self, spread: float | None = None) -> float:
        """Return the 90 % half-width in ln ζ, from the scatter, fit error and numerical error."""
        spread = spread or self.measured.spread or load_correlation().measured.spread or 0.0
        numerical = self.numerical_error or load_correlation().numerical_error or 0.0
        return math.hypot(spread, NORMAL_90 * self.surface.fit_error, numerical)

    def stored(self) -> dict[str, Any]:
        # The long list of terms goes last, so that the file's head can be read.
        content = asdict(self)
        surface = content.pop("surface")
        for spline in _splines(surface):
            spline["terms"] = [" ".join(map(str, term)) for term in spline.pop("terms")]
        return content | {"surface": surface}


def load_correlation(source: str | Path | None = None) -> Correlation:
    """Load the correlation for a look-up of one joint: a results folder's, or the shipped one."""
    correlation = read_correlation(source)
    if spacing := (correlation.fitted_to or {}).get("second_joint"):
        raise InputError(
            f"The correlation in {source} was fitted to two joints {spacing:g} pipe diameters "
            "apart, so its ζ is that of both together, and a look-up needs one joint's. Run the "
            "study without second_joint. `beadloss formula` and the study's report give the "
            "pair's ζ."
        )
    warn_of_settings(correlation, source)
    return correlation


def read_correlation(source: str | Path | None) -> Correlation:
    """Load a correlation without checking its settings."""
    return _load(*correlation_file(source))


def correlation_file(source: str | Path | None) -> tuple[Path, int]:
    """Find a correlation's file, and the time [ns] of its last change."""
    path = Path(source or REFERENCE_FOLDER)
    path = path if path.is_file() else path / CORRELATION_NAME
    if not path.is_file():
        raise InputError(
            f"{path.parent} has no {CORRELATION_NAME}. Give the results folder of a finished study "
            "with pipe sizes, or with at least three converged beads of one shape, level and model."
        )
    return path.resolve(), path.stat().st_mtime_ns


def study_correlation(folder: Path) -> Correlation | None:
    """Load a results folder's correlation. None if it had too few cases for one."""
    return read_correlation(folder) if (folder / CORRELATION_NAME).is_file() else None


@lru_cache(maxsize=8)
def _load(path: Path, _changed: int) -> Correlation:
    correlation = read_stored(path, _from_stored)
    if correlation.fitted_to is None:
        return replace(
            correlation, fitted_to=_settings_from_study(path.parent, correlation.provenance)
        )
    return correlation


def _splines(surface: Content) -> list[Content]:
    return [surface, surface["rim"]] if surface.get("rim") else [surface]


def _from_stored(stored: Content) -> Correlation:
    for spline in _splines(stored["surface"]):
        spline["terms"] = [[float(word) for word in line.split()] for line in spline["terms"]]
    correlation = typed(Correlation, {"fitted_to": None} | stored)
    check_settings([correlation.fitted_to or {}])
    # Lists of the wrong length show only in use.
    try:
        correlation.surface.zeta([0.85, 0.5], 0.1, 1e5, 0.5)
        if correlation.formula:
            correlation.formula.zeta(0.85, 0.1, 1e5)
    except ValueError:
        raise ValueError("a list of coefficients has the wrong length") from None
    return correlation


def fitted_settings(inputs: dict[str, Any]) -> dict[str, Any]:
    """Pick out the settings that a fitted case shares with the others, if not the default.

    >>> fitted_settings({"d0_ratio": 0.8, "level": "coarse", "model": "sst", "second_joint": 5})
    {'second_joint': 5, 'level': 'coarse'}
    """
    level = inputs["level"]
    return non_default_settings(inputs) | ({} if level == DEFAULTS["level"] else {"level": level})


def _settings_from_study(folder: Path, provenance: dict[str, Any]) -> dict[str, Any] | None:
    """Find an old correlation's settings in the study beside it. None if there is no study."""
    try:
        study = read_stored(folder / STUDY_NAME, StoredStudy.from_stored)
        own = study.cases[study.design.fit[0]]
        return fitted_settings(own) if study.provenance == provenance else None
    except (OSError, InputError, LookupError):
        return None


def warn_of_settings(correlation: Correlation, source: str | Path | None) -> None:
    """Warn if the correlation's cases had other settings than the default, or unknown ones."""
    settings = correlation.fitted_to
    if settings is None:
        warn(
            f"The correlation in {source} does not record the settings of its cases, and its "
            f"{STUDY_NAME} is not beside it. It is taken to be for one standard joint. "
            "Run its study again to be sure."
        )
    # A later release may have stored a setting that this one has no label for.
    elif labels := setting_labels(settings) + [
        f"{key} {value}" for key, value in settings.items() if key not in SETTINGS
    ]:
        warn(
            f"The correlation in {source} was fitted to other settings than the default: "
            f"{', '.join(labels)}. The answer holds for those settings."
        )
