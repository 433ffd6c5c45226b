"""A million array evaluations of the correlation, beside a million calls of a friction factor.

python benchmarks/lookup_speed.py
"""

import time
import timeit
from collections.abc import Callable

import numpy as np
from fluids import friction_factor

import beadloss

POINTS = 1_000_000


def best_of_three(work: Callable[[], object]) -> float:
    """CPU time, so that neither more cores nor other programs change it."""
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))


def main() -> None:
    random = np.random.default_rng(0)
    d0, b, re, rounding = random.uniform((0.7, 0.05, 1e4, 0), (0.98, 0.25, 2e6, 1), (POINTS, 4)).T
    numbers = re.tolist()
    loop = best_of_three(lambda: [friction_factor(each, 1e-4) for each in numbers])
    calibrated = best_of_three(lambda: beadloss.zeta(d0, b, re))
    plain = best_of_three(lambda: beadloss.zeta(d0, b, re, rounding))
    print(f"Loop over fluids.friction_factor: {loop:.2f} s")
    print(f"Calibrated ζ: {calibrated / loop:.2f} of that")
    print(f"With an array of roundings: {plain / loop:.2f} of that")


if __name__ == "__main__":
    main()
