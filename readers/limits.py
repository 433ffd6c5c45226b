"""Checks on single numbers, so that every design calculation refuses nonsense alike."""

from beadloss.errors import InputError, named

# Far outside any pipeline, yet safe to raise to the fifth power.
SMALLEST, LARGEST = 1e-9, 1e12


def refused(field: str, value: float, rule: str) -> InputError:
    """The error for a value that breaks `rule`, which reads on from "field (value)"."""
    return InputError(f"{named(field)} ({value:g}) {rule}", field=field)


def positive(field: str, value: float) -> float:
    if not value > 0:
        raise refused(field, value, "must be a number above 0.")
    if not SMALLEST <= value <= LARGEST:
        raise refused(field, value, f"must be from {SMALLEST:g} to {LARGEST:g}. Check its unit.")
    return float(value)


def not_negative(field: str, value: float) -> float:
    if not 0 <= value <= LARGEST:
        raise refused(field, value, f"must be a number from 0 to {LARGEST:g}.")
    return float(value)
