"""Loss coefficients of the beads inside butt-fused plastic pipe.

The names in `__all__` are the public API; everything else may change. Each is imported on first
use, so that a look-up loads no CFD tool.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from beadloss.analysis.correlation.estimate import Estimate, zeta
    from beadloss.analysis.lab.rig import Rig
    from beadloss.analysis.results.folder import read_results
    from beadloss.analysis.sizes.request import SizeRequest
    from beadloss.errors import InputError, ToolError
    from beadloss.gas_mains import gas_capacity, gas_main, smallest_gas_size
    from beadloss.hydraulics.gas.line import GasLine, read_gas_line
    from beadloss.hydraulics.lines.debeading import debeading
    from beadloss.hydraulics.lines.line import Line, read_line
    from beadloss.hydraulics.lines.segment import Fitting, Segment
    from beadloss.hydraulics.lines.system_curve import fit_system_curve
    from beadloss.lab import reduce_readings
    from beadloss.lines import (
        compare_loss_table,
        flow_for_head,
        friction_laws,
        pipeline,
        smallest_size,
        system_curve,
    )
    from beadloss.networks import epanet
    from beadloss.report.exports import export
    from beadloss.studies import run, solve
    from beadloss.tables import table
    from beadloss.traces import trace

__version__ = "0.1.0"

# In a clone the stages lie beside this folder, not in it. Python started there imports this file
# in place of an installed beadloss, and must then find the clone's own stages too.
_CLONE = Path(__file__).parents[1]
if not Path(__file__).with_name("workflow").is_dir() and (_CLONE / "workflow").is_dir():
    __path__.append(str(_CLONE))

__all__ = [
    "Estimate",
    "Fitting",
    "GasLine",
    "InputError",
    "Line",
    "Rig",
    "Segment",
    "SizeRequest",
    "ToolError",
    "compare_loss_table",
    "debeading",
    "epanet",
    "export",
    "fit_system_curve",
    "flow_for_head",
    "friction_laws",
    "gas_capacity",
    "gas_main",
    "pipeline",
    "read_gas_line",
    "read_line",
    "read_results",
    "reduce_readings",
    "run",
    "smallest_gas_size",
    "smallest_size",
    "solve",
    "system_curve",
    "table",
    "trace",
    "zeta",
]

_HOMES = {
    "analysis.correlation.estimate": ("Estimate", "zeta"),
    "analysis.lab.rig": ("Rig",),
    "analysis.results.folder": ("read_results",),
    "analysis.sizes.request": ("SizeRequest",),
    "errors": ("InputError", "ToolError"),
    "gas_mains": ("gas_capacity", "gas_main", "smallest_gas_size"),
    "hydraulics.gas.line": ("GasLine", "read_gas_line"),
    "hydraulics.lines.debeading": ("debeading",),
    "hydraulics.lines.line": ("Line", "read_line"),
    "hydraulics.lines.segment": ("Fitting", "Segment"),
    "hydraulics.lines.system_curve": ("fit_system_curve",),
    "lab": ("reduce_readings",),
    "lines": (
        "compare_loss_table",
        "flow_for_head",
        "friction_laws",
        "pipeline",
        "smallest_size",
        "system_curve",
    ),
    "networks": ("epanet",),
    "report.exports": ("export",),
    "studies": ("run", "solve"),
    "tables": ("table",),
    "traces": ("trace",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"beadloss.{home}"), name)
    raise AttributeError(f"module 'beadloss' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
