"""Loss coefficients of the beads inside butt-fused plastic pipe.

The names in `__all__` are the public API; everything else may change. `__init__.pyi` lists them,
and each is imported on first use, so that a look-up loads no CFD tool.
"""

import lazy_loader

from beadloss.version import version as _version

_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    return _version() if name == "__version__" else _public(name)
