"""The check that a tested line's loss rises about as the square of its flow."""

import numpy as np

from beadloss.hydraulics.line_tests.readings import LineReadings
from beadloss.hydraulics.logs.curve import spans_flows
from beadloss.hydraulics.logs.noise import readings_per_independent_one

_POWERS = np.linspace(0.2, 4, 39)
_TURBULENT = (_POWERS > 1.65) & (_POWERS < 2.15)
_PLAUSIBLE = (1.45, 2.45)
# Fisher's F. Chance reaches it less than once in a thousand logs of twenty independent readings.
_SIGNIFICANT = 16
_FEWEST = 5


def wrong_power(readings: LineReadings, gauges_pa: float, friction_pa: float) -> str:
    """Say how the loss rises and why, if the running readings rule out the square law.

    The static head is left free. A bend within the gauges' error `gauges_pa` is no evidence.
    `friction_pa` is the line's loss without beads at the largest flow.
    """
    flows, dp = readings.flows[readings.moving], readings.dp_pa[readings.moving]
    if len(flows) >= _FEWEST and not np.ptp(flows) and dp.std() > max(friction_pa / 10, gauges_pa):
        return "the loss changes, but the flow is stuck at one value. Its meter is probably dead"
    if len(flows) < _FEWEST or not spans_flows(flows, 0.05):
        return ""
    some = slice(None, None, len(flows) // 20_000 + 1)
    terms = (flows[some] / flows.max()) ** _POWERS[:, None]
    terms -= terms.mean(axis=1, keepdims=True)
    centred = dp[some] - dp[some].mean()
    residuals = centred - terms * (terms @ centred / (terms**2).sum(axis=1))[:, None]
    misfits = (residuals**2).mean(axis=1)
    best = int(misfits.argmin())
    gain, power = misfits[_TURBULENT].min() - misfits[best], _POWERS[best]
    if _PLAUSIBLE[0] < power < _PLAUSIBLE[1] or gain < (gauges_pa / 2) ** 2:
        return ""
    freedom = len(centred) / readings_per_independent_one(residuals[best]) - 3
    if gain * max(freedom, 1) < _SIGNIFICANT * misfits[best]:
        return ""
    cause = (
        "The readings are probably averages over intervals in which a pump starts and stops. "
        "Export momentary values, or only the periods of steady flow"
        if power < 2
        else "A valve between the gauges may have moved, or a level that is not logged"
    )
    return f"the loss does not follow Q², but rises as Q^{power:.1f}. {cause}"
