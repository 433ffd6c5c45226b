"""Solve a seeded sample of 15 double-lobe beads and 15 synthetic traces, as a study.

python benchmarks/real_shapes.py OUT [--cores N] [--level L]
"""

import argparse
import json
from collections import Counter
from pathlib import Path

import numpy as np
import shapely

import beadloss

SEED = 2006
EACH = 15
BORE_MM = 50.0


def synthetic_trace(random: np.random.RandomState) -> np.ndarray:
    """Two overlapping ellipses that curl over their feet, traced with some scatter: x, r in mm."""
    height = random.uniform(2, 6)
    lobes, x = [], 0.0
    for own in height * np.array([1, random.uniform(0.7, 1)]):
        up, along = own / (1 + random.uniform(0.2, 0.8)), own * random.uniform(0.45, 0.8)
        x += 0.7 * along
        angle = np.linspace(0, 2 * np.pi, 200)
        lobes.append(
            shapely.Polygon(np.c_[x + along * np.cos(angle), own - up + up * np.sin(angle)])
        )
        x += 0.7 * along
    section = shapely.union_all(lobes).intersection(shapely.box(-99, 0, 99, 99))
    hull = shapely.union_all([section, shapely.box(-99, -1, 99, 0)]).exterior
    line = shapely.line_merge(hull.intersection(shapely.box(-5, -0.5, x + 5, 99)))
    steps = np.linspace(0, 1, random.randint(80, 300))
    points = shapely.get_coordinates(shapely.line_interpolate_point(line, steps, normalized=True))
    points += random.normal(0, 0.002 * height, points.shape)
    return np.c_[points[:, 0], BORE_MM / 2 - points[:, 1]]


def write_study(folder: Path, level: str) -> Path:
    random = np.random.RandomState(SEED)
    folder.mkdir(parents=True, exist_ok=True)
    sweeps: list[dict[str, object]] = []
    for number in range(EACH):
        name = f"synthetic_trace_{number}.csv"
        points = synthetic_trace(random)
        np.savetxt(folder / name, points, "%.4f", ",", header="x_mm,r_mm", comments="")
        flow = {"re": float(random.choice([3e4, 1e5, 4.6e5]))}
        sweeps.append({"trace": name, "bore_mm": BORE_MM, "reverse_flow": number % 2 == 1} | flow)
        height = random.uniform(0.03, 0.13)
        lobe = {
            "d0_ratio": 1 - 2 * height,
            "b_ratio": min(height / random.uniform(0.3, 1), 0.25),
            "rounding": random.uniform(0.1, 1),
            "lobe_height_ratio": 1.5 ** random.uniform(-1, 1),
            "lobe_width_ratio": 1.5 ** random.uniform(-1, 1),
            "groove_depth": random.uniform(0.1, 0.6),
        }
        sweeps.append(
            {key: round(v, 3) for key, v in lobe.items()} | {"shape": "double-lobe"} | flow
        )
    (folder / "shapes.yaml").write_text(json.dumps({"sweep": sweeps, "level": level}, indent=1))
    return folder / "shapes.yaml"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("--cores", type=int)
    parser.add_argument("--level", default="medium")
    options = parser.parse_args()
    study = write_study(options.out / "inputs", options.level)
    cases = beadloss.run(study, options.out, cores=options.cores).cases.values()
    for outcome, count in Counter((c.inputs["shape"], c.status, c.numerics) for c in cases).items():
        print(count, *outcome)


if __name__ == "__main__":
    main()
