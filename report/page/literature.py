"""The report's section on a study's `literature` cases."""

from typing import Any

from beadloss.analysis.literature.compare import compare_study
from beadloss.analysis.literature.evidence import FAMILIES
from beadloss.analysis.results.folder import Results
from beadloss.output.numbers import typeset
from beadloss.report import comparisons
from beadloss.report.figures.literature import development_chart, difference_chart
from beadloss.report.page.tables import Table


def literature_section(results: Results) -> dict[str, Any] | None:
    evidence = compare_study(results)
    if not evidence.comparisons:
        return None
    return {
        "headline": comparisons.headline(evidence),
        "differences": difference_chart(evidence),
        "development": development_chart(results, evidence),
        "errors": _table(comparisons.error_rows(evidence)),
        "families": [
            (family, title, _table(rows))
            for family, title in FAMILIES.items()
            if (rows := comparisons.family_rows(evidence, family))
        ],
        "undeveloped": any(each.developed is False for each in evidence.comparisons)
        and comparisons.UNDEVELOPED,
    }


def _table(rows: comparisons.Rows) -> Table:
    return Table.of(({name: typeset(cell) for name, cell in row.items()}, False) for row in rows)
