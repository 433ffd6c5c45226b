"""`datasheet.html`: a study's table of sizes, as a lab hands it to its customers."""

from collections import defaultdict
from dataclasses import dataclass

from beadloss.analysis.results.study_results import Results
from beadloss.analysis.sizes.request import SizeRequest
from beadloss.analysis.sizes.solved import DesignValues
from beadloss.analysis.sizes.table import SizeRow
from beadloss.analysis.uncertainty.own_evidence import evidence_text
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.analysis.uncertainty.welds import indices_of_size
from beadloss.analysis.validation.gate import Validation
from beadloss.constants import DEFAULT_TEMPERATURE_C, DEFAULT_VELOCITY
from beadloss.hydraulics.sizes import PipeSize
from beadloss.output.numbers import counted, listed, short, significant
from beadloss.report.figures.sizes import size_chart
from beadloss.report.page.tables import PageTable
from beadloss.report.page.templating import render_page
from beadloss.report.wording import features

_CHART_INCHES = (8.8, 3.9)
# More rows than this are printed in two columns, to stay on two pages.
_ROWS_IN_ONE_COLUMN, _ROWS_PER_HEADING = 55, 3


@dataclass(frozen=True)
class _Series:
    """The rows of one material and SDR. Those that rest on tests are marked."""

    name: str
    conditions: str
    table: PageTable


def datasheet(results: Results, validation: Validation | None, values: DesignValues) -> bytes:
    groups: dict[tuple[str, str], list[SizeRow]] = defaultdict(list)
    for request, rows in values.tables:
        for row in rows:
            kind = "IPS DR" if row.ips else "DIPS DR" if row.dips else "SDR"
            groups[f"{row.material} {kind} {row.sdr:g}", _conditions(request)].append(row)
    series = [
        _Series(*key, PageTable.of(_cells(row, values.weighed) for row in _by_size(rows)))
        for key, rows in groups.items()
    ]
    case = results.cases[results.design.sizes[0][1][0]]
    return render_page(
        "datasheet.html",
        results=results,
        validation=validation,
        series=series,
        is_long=len(values.rows) + _ROWS_PER_HEADING * len(series) > _ROWS_IN_ONE_COLUMN,
        conditions=list(dict.fromkeys(each.conditions for each in series)),
        chart=size_chart(values.rows, values.welds, _CHART_INCHES),
        evidence=evidence_text(values.welds),
        doubts=values.warnings,
        level=case.inputs["level"],
        settings=features(case.inputs),
        extrapolated=any(row.extrapolated for row in values.rows),
    )


def _by_size(rows: list[SizeRow]) -> list[SizeRow]:
    return sorted(rows, key=lambda row: row.od_mm)


def _conditions(request: SizeRequest) -> str:
    if request.re:
        return f"Re {short(request.re)}"
    celsius = DEFAULT_TEMPERATURE_C if request.temperature_c is None else request.temperature_c
    velocity = request.velocity or DEFAULT_VELOCITY
    return f"{request.liquid or 'water'} at {celsius:.4g}\N{NBSP}°C and {velocity:.3g}\N{NBSP}m/s"


def _cells(row: SizeRow, weighed: Welds) -> tuple[dict[str, str], bool]:
    size = PipeSize(row.od_mm, row.wall_mm, row.sdr)
    own = tuple(weighed[index] for index in indices_of_size(weighed, size))
    tests = _tests_text(row, own)
    zeta, inches = significant(row.zeta, 2), row.ips or row.dips
    cells = {
        "Size [in]": f"{inches:g}" if inches else "",
        "OD [mm]": f"{round(row.od_mm, 1):g}",
        "Bore [mm]": f"{row.d_mm:.1f}",
        "ζ": zeta or "not solved",
        "90 % interval": zeta and f"{significant(row.low, 2)} to {significant(row.high, 2)}",
        "le [m]": significant(row.equivalent_length_m, 2),
        "Basis": tests or _computed_text(row, own),
    }
    return cells, bool(tests)


def _tests_text(row: SizeRow, own: Welds) -> str:
    """Count the tests that a row rests on. It does not rest on a doubtful one, nor on a limit."""
    tests = [
        each
        for each in own
        if each.zeta is not None and not (each.is_doubted or each.shows_only_a_limit)
    ]
    if not tests:
        return ""
    lines = sum(each.line is not None for each in tests)
    counts = {"weld": len(tests) - lines, "line": lines}
    text = listed([counted(count, noun) for noun, count in counts.items() if count])
    # The model does not tell materials apart, but a reader will want to.
    materials = sorted({each.origin.material for each in tests} - {""})
    is_other = materials and not any(row.material in each.upper() for each in materials)
    return f"tested: {text}" + (f" in {listed(materials)}" if is_other else "")


def _computed_text(row: SizeRow, own: Welds) -> str:
    text = "computed†" if row.extrapolated else "computed"
    beads = round(sum(each.pool.effective_count for each in own if each.zeta is None))
    if row.measured_beads and beads:
        return f"{text}, {counted(beads, 'bead')} measured"
    return text if row.bead == "rule" else f"{text}, bead {row.height_mm:.1f} × {row.b_mm:.1f} mm"
