"""Checks on single numbers, so that every design calculation refuses nonsense alike."""

from beadloss.errors import InputError

# Far outside any pipeline, yet safe to raise to the fifth power.
SMALLEST, LARGEST = 1e-9, 1e12


def positive(name: str, value: float) -> float:
    if not value > 0:
        raise InputError(f"{name} ({value:g}) must be a number above 0.")
    if not SMALLEST <= value <= LARGEST:
        raise InputError(
            f"{name} ({value:g}) must be from {SMALLEST:g} to {LARGEST:g}. Check its unit."
        )
    return float(value)


def not_negative(name: str, value: float) -> float:
    if not 0 <= value <= LARGEST:
        raise InputError(f"{name} ({value:g}) must be a number from 0 to {LARGEST:g}.")
    return float(value)
