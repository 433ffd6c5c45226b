"""Water's properties, the friction factor and Hazen-Williams C, as tables for the page.

An axis has `nodes`, and the `degrees` of the polynomials that the page lays through them in turn.
"""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from beadloss.constants import LAMINAR_RE, TURBULENT_RE
from beadloss.hydraulics.friction import LAWS, effective_c, friction_factor
from beadloss.hydraulics.liquids import water

FRICTION_LAW = "colebrook"
TEMPERATURES_C = (0, 100)

_DEGREE = 4
# The axis of roughness is ln(k/d + this), so that it holds a smooth pipe too.
_ROUGHNESS_OFFSET = 1e-7
_ROUGHEST = 0.4999


def water_table() -> dict[str, Any]:
    """Tabulate the density [kg/m³] and ln of the viscosity [Pa s] over the temperature [°C]."""
    axis = _axis(TEMPERATURES_C, [6])
    liquids = [water(celsius) for celsius in axis["nodes"]]
    return {
        "axes": [axis],
        "density": [round(liquid.density, 5) for liquid in liquids],
        "logViscosity": [round(math.log(liquid.viscosity), 7) for liquid in liquids],
    }


def friction_table() -> dict[str, Any]:
    """Tabulate ln λ over ln Re and the roughness.

    The page also reads it backwards, for the effective roughness. A nearly smooth pipe's λ barely
    depends on that, hence the many digits.
    """
    # The laminar law is a straight line in logarithms, which the page continues to any lower Re.
    regimes = (1, LAMINAR_RE, TURBULENT_RE, LAWS[FRICTION_LAW].re_max)
    re = _axis([math.log(each) for each in regimes], [1, 2, 8])
    roughness = _axis([math.log(k + _ROUGHNESS_OFFSET) for k in (0, _ROUGHEST)], [14])
    factors = (
        friction_factor(
            FRICTION_LAW, math.exp(x), bore=1, roughness=max(math.exp(y) - _ROUGHNESS_OFFSET, 0)
        )
        for x, y in product(re["nodes"], roughness["nodes"])
    )
    return {
        "axes": [re, roughness],
        "roughnessOffset": _ROUGHNESS_OFFSET,
        "logFactor": [round(math.log(factor), 11) for factor in factors],
    }


def c_factor_table() -> dict[str, Any]:
    """Tabulate ln C over the logarithms of λ, the bore [m] and the velocity [m/s].

    Hazen-Williams is a power law, so two nodes on each axis give it exactly.
    """
    axis: dict[str, Any] = {"nodes": [0, 1], "degrees": [1]}
    values = (
        effective_c(factor, TURBULENT_RE, bore=bore, velocity=velocity) or math.nan
        for factor, bore, velocity in product(map(math.exp, axis["nodes"]), repeat=3)
    )
    return {"axes": [axis] * 3, "logC": [round(math.log(c), 10) for c in values]}


def _axis(limits: Sequence[float], panels: Sequence[int]) -> dict[str, Any]:
    """Space nodes evenly between each two limits, for so many polynomials."""
    ends = np.cumsum([0, *panels]) * _DEGREE
    nodes = np.interp(np.arange(ends[-1] + 1), ends, limits)
    return {"nodes": nodes.round(10).tolist(), "degrees": [_DEGREE] * sum(panels)}
