"""What a trace's y may be. It stands alone, so that `--help` can name these with no reader."""

from typing import Literal

Ordinate = Literal["radius", "diameter", "height", "depth"]
