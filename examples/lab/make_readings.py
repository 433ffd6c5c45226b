"""Synthetic readings of a joint with a known ζ, with the noise of the rig in VVI 1/2006.

`python make_readings.py` prints synthetic_readings.csv again, and with `--logger` the same
readings as synthetic_logger.csv has them.
"""

import math
import sys

import numpy as np

from beadloss.hydraulics.friction import friction_factor
from beadloss.hydraulics.liquids import water

ZETA = 0.6
BORE_MM = 72.5
SENSOR_PA = 0.0025 * 16_000
FLOWMETER = 0.005
BORE_ERROR_MM = 0.1
CAVITATION_VELOCITY = 4.3
VELOCITIES = (0.77, 1.0, 1.3, 1.6, 2.0, 2.4, 2.8, 3.3, 3.8, 4.3, 5.1, 5.88)


def synthesise(
    seed: int, *, zeta: float = ZETA, repeats: int = 15, cavitation: bool = True
) -> np.ndarray:
    """Rows of Q [m³/s], Δp12 [Pa], Δp23 [Pa] and T [°C].

    Each instrument, and the bore, is off by one amount within its limit for the whole test.
    Each reading also scatters, with that limit as its standard deviation.
    """
    random = np.random.default_rng(seed)
    bore = (BORE_MM + random.uniform(-BORE_ERROR_MM, BORE_ERROR_MM)) / 1000
    gain = 1 + random.uniform(-FLOWMETER, FLOWMETER)
    zero12, zero23 = random.uniform(-SENSOR_PA, SENSOR_PA, 2)
    blocks = []
    for step, velocity in enumerate(VELOCITIES):
        temperature = 18 + 0.2 * step
        liquid = water(temperature)
        dynamic = liquid.density * velocity**2 / 2
        re = velocity * bore / liquid.kinematic_viscosity
        straight = friction_factor("prandtl", re, bore=bore) * 15 * BORE_MM / 1000 / bore * dynamic
        fall = 0.15 * max(velocity - CAVITATION_VELOCITY, 0) if cavitation else 0
        mean = (
            gain * velocity * math.pi * bore**2 / 4,
            straight + zero12,
            straight + zeta * (1 - fall) * dynamic + zero23,
            temperature,
        )
        spread = (FLOWMETER * mean[0], SENSOR_PA, SENSOR_PA, 0.05)
        blocks.append(random.normal(mean, spread, (repeats, 4)))
    return np.vstack(blocks)


def as_csv(readings: np.ndarray) -> str:
    lines = [
        f"# SYNTHETIC readings from make_readings.py: zeta {ZETA} in a bore of {BORE_MM} mm",
        "Q [l/s],dp12 [kPa],dp23 [kPa],T [°C]",
        *(f"{q * 1e3:.3f},{a / 1e3:.3f},{b / 1e3:.3f},{t:.1f}" for q, a, b, t in readings),
    ]
    return "\n".join(lines) + "\n"


def as_logger(readings: np.ndarray) -> str:
    """Tag names, a row of units, semicolons and decimal commas."""
    lines = [
        "SYNTHETIC readings from make_readings.py",
        "Time;FT 100;PDT 101;PDT 102;TT 103",
        "s;m³/h;mbar;mbar;°C",
        *(
            f"{10 * index};{q * 3600:.3f};{a / 100:.2f};{b / 100:.2f};{t:.1f}".replace(".", ",")
            for index, (q, a, b, t) in enumerate(readings)
        ),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    layout = as_logger if "--logger" in sys.argv else as_csv
    sys.stdout.buffer.write(layout(synthesise(seed=2006)).encode())
