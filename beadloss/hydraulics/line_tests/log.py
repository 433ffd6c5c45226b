"""From a line's log to its steady readings."""

from collections.abc import Callable

import numpy as np

from beadloss.errors import InputError, named
from beadloss.hydraulics.line_tests.readings import LineReadings
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.logs.curve import STANDSTILL, LossCurve, spans_flows
from beadloss.hydraulics.logs.history import IDLE, History, history
from beadloss.hydraulics.logs.steady import Signals, leave_out_unsteady
from beadloss.notes import warn
from beadloss.readers.formats.line_log import read_line_log
from beadloss.readers.tables.table_file import TablePath
from beadloss.readers.unit_system import amount

_SAME_TEMPERATURE_C = 2.0
_NO_RISE = "Are inlet and outlet swapped, is a pump between them, or is a gauge stuck?"


def steady_readings(
    path: TablePath, line: Line, pa_per_m: float
) -> tuple[LineReadings, Callable[[], History]]:
    """Return the readings, and a function that tells what has become of each row by then.

    `pa_per_m` converts a head.
    """
    log, logged_c = read_line_log(path, thermometer=line.temperature_c is None)
    screen, table = log.screen, log.screen.table
    place, flows = table.header.sheet.place, table.numbers["flow"]
    if logged_c is not None and abs(logged_c - line.celsius) > _SAME_TEMPERATURE_C:
        warn(
            f"{place} has {amount(logged_c, '°C', 3)}, but the line's "
            f"{amount(line.celsius, '°C')} was used. Correct {named('temperature_c')}, or leave "
            "it out."
        )
    factors = {
        name: pa_per_m if table.symbols[name] == "m" else 1.0
        for name in ("inlet", "outlet", "dp")
        if name in table.numbers
    }
    gauges = {name: table.numbers[name] * factor for name, factor in factors.items()}
    first, *others = gauges.values()
    dp = first - sum(others)
    if not flows[screen.kept].max() > 0:
        raise InputError(f"{place}: no reading has a flow above 0. Check the column and its sign.")
    screen.leave_out(flows < -STANDSTILL * flows[screen.kept].max(), "flow", "reverse flow")
    signals = Signals(np.maximum(flows, 0), {"dp": dp}, gauges, {"dp": [*gauges]})
    found = leave_out_unsteady(log, signals, LossCurve(has_static_head=True))
    kept, celsius = log.kept, table.numbers.get("temperature")
    steady = signals.flow[kept]
    running = kept[steady > STANDSTILL * steady.max()]
    # Standstill rows can be false, and are judged later. They count here only beside one flow.
    shown = running if spans_flows(signals.flow[running]) else kept
    if spans_flows(signals.flow[shown]) and np.polyfit(flows[shown] ** 2, dp[shown], 1)[0] <= 0:
        cause = f"; {found.misfit}." if found.misfit else f". {_NO_RISE}"
        raise InputError(f"{place}: the pressure difference does not rise with the flow{cause}")

    def leave_out_idle(cause: str) -> None:
        log.leave_out_suspect(kept, ~readings.moving, f"{IDLE} {cause}")

    readings = LineReadings(
        place,
        steady,
        dp[kept],
        None if celsius is None else celsius[kept],
        tuple(float(np.abs(gauge[kept]).max()) for gauge in gauges.values()),
        found.rounding_pa,
        found.misfit,
        None if screen.keep_all else leave_out_idle,
    )
    return readings, lambda: history(log, flows, {"Inlet − outlet": dp}, screen.kept)
