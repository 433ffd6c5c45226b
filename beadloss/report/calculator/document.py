"""The calculator as one HTML file that holds its own tables, style and script."""

import base64
import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2

from beadloss import __version__, constants
from beadloss.analysis.bead_rule import bead_rule
from beadloss.analysis.uncertainty.model import ErrorModel
from beadloss.analysis.uncertainty.weighing import weigh_records
from beadloss.analysis.uncertainty.weld_record import WeldRecord, Welds
from beadloss.hydraulics.lines.checks import CAVITATION_VELOCITY
from beadloss.hydraulics.lines.system import BeadModel
from beadloss.hydraulics.quantities import VELOCITY
from beadloss.hydraulics.ratings import rating_bar, usual_grade
from beadloss.output.files import BLANK_SEAL, sealed
from beadloss.output.numbers import counted
from beadloss.report.calculator import flow_tables
from beadloss.report.calculator.evidence import described
from beadloss.report.calculator.fields import FIELDS, field_rules, result_units
from beadloss.report.calculator.zeta_tables import HIGHEST_VELOCITY, catalogue, zeta_tables

_FOLDER = Path(__file__).parent
# They share one scope. Each uses only those before it.
_SCRIPTS = (
    *("tables", "numbers", "evidence", "question", "losses", "notes"),
    *("chart", "pictures", "drawing", "answer", "form", "sheet", "main"),
)


@dataclass(frozen=True)
class PageOrigin:
    """What a page was made from, in words that hold no folder of its maker's machine."""

    study: str | None
    """The name of the results folder. None for the shipped correlation."""
    welds_files: Sequence[str]
    flags: Sequence[str] | None
    """What gives `pipeline` the same data. None if no flags can."""
    warnings: Sequence[str]
    assumptions: Sequence[str]


def calculator_html(
    beads: BeadModel, shipped: BeadModel, model: ErrorModel, tested: Welds, origin: PageOrigin
) -> bytes:
    """Make the page. `beads` is the model as a line uses it, with the `tested` welds in it.

    `shipped` is the model without the user's data, and is `beads` itself where there are none.
    """
    script = "".join((_FOLDER / "scripts" / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)
    style = "".join(
        (_FOLDER / "templates" / f"{name}.css").read_text("utf-8") for name in ("screen", "print")
    )
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {"digest": _digest, "counted": counted}
    page = templates.get_template("calculator.html").render(
        version=__version__,
        seal=BLANK_SEAL,
        script=script,
        style=style,
        tables=_as_script_text(_tables(beads, shipped, model, tested, origin)),
        fields=FIELDS,
        origin=origin,
        has_evidence=bool(tested),
        has_lines=any(record.line for record in tested),
        cfd_cases=model.correlation.surface.cases,
        measured_joints=len(model.evidence),
    )
    return sealed(page.encode(errors="replace"))


def _tables(
    beads: BeadModel, shipped: BeadModel, model: ErrorModel, tested: Welds, origin: PageOrigin
) -> dict[str, Any]:
    measured, cfd = model.correlation.measured, model.correlation.surface.extent
    return {
        "constants": {
            "gravity": constants.GRAVITY,
            "laminarRe": constants.LAMINAR_RE,
            "turbulentRe": constants.TURBULENT_RE,
            "tapSpanBores": constants.TAP_SPAN_BORES,
            "cavitationVelocity": CAVITATION_VELOCITY,
            "usualVelocity": VELOCITY.usual[1],
            "highestVelocity": HIGHEST_VELOCITY,
        },
        "ranges": {
            "walls": bead_rule().walls_mm,
            "measured": {"d0": measured.d0_ratio, "b": measured.b_ratio, "re": measured.re},
            "cfd": {"d0": cfd.d0_ratio, "b": cfd.b_ratio, "re": cfd.re},
        },
        "made": {"warnings": origin.warnings, "assumptions": origin.assumptions},
        "measuredJoints": described(tuple(WeldRecord.of(joint) for joint, _ in model.evidence)),
        "evidence": described(tested, weigh_records(model, tested)),
        "hasMeasuredTable": beads.tested_welds > 0,
        "fields": field_rules(),
        "units": result_units(),
        "ratings": _ratings(),
        "water": flow_tables.water_table(),
        "friction": flow_tables.friction_table(),
        "cFactor": flow_tables.c_factor_table(),
        "zeta": zeta_tables(beads, model.correlation, tested, shipped),
    }


def _ratings() -> dict[str, Any]:
    """Give each series' usual grade, and the pressure [kPa] that each of its SDRs is rated for."""
    ratings = {}
    for series, sizes in catalogue().items():
        grade = usual_grade(inches=series != "od")
        kpa = {f"{s.sdr:g}": rating_bar(s.sdr, grade) * constants.BAR / 1e3 for s in sizes}
        ratings[series] = {"grade": grade, "kPa": kpa}
    return ratings


def _as_script_text(tables: dict[str, Any]) -> str:
    """Write JSON that no text inside it can end, with a line for each pipe."""
    text = json.dumps(tables, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    # A quote that ends a string is never followed by a letter, so no break falls inside one.
    return re.sub(r'(?<=\],)(?=\["\w)', "\n", text.replace("<", r"\u003c"))


def _digest(text: str) -> str:
    """Name an inline script or style as a Content-Security-Policy admits it."""
    return f"sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}"
