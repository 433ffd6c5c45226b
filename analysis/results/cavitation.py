"""The line pressure that keeps a joint from cavitating."""

from beadloss.hydraulics.water import vapour_pressure, water

CAVEAT = (
    "This is a single-phase estimate from the mean flow. Eddies and dissolved gas start cavitation "
    "sooner, and at a sharp corner the lowest pressure does not converge with the mesh."
)


def pressure_needed(lowest_cp: float, velocity: float, temperature_c: float = 20.0) -> float:
    """Absolute pressure [Pa] ahead of the joint at which water just boils: p_v − Cp ρ c² / 2.

    >>> round(pressure_needed(lowest_cp=-4, velocity=5), -2)
    52200.0
    """
    dynamic = water(temperature_c).density * velocity**2 / 2
    return vapour_pressure(temperature_c) - lowest_cp * dynamic
