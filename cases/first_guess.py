"""The initial fields of a run. They change how soon ζ converges, and never its value."""

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.models import friction_velocity
from beadloss.cases.openfoam.fields import Fields
from beadloss.geometry.profile import RADIUS, Points

_KARMAN = 0.41
_C_MU = 0.09
_TINY = 1e-14


def cell_centres(nodes: Points) -> Points:
    return (nodes[1:, 1:] + nodes[1:, :-1] + nodes[:-1, 1:] + nodes[:-1, :-1]) / 4


def textbook_profile(radii: Floats, re: float, *, laminar: bool) -> Fields:
    """Approximate developed flow by row: Poiseuille's, or Reichardt's with a mixing length."""
    r = (radii[1:] + radii[:-1]) / 2
    if laminar:
        return {"U": unit_flow(1 - (r / RADIUS) ** 2, radii)}
    y, u_tau = RADIUS - r, friction_velocity(re)
    plus = y * u_tau * re
    speed = np.log1p(_KARMAN * plus) / _KARMAN
    speed += 7.8 * (1 - np.exp(-plus / 11) - plus / 11 * np.exp(-plus / 3))
    k = u_tau**2 / np.sqrt(_C_MU) * (1 - 1.5 * y) * (1 - np.exp(-plus / 10)) ** 2
    nut = u_tau * np.minimum(_KARMAN * y, 0.04) * (1 - np.exp(-plus / 17)) ** 2
    return {
        "U": unit_flow(speed, radii),
        "k": k,
        "omega": np.hypot(k / nut, 6 / (0.075 * re * y**2)),
        "epsilon": u_tau**3 / (_KARMAN * y) * (1 - np.exp(-plus / 12)) ** 2,
        "nut": nut,
    }


def jet_guess(nodes: Points, developed: Fields, friction_factor: float) -> Fields:
    """Guess the flow at a bead: developed flow, squeezed into a jet that spreads out again."""
    centres = cell_centres(nodes)
    x, r = centres.real, centres.imag
    fields = {name: np.repeat(rows[None], len(x), axis=0) for name, rows in developed.items()}
    edge, slope = _jet_edge(nodes[:, 0], x)
    rows = r[0, ::-1]
    squeeze = (RADIUS / edge) ** 2
    axial = squeeze * np.interp(r * RADIUS / edge, rows, developed["U"][::-1, 0], right=0)
    fields["U"] = np.stack([axial, axial * slope * r / edge, np.zeros_like(x)], axis=-1)
    fields["p"] = friction_factor / 2 * (nodes[-1, 0].real - x) + (1 - squeeze**2) / 2
    return fields


def _jet_edge(wall: Points, x: Floats) -> tuple[Floats, Floats]:
    """The jet's radius and its slope at each x."""
    height = RADIUS - wall.imag
    raised = height > 1e-6
    if not raised.any():
        return np.full_like(x, RADIUS), np.zeros_like(x)
    stations = np.unique(x[:, x.shape[1] // 2])
    ahead = (stations[:, None] - wall.real[raised]) / height[raised]
    reach = np.where(ahead < 0, 2.0, 7.0)
    edge = RADIUS - (height[raised] * np.exp(-((ahead / reach) ** 2))).max(axis=1)
    return np.interp(x, stations, edge), np.interp(x, stations, np.gradient(edge, stations))


def to_finer_level(fields: Fields, coarse: Fields, fine: Fields) -> Fields:
    """Interpolate a solution onto the next finer level, linearly in the cells' indices.

    Each field is interpolated as its ratio to developed flow, which is `coarse` on the one level
    and `fine` on the other. The undisturbed pipe, where an error decays slowest, then starts out
    right.
    """
    carried = {"p": _split_cells(_split_cells(fields["p"], 0), 1)}
    for name in coarse:
        before, after = (
            rows[name][:, :1] if name == "U" else rows[name] for rows in (coarse, fine)
        )
        own = _split_cells(_split_cells(fields[name] / np.maximum(before, _TINY), 0), 1)
        carried[name] = own * np.maximum(after, _TINY)
    return carried


def revolve_fields(fields: Fields, angles: Floats) -> Fields:
    """Repeat axisymmetric fields, indexed [column, row], in the sectors at these angles."""
    swept = {name: np.stack([values] * len(angles), axis=1) for name, values in fields.items()}
    across = (swept["U"][..., 1] + 1j * swept["U"][..., 2]) * np.exp(1j * angles)[:, None]
    swept["U"][..., 1], swept["U"][..., 2] = across.real, across.imag
    return swept


def _split_cells(values: Floats, axis: int) -> Floats:
    count = values.shape[axis]
    own = np.repeat(np.arange(count), 2)
    neighbour = np.clip(own + np.tile([-1, 1], count), 0, count - 1)
    return 0.75 * values.take(own, axis) + 0.25 * values.take(neighbour, axis)


def unit_flow(speed: Floats, radii: Floats) -> Floats:
    """Make axial velocity vectors by row, scaled to a mean of 1."""
    mean = np.average(speed, weights=-np.diff(radii**2))
    return np.outer(speed / mean, [1, 0, 0])
