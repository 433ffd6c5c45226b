"""The report's section on a study's own welds: each test's plot, and the welds against the CFD."""

from pathlib import Path
from typing import Any

from beadloss.analysis.results.study_results import Results
from beadloss.analysis.uncertainty.own_evidence import evidence_text
from beadloss.analysis.uncertainty.weld_record import WeldRecord, Welds
from beadloss.analysis.validation.gate import Validation
from beadloss.analysis.validation.joints import JointVerdict
from beadloss.output.numbers import share, significant, span
from beadloss.report.figures.measured import range_chart
from beadloss.report.figures.style import Picture
from beadloss.report.page.tables import MOST_ROWS, PageTable
from beadloss.report.wording import result_text


def own_welds_section(
    results: Results, validation: Validation | None, welds: Welds
) -> dict[str, Any] | None:
    if not (welds or results.tests):
        return None
    joints = validation.joints if validation else []
    tested = {weld.name for weld in welds if weld.zeta is not None}
    verdicts = {joint.joint: joint for joint in joints if joint.joint in tested}
    # Where the study has no other joints, the gate's own chart shows just these.
    has_chart = 0 < len(verdicts) < len(joints)
    subject = "The study's own welds and their CFD range"
    listed = sorted(welds, key=lambda weld: weld.zeta is None)[:MOST_ROWS]
    return {
        "evidence": evidence_text(welds),
        "table": PageTable.of(_row(weld, verdicts) for weld in listed),
        "chart": range_chart([*verdicts.values()], "own-welds.svg", subject) if has_chart else None,
        "plots": [
            Picture(f"test-{number}.svg", f"{test.name}, from {test.file}", test.plot.encode())
            for number, test in enumerate(results.tests, start=1)
            if test.plot
        ],
    }


def _row(weld: WeldRecord, verdicts: dict[str, JointVerdict]) -> tuple[dict[str, str], bool]:
    is_test = weld.zeta is not None
    verdict = verdicts.get(weld.name) if is_test else None
    band = (verdict.cfd_low, verdict.cfd_high) if verdict and verdict.cfd_low else ()
    cells = {
        "Weld": weld.name,
        "Evidence": f"line of {weld.line.joints}" if weld.line else "rig" if is_test else "bead",
        "Material": weld.origin.material,
        "Bore [mm]": f"{weld.bore_mm:.1f}",
        "h [mm]": f"{weld.height_mm:.1f}" if weld.height_mm else "",
        "b [mm]": f"{weld.b_mm:.1f}" if weld.b_mm else "",
        "ζ, 95 %": result_text(weld) if is_test else "",
        "Re": span(weld.origin.re_range or (weld.re, weld.re)) if is_test else "",
        "CFD range": " to ".join(significant(end, 2) for end in band),
        "Band": ("inside" if verdict.in_band else "outside") if verdict else "",
        "Error": share(verdict.error, verdict.error_digits, True) if verdict else "",
        "From": Path(weld.origin.source or weld.origin.table).name,
    }
    return cells, bool(verdict and verdict.misses)
