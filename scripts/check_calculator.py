"""Ask a calculator page seeded questions in a browser, and compare its answers with `pipeline`'s.

python scripts/check_calculator.py docs/calculator.html [--measured FILE] [--from DIR]
"""

import argparse
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Page, sync_playwright

import beadloss
from beadloss.analysis.uncertainty.records import Measured, read_welds
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.hydraulics.sizes import PipeSize
from beadloss.output.terminal import print_table
from beadloss.report.calculator import zeta_tables
from browsers import PROGRAMS, launch

Flags = dict[str, float]
Answer = dict[str, Any]

# Each address is opened as a link is, and what the page then shows is read from its elements.
_ASK = """async addresses => {
    const answers = [];
    for (const address of addresses) {
        history.replaceState(null, "", address);
        dispatchEvent(new HashChangeEvent("hashchange"));
        const answer = {};
        for (const {id, dataset} of document.querySelectorAll("[data-result][id]"))
            answer[id] = "value" in dataset ? Number(dataset.value) : null;
        answer.notes = [...document.querySelectorAll("#warnings li, #extrapolations li")]
            .map(item => item.dataset.kind);
        answer.is_tested = Boolean(document.querySelector("[data-kind=tested]"));
        answers.push(answer);
    }
    return answers;
}"""
_SEGMENT_KEYS = {
    **{"od": "od_mm", "ips": "ips", "dips": "dips", "sdr": "sdr", "length": "length_m"},
    **{"spacing": "spacing_m", "joints": "joints", "roughness": "roughness_mm"},
}
_GROUPS = {
    "ζ and its limits": ("zeta", "low", "high"),
    "Joints' loss and its limits": ("joints_", "equivalent_length"),
    "Friction": ("friction_",),
    "Total and its limits": ("total_",),
    "Effective C and its limits": ("effective_c",),
    "Effective roughness and its limits": ("effective_roughness",),
    "De-beading and its limits": ("break_even", "power", "energy", "cost", "present"),
}


def questions(count: int, seed: int, sizes: Sequence[PipeSize] = ()) -> list[Flags]:
    """Draw lines of 1 to 5000 joints at 0.03 to 12 m/s, spread evenly over `sizes` or all."""
    rng = np.random.default_rng(seed)
    sizes = sizes or [size for series in zeta_tables.catalogue().values() for size in series]

    def between(low: float, high: float) -> float:
        return float(f"{math.exp(rng.uniform(math.log(low), math.log(high))):.4g}")

    asked = []
    for index in np.linspace(0, len(sizes) - 1, count).round().astype(int):
        size, spacing = sizes[index], between(1, 20)
        joints = int(between(1, 12) if rng.random() < 0.5 else between(12, 5000))
        series = "ips" if size.ips else "dips" if size.dips else "od"
        flags = {series: size.ips or size.dips or size.od_mm, "sdr": size.sdr}
        flags["length"] = round(spacing * (joints + 0.7), 2)
        flags |= {"spacing": spacing} if rng.random() < 0.7 else {"joints": joints}
        litres_per_metre = math.pi / 4 * size.d_mm**2 / 1e3
        flags["flow"] = between(0.03 * litres_per_metre, 12 * litres_per_metre)
        flags["temperature"] = round(rng.uniform(0, 100 if rng.random() < 0.2 else 40), 1)
        if rng.random() < 0.3:
            flags |= {"roughness": between(1e-4, 0.5), "static-head": between(0.1, 100)}
        flags |= {"price": between(0.05, 0.5), "hours": between(500, 8760)}
        flags |= {"efficiency": between(0.4, 0.9), "years": between(5, 50)}
        asked.append(flags | {"discount": between(0.01, 0.1)})
    return asked


def sizes_near(welds: Welds) -> list[PipeSize]:
    """List the pipes whose bore is within 15 % of a weld's, where its effect changes fastest."""
    sizes = [size for series in zeta_tables.catalogue().values() for size in series]
    return [s for s in sizes if any(abs(s.d_mm / weld.bore_mm - 1) < 0.15 for weld in welds)]


def page_answers(page: Page, asked: Sequence[Mapping[str, object]]) -> list[Answer]:
    addresses = ["#" + "&".join(f"{key}={value}" for key, value in each.items()) for each in asked]
    return page.evaluate(_ASK, addresses)


def pipeline_answer(flags: Flags, source: Path | None = None, measured: Measured = None) -> Answer:
    """Answer with the functions behind `beadloss pipeline`, under the keys of its JSON."""
    keys: Answer = {key: flags[flag] for flag, key in _SEGMENT_KEYS.items() if flag in flags}
    line = beadloss.Line(
        segments=[beadloss.Segment(**keys)],
        temperature_c=flags["temperature"],
        static_head_m=flags.get("static-head", 0),
    )
    losses = beadloss.pipeline(line, flags["flow"], source=source, measured=measured)
    terms = {name: flags[name] for name in ("efficiency", "years", "discount")}
    cost = beadloss.debeading(losses, flags["price"], hours_per_year=flags["hours"], **terms)
    answer = asdict(losses.segments[0]) | asdict(losses) | asdict(cost)
    # The JSON gives the limits only as pressures.
    for name in ("joints_low", "joints_high", "total_low", "total_high"):
        answer[f"{name}_m"] = answer[f"{name}_pa"] * losses.loss_m / losses.loss_pa
    return answer


def deviations(shown: Answer, expected: Answer) -> Iterator[tuple[str, float]]:
    """Yield each result's relative error. It is infinite if only one side has the result."""
    for key, value in shown.items():
        if key in ("notes", "is_tested"):
            continue
        if value and expected[key]:
            yield key, abs(value / expected[key] - 1)
        else:
            yield key, 0.0 if value == expected[key] else math.inf


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path)
    parser.add_argument("--measured", type=Path, action="append", help="its tables of welds")
    parser.add_argument("--from", type=Path, dest="source", help="the study that it was made from")
    parser.add_argument("--browser", choices=PROGRAMS, default="chromium")
    parser.add_argument("--questions", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    welds, asked = read_welds(arguments.measured), questions(arguments.questions, arguments.seed)
    if near := sizes_near(welds):
        asked += questions(arguments.questions, arguments.seed + 1, near)
    with sync_playwright() as playwright:
        page = launch(playwright, arguments.browser).new_page()
        page.goto(arguments.page.resolve().as_uri())
        answers = page_answers(page, asked)
    errors = defaultdict(list)
    for flags, shown in zip(asked, answers, strict=True):
        for key, error in deviations(shown, pipeline_answer(flags, arguments.source, welds)):
            groups = (name for name, starts in _GROUPS.items() if key.startswith(starts))
            errors[next(groups, "Others")].append(error)
    rows = [
        [name, f"{100 * np.median(errors[name]):.3f}", f"{100 * max(errors[name]):.3f}"]
        for name in (*_GROUPS, "Others")
    ]
    print(f"{len(asked)} questions")
    print_table(["Result", "Median error [%]", "Largest error [%]"], rows)


if __name__ == "__main__":
    main()
