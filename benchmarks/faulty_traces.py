"""Solve two synthetic outlines, clean and with each fault of a real trace, and compare their ζ.

python benchmarks/faulty_traces.py OUT [--cores N]
"""

import argparse
import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import beadloss

# Bore, height and width in mm, and Re.
BEADS = {"OD 63": (51.4, 3.2, 7.0, 1e5), "OD 630": (515.6, 5.0, 30.0, 1e6)}
SEED = 2009

Points = NDArray[np.complex128]


def synthetic_scan(height: float, width: float, count: int = 451) -> Points:
    """Two elliptic lobes between two stretches of wall, as x + i·height."""
    x = np.linspace(-1.5, 1.5, count)
    across = np.sqrt(np.maximum(1 - ((np.abs(x) - 0.22) / 0.28) ** 2, 0))
    return width * x + 1j * height * across


def with_faults(clean: Points, width: float) -> dict[str, Points]:
    random, height = np.random.RandomState(SEED), clean.imag.max()
    index = np.arange(len(clean))
    spike = 0.4j * height * (index == clean.imag.argmax())
    speck = 0.1j * height * np.exp(-(((index - 40) / 3) ** 2))
    noise = 1j * random.normal(0, 0.005 * height, len(clean))
    tilt = np.exp(1j * np.radians(1))
    return {
        "clean": clean,
        "tilt of 1°": clean * tilt,
        "wall 0.4 mm outside": clean - 0.4j,
        "spike and speck": clean + spike + speck,
        "step of 0.5 mm": clean - 0.5j * (clean.real > 0.499 * width),
        "shuffled": random.permutation(clean),
        "noise of 0.5 % of h": clean + noise,
        "noise of 2 % of h": clean + 4 * noise,
        "0.5 % noise, tilt, wall, spike and speck": (clean + noise + spike + speck) * tilt - 0.4j,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("--cores", type=int)
    options = parser.parse_args()
    folder = options.out / "inputs"
    folder.mkdir(parents=True, exist_ok=True)
    sweeps, sizes = [], {}
    for pipe, (bore, height, width, re) in BEADS.items():
        for fault, line in with_faults(synthetic_scan(height, width), width).items():
            path = folder / f"synthetic_{len(sweeps)}.csv"
            points = np.c_[line.real, bore / 2 - line.imag]
            np.savetxt(path, points, "%.4f", ",", header="x_mm,r_mm", comments="")
            sweeps.append({"trace": path.name, "bore_mm": bore, "re": re})
            sizes[pipe, fault] = np.array(beadloss.trace(path, bore).outline_mm) / bore
    (folder / "faults.yaml").write_text(json.dumps({"sweep": sweeps, "level": "coarse"}, indent=1))
    cases = beadloss.run(folder / "faults.yaml", options.out, cores=options.cores).cases.values()

    def key(points: object) -> bytes:
        return np.round(np.array(points), 9).tobytes()

    # Faults that are mended exactly share one case.
    solved = {key(case.inputs["trace"]): case for case in cases}
    for (pipe, fault), points in sizes.items():
        case, clean = solved[key(points)], solved[key(sizes[pipe, "clean"])]
        change = f"{case.zeta / clean.zeta - 1:+.1%}" if case.zeta and clean.zeta else ""
        print(f"{pipe:7} {fault:41} {case.status:10} ζ {case.zeta or np.nan:.4f} {change}")


if __name__ == "__main__":
    main()
