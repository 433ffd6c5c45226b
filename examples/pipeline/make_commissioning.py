"""Write commissioning.csv: a synthetic log of trunk_main.yaml, whose joints have ζ = 0.09.

The real line differs from its description, and the instruments are off, within their limits.
"""

from pathlib import Path

import numpy as np

from beadloss import Line, pipeline, read_line

HERE = Path(__file__).parent
ZETA, CELSIUS, BORE_MM, STATIC_HEAD_M = 0.09, 11.0, 553.6, 14.3
FLOWS_L_S, READINGS = (0, 200, 300, 400, 480), 6

random = np.random.default_rng(1)
(main,) = read_line(HERE / "trunk_main.yaml").segments
real = main.model_copy(update={"od_mm": None, "bore_mm": BORE_MM, "zeta": ZETA})
line = Line(segments=[real], static_head_m=STATIC_HEAD_M, temperature_c=CELSIUS)
rows = ["Time,Flow [m3/h],Inlet pressure [bar],Outlet pressure [bar],Water temperature [°C]"]
for index, flow in enumerate(np.repeat(FLOWS_L_S, READINGS)):
    dp = (pipeline(line, flow).total_pa if flow else line.static_pa) / 1e5
    outlet = 1.2 + random.normal(0, 0.01)
    inlet = outlet + dp + 0.006 + random.normal(0, 0.003)
    meter = 3.6 * flow * (0.996 + random.normal(0, 0.003))
    time = f"{9 + index // 12:02}:{5 * (index % 12):02}"
    rows.append(
        f"{time},{meter:.1f},{inlet:.4f},{outlet:.4f},{CELSIUS + random.normal(0, 0.1):.1f}"
    )
(HERE / "commissioning.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
