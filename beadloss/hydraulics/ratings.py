"""Pressure ratings at 20 °C: PN = 20 σ / (SDR − 1), with PN in bar and σ in MPa."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from beadloss.errors import InputError, named
from beadloss.hydraulics.sizes import IPS_SDR, SERIES

# The design stress σ for water. ISO 4427's is the grade's strength over 1.25, rounded down, and
# the Plastics Pipe Institute's is 1000 or 800 psi. PP's gives DIN 8077's classes: SDR 11 is PN 10.
DESIGN_STRESS_MPA = {
    "PE 100": 8.0,
    "PE 80": 6.3,
    "PE 63": 5.0,
    "PE 40": 3.2,
    "PE 4710": 6.895,
    "PE 3608": 5.516,
    "PP": 5.0,
}
# For gas the design coefficient is at least 2, where water has 1.25 (ISO 4437).
GAS_SHARE = 1.25 / 2
# A class is a rounded name: PE 100 SDR 26 holds 6.4 bar, and is sold as PN 6.
_SAME_CLASS = 0.07


def grade_name(text: str) -> str:
    """The key of `DESIGN_STRESS_MPA` for a grade as it is printed on a pipe.

    >>> [grade_name(text) for text in ("pe100-rc", "PE4710", "80", "PP-R")]
    ['PE 100', 'PE 4710', 'PE 80', 'PP']
    """
    typed = re.sub(r"[\s_-]", "", text.upper())
    number = re.fullmatch(r"(?:(?:[HML]D)?PE)?(\d+)(?:RC|\+)?", typed)
    name = f"PE {number[1]}" if number else re.sub("^PP[HBR]$", "PP", typed)
    if name not in DESIGN_STRESS_MPA:
        raise InputError(
            f"There is no grade {text!r}. Choose from: {', '.join(DESIGN_STRESS_MPA)}.",
            field="grade",
        )
    return name


Grade = Annotated[str, BeforeValidator(lambda value: grade_name(str(value)))]


def usual_grade(*, inches: bool) -> str:
    return "PE 4710" if inches else "PE 100"


def rating_bar(sdr: float, grade: str) -> float:
    """The gauge pressure of water that a pipe is rated for.

    References: the PE100+ Association's technical guidance, after ISO 4427.

    >>> rating_bar(11, "PE 100")
    16.0
    """
    return 20 * DESIGN_STRESS_MPA[grade] / (sdr - 1)


def sdr_of_class(pn: float, grade: str | None, *, inches: bool) -> float:
    """The SDR that is sold as this pressure class, in metric or in inch sizes.

    >>> sdr_of_class(10, None, inches=False), sdr_of_class(10, "PE 80", inches=False)
    (17.0, 13.6)
    """
    grade = grade or usual_grade(inches=inches)
    ratings = {sdr: rating_bar(sdr, grade) for sdr in (IPS_SDR if inches else SERIES)}
    sdr = min(ratings, key=lambda sdr: abs(ratings[sdr] - pn))
    if abs(ratings[sdr] / pn - 1) > _SAME_CLASS:
        classes = ", ".join(f"SDR {sdr:g} holds {bar:.3g}" for sdr, bar in ratings.items())
        raise InputError(
            f"There is no PN {pn:g} in {grade} pipe. In bar, {classes}. "
            f"Give one of these, another {named('grade')}, or {named('sdr')}.",
            field="pn",
        )
    return float(sdr)


def class_assumption(pn: float, grade: str | None, *, inches: bool) -> str:
    """The sentence that says how a pressure class was read."""
    taken = f"PN {pn:.3g} is taken as SDR {sdr_of_class(pn, grade, inches=inches):g}"
    if grade:
        return f"{taken}, as it is in {grade}."
    return f"{taken}, assuming {usual_grade(inches=inches)}. For another, give {named('grade')}."
