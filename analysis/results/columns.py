"""The columns of `cases.csv`, and of `Results.to_frame`."""

from beadloss.cases.settings import SETTINGS

_LEADING = ("d0_ratio", "b_ratio", "rounding", "re", "level")
_FIGURES = (
    *("friction_factor", "lowest_cp", "swing", "iterations", "numerics", "cells"),
    *("y_plus_pipe", "y_plus_max", "non_orthogonality", "skewness", "mass_imbalance"),
)
GRID_COLUMNS = ("zeta_extrapolated", "order", "gci", "grid_convergence")
_TRAIN = ("developed_friction_factor", "friction_drift", "developed")
_PARTS = ("zeta_form", "zeta_friction", "zeta_momentum", "developed_form", "developed_shear")
_SETTINGS = tuple(
    name for name, each in SETTINGS.items() if each.help and name not in (*_LEADING, "model")
)
COLUMNS = (
    *(*_LEADING, "zeta", "converged", "id", "status", "joint", "in_fit"),
    *(*_FIGURES, *GRID_COLUMNS, "model", *_SETTINGS, "solver", "cause", *_TRAIN, "zeta_aligned"),
    *_PARTS,
)
