import runpy
from pathlib import Path

import numpy as np
import pytest

from beadloss.analysis.lab.points import Readings
from beadloss.analysis.lab.reduction import reduce
from beadloss.analysis.lab.rig import Rig


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[3] / "examples" / "lab"


@pytest.fixture(scope="session")
def maker(examples):
    """The names in the script that makes the example readings."""
    return runpy.run_path(str(examples / "make_readings.py"))


@pytest.fixture(scope="session")
def synthesise(maker):
    return maker["synthesise"]


@pytest.fixture(scope="session")
def reduced():
    """Reduces rows of Q, Δp12, Δp23 and T in SI units, by default on the 2006 rig."""

    def result(rows, bore_mm=72.5, **rig):
        flow, dp12, dp23, temperature = np.asarray(rows, dtype=float).T
        reference = None if "friction" in rig else dp12
        readings = Readings(flow, reference, dp23, temperature, np.arange(len(flow)) + 1)
        return reduce(readings, Rig(bore_mm, **rig), "readings")

    return result
