"""What the beads cost in pumping, and the price per joint up to which removing them pays."""

import math
from dataclasses import dataclass

from beadloss.errors import InputError, named
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.readers.limits import not_negative, positive, refused

HOURS_IN_A_YEAR = 8760.0
_GRAVITY_FED = "Without beads, the fall alone drives this flow. The pumping cost is overstated."


@dataclass(frozen=True)
class Debeading:
    """Money is in the currency of the price. Every figure scales with ζ."""

    power_w: float
    energy_kwh_per_year: float
    cost_per_year: float
    present_cost: float
    break_even_per_joint: float
    break_even_low: float
    break_even_high: float
    price_per_kwh: float
    hours_per_year: float
    efficiency: float
    years: float
    discount: float
    warnings: tuple[str, ...] = ()


def debeading(
    losses: LineLosses,
    price_per_kwh: float,
    *,
    hours_per_year: float = HOURS_IN_A_YEAR,
    efficiency: float = 0.7,
    years: float = 20.0,
    discount: float = 0.05,
) -> Debeading:
    """The beads' pumping cost at a fixed flow: P = Δp Q / η, summed over `years` at `discount`.

    `efficiency` is that of pump and motor together. It and `discount` are fractions.
    """
    not_negative("price_per_kwh", price_per_kwh)
    if not losses.joints:
        raise InputError(
            f"The line has no joints to de-bead. Give {named('joints')} or {named('spacing_m')}.",
            field="joints",
        )
    if not 0 < hours_per_year <= HOURS_IN_A_YEAR + 24:
        raise refused(
            "hours_per_year", hours_per_year, "must be above 0 and fit in one year (8760)."
        )
    if not 0.01 <= efficiency <= 1:
        raise refused("efficiency", efficiency, "must be from 0.01 to 1: 70 % is 0.7.")
    if not 0 <= discount < 1:
        raise refused("discount", discount, "must be from 0 to below 1: 5 % is 0.05.")
    watts_per_pa = losses.flow_l_s / 1e3 / efficiency
    kwh_per_pa = watts_per_pa * hours_per_year / 1e3
    present_per_pa = kwh_per_pa * price_per_kwh * annuity(positive("years", years), discount)
    return Debeading(
        power_w=losses.joints_pa * watts_per_pa,
        energy_kwh_per_year=losses.joints_pa * kwh_per_pa,
        cost_per_year=losses.joints_pa * kwh_per_pa * price_per_kwh,
        present_cost=losses.joints_pa * present_per_pa,
        break_even_per_joint=losses.joints_pa * present_per_pa / losses.joints,
        break_even_low=losses.joints_low_pa * present_per_pa / losses.joints,
        break_even_high=losses.joints_high_pa * present_per_pa / losses.joints,
        price_per_kwh=price_per_kwh,
        hours_per_year=hours_per_year,
        efficiency=efficiency,
        years=years,
        discount=discount,
        warnings=(_GRAVITY_FED,) if losses.total_pa < losses.joints_pa else (),
    )


def annuity(years: float, discount: float) -> float:
    """Today's value of 1 paid at the end of each year: (1 − (1 + r)^−n) / r.

    >>> round(annuity(20, 0.05), 3)
    12.462
    """
    return -math.expm1(-years * math.log1p(discount)) / discount if discount else years
