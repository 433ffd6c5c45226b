"""What a correlation was fitted to, and whether it may stand for one joint in a look-up."""

from pathlib import Path
from typing import Any

from beadloss.analysis.results.folder import STUDY_NAME, StoredStudy
from beadloss.analysis.results.stored import read_stored
from beadloss.cases.settings import DEFAULTS, SETTINGS, unusual
from beadloss.errors import InputError
from beadloss.notes import warn


def fitted_settings(inputs: dict[str, Any]) -> dict[str, Any]:
    """Of one fitted case, the settings that they all share and that are not the default.

    >>> fitted_settings({"d0_ratio": 0.8, "level": "coarse", "model": "sst", "second_joint": 5})
    {'second_joint': 5, 'level': 'coarse'}
    """
    level = inputs["level"]
    return unusual(inputs) | ({} if level == DEFAULTS["level"] else {"level": level})


def from_study(folder: Path, provenance: dict[str, Any]) -> dict[str, Any] | None:
    """For a correlation that does not record them. None if its study is not beside it."""
    try:
        study = read_stored(folder / STUDY_NAME, StoredStudy.from_stored)
        own = study.cases[study.design.fit[0]]
        return fitted_settings(own) if study.provenance == provenance else None
    except (OSError, InputError, LookupError):
        return None


def check_subject(fitted_to: dict[str, Any] | None, path: Path) -> None:
    """Refuse the loss of several joints, and warn of any other than the standard case's."""
    if fitted_to is None:
        warn(
            f"The correlation in {path} does not record what it was fitted to, and its "
            "study.json is not beside it. "
            "It is taken for one standard joint's. Run its study again to be sure."
        )
    elif spacing := fitted_to.get("second_joint"):
        raise InputError(
            f"The correlation in {path} was fitted to two joints {spacing:g} pipe diameters "
            "apart, so its ζ is that "
            "of both together, and a look-up needs one joint's. Run the study without "
            "second_joint. `beadloss formula` and the study's report give the pair's ζ."
        )
    elif words := described(fitted_to):
        warn(
            f"The correlation in {path} was fitted to other settings than the default: {words}. "
            "The answer is for those."
        )


def described(fitted_to: dict[str, Any]) -> str:
    """The mesh level has no label: it changes the accuracy of ζ, not what it is the loss of.

    >>> described({"model": "k-omega", "downstream_tap": 50, "level": "coarse"})
    'k-omega, downstream tap 50 d'
    """
    labels = {key: SETTINGS[key].label if key in SETTINGS else f"{key} {{}}" for key in fitted_to}
    return ", ".join(label.format(fitted_to[key]) for key, label in labels.items() if label)
