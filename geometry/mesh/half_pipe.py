"""Half of a joint that is offset or uneven, made by moving the rings of the wedge's grid sideways.

Each ring stays a regular polygon, so every face between two rings is plane. A warped face would
cut through the wall cells, which are thousands of times wider than they are thick.
"""

import numpy as np

from beadloss.arrays import Floats
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.revolved import RevolvedGrid
from beadloss.geometry.profile import RADIUS, Points

# In bead heights: how far along the pipe the mesh takes to become concentric again.
_FADE = 8.0


def half_pipe(nodes: Points, bead: Bead, sectors: int, wedge_degrees: float) -> RevolvedGrid:
    """Make the grid on the side z ≥ 0. The downstream pipe is moved towards the angle 0."""
    shift = _ring_shift(nodes, bead)
    # A circle of this radius, moved by `shift`, has the area of r + shift·cos θ, and stays within
    # shift² / 4r of it.
    radius = np.hypot(nodes.imag, shift / np.sqrt(2))
    # A polygon has the friction of the circle that touches its sides. With the sides where the
    # wedge has its own, the aligned joint has the wedge's friction, and so its ζ.
    radius *= np.cos(np.radians(wedge_degrees) / 2) / np.cos(np.pi / sectors / 2)
    centres = shift + axis_offset(nodes.real, bead)
    return RevolvedGrid(nodes.real + 1j * radius, centres, np.linspace(0, np.pi, sectors + 1))


def axis_offset(x: Floats, bead: Bead) -> Floats:
    """The y of the pipe's axis, which moves across between the feet of each bead."""
    return bead.offset_ratio * _smoothstep((x[..., None] - bead.feet) / bead.b_ratio).sum(axis=-1)


def _ring_shift(nodes: Points, bead: Bead) -> Floats:
    """Return the sideways shift of each ring that makes the bead's height h (1 + a cos θ)."""
    x, depth, height = nodes.real, RADIUS - nodes.imag, bead.height
    # Beyond the crest it falls to 0 on the axis, and with no kink, which would skew the wall cells.
    past = np.maximum(depth - height, 0)
    falling = height + past * RADIUS / (RADIUS - height) * np.exp(-2 * past / height)
    stretched = np.where(past > 0, falling * nodes.imag / (RADIUS - height), depth)
    narrowing = 2 * bead.narrowing_length if bead.d_star_ratio < 1 else 0
    middles = np.array(bead.feet) + bead.b_ratio / 2
    beyond = np.abs(x[..., None] - middles).min(axis=-1) - bead.b_ratio / 2 - narrowing
    return -bead.unevenness * stretched * _smoothstep(1 - beyond / (_FADE * height))


def _smoothstep(share: Floats) -> Floats:
    share = np.clip(share, 0, 1)
    return share**2 * (3 - 2 * share)
