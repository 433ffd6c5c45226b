"""What the beads cost in pumping, and the price per joint up to which removing them pays."""

import math
from dataclasses import dataclass

from beadloss.errors import InputError, named
from beadloss.hydraulics import quantities as q
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.notes import Noted, warn, with_notes
from beadloss.readers.quantity import refused

HOURS_IN_A_YEAR = 8760.0


@dataclass(frozen=True)
class Debeading(Noted):
    """What a line's beads cost in pumping. Money is in the currency of the energy's price.

    Attributes
    ----------
    power_w, energy_kwh_per_year, cost_per_year : float
        What the motor draws for the beads alone, and what that costs.
    present_cost : float
        The cost of all the years, discounted to today.
    break_even_per_joint, break_even_low, break_even_high : float
        The price per joint below which de-beading pays, and its 90 % interval.
    price_per_kwh, hours_per_year, efficiency, years, discount : float
        The terms that were used.
    """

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


@with_notes
def debeading(
    losses: LineLosses,
    price_per_kwh: float,
    *,
    hours_per_year: float = HOURS_IN_A_YEAR,
    efficiency: float = 0.7,
    years: float = 20.0,
    discount: float = 0.05,
) -> Debeading:
    """Price the pumping that a line's beads cause at a fixed flow, from P = Δp Q / η.

    Parameters
    ----------
    losses : LineLosses
        The line at its duty flow, from `pipeline`.
    price_per_kwh : float
        The price of energy, in any currency.
    hours_per_year : float
        How long the pump runs.
    efficiency : float
        The fraction of the electric power that pump and motor together give to the liquid.
    years, discount : float
        The time in which de-beading must pay, and the yearly discount rate as a fraction.

    Returns
    -------
    Debeading
        The power, energy and cost, and the price per joint below which de-beading pays.

    Examples
    --------
    >>> from beadloss import Line, Segment, pipeline
    >>> pipe = Segment(od_mm=125, sdr=11, length_m=800, spacing_m=6, zeta=0.2)
    >>> losses = pipeline(Line(segments=[pipe]), flow_l_s=12)
    >>> round(debeading(losses, 0.20, hours_per_year=4000).break_even_per_joint)
    37
    """
    price_per_kwh = q.PRICE.read("price_per_kwh", price_per_kwh)
    hours_per_year = q.HOURS.read("hours_per_year", hours_per_year)
    efficiency = q.FRACTION.read("efficiency", efficiency)
    years, discount = q.YEARS.read("years", years), q.FRACTION.read("discount", discount)
    if not losses.joints:
        raise InputError(
            f"The line has no joints to de-bead. Give {named('joints')} or {named('spacing_m')}.",
            field="joints",
        )
    if hours_per_year > HOURS_IN_A_YEAR + 24:
        raise refused("hours_per_year", hours_per_year, "must fit in one year (8760).")
    if not 0.01 <= efficiency <= 1:
        raise refused("efficiency", efficiency, "must be from 0.01 to 1: 70 % is 0.7.")
    if discount >= 1:
        raise refused("discount", discount, "must be from 0 to below 1: 5 % is 0.05.")
    if losses.total_pa < losses.joints_pa:
        warn("Without beads, gravity alone drives this flow. The pumping cost is overstated.")
    watts_per_pa = losses.flow_l_s / 1e3 / efficiency
    kwh_per_pa = watts_per_pa * hours_per_year / 1e3
    present_per_pa = kwh_per_pa * price_per_kwh * annuity(years, discount)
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
    )


def annuity(years: float, discount: float) -> float:
    """Today's value of 1 paid at the end of each year: (1 − (1 + r)^−n) / r.

    >>> round(annuity(20, 0.05), 3)
    12.462
    """
    return -math.expm1(-years * math.log1p(discount)) / discount if discount else years
