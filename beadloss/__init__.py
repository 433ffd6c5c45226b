"""Loss coefficients of the beads inside butt-fused plastic pipe."""

__version__ = "0.1.0"
