"""Loss coefficients of the beads inside butt-fused plastic pipe.

The names in `__all__` are the public API; everything else may change. `__init__.pyi` lists them,
and each is imported on first use, so that a look-up loads no CFD tool.
"""

import lazy_loader

__version__ = "0.1.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
