"""Names for the types of arrays and ranges."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Range = tuple[float, float]
