"""The literature study's comparisons as rows of text, for the terminal and for the report."""

from collections import defaultdict

from beadloss.analysis.literature.evidence import FAMILIES, LiteratureComparison, LiteratureResults
from beadloss.analysis.literature.references import RIDGE_LAWS, wall_units
from beadloss.output.numbers import percent, short, significant
from beadloss.output.terminal import print_table

TextRows = list[dict[str, str]]

UNDEVELOPED = "* The flow had not developed by the end of that train."

_QUANTITIES = {"ribs": "added λ", "smooth pipe": "λ"} | dict.fromkeys(RIDGE_LAWS, "form drag")


def family_rows(evidence: LiteratureResults, family: str) -> TextRows:
    """Make a row for each geometry, with each model's difference from the reference."""
    geometries: dict[tuple[tuple[str, str], ...], dict[str, LiteratureComparison]] = defaultdict(
        dict
    )
    for each in evidence.comparisons:
        if each.family == family:
            geometries[tuple(_inputs(each).items())][each.model] = each
    return [
        dict(inputs)
        | {
            f"Reference {_QUANTITIES.get(family, 'ζ')}": significant(
                next(iter(cases.values())).reference
            )
        }
        | {model: _difference(cases.get(model)) for model in evidence.models}
        for inputs, cases in geometries.items()
    ]


def error_rows(evidence: LiteratureResults) -> TextRows:
    rows = [
        {"RMS log error": title}
        | {model: _error(evidence.rms_log_error(family, model)) for model in evidence.models}
        for family, title in FAMILIES.items()
    ]
    worst = {model: _error(evidence.model_uncertainty(model)) for model in evidence.models}
    rows.append({"RMS log error": "Model uncertainty"} | worst)
    return [row for row in rows if any(row[model] for model in evidence.models)]


def headline(evidence: LiteratureResults) -> str:
    """State the range of the first model's differences in each family, in one sentence."""
    spans = []
    for family in FAMILIES:
        if found := [each.difference for each in evidence.of(family, evidence.models[0])]:
            ends = dict.fromkeys(percent(end(found), 0, signed=True) for end in (min, max))
            spans.append(f"{family}, {' to '.join(ends)}")
    return f"The {evidence.models[0]} model against the references: {'; '.join(spans)}."


def print_literature(evidence: LiteratureResults) -> None:
    for family, title in FAMILIES.items():
        if rows := family_rows(evidence, family):
            print(title)
            print_rows(rows, labels=0)
            if any(
                each.family == family and each.developed is False for each in evidence.comparisons
            ):
                print(UNDEVELOPED)
            print()
    if rows := error_rows(evidence):
        print_rows(rows)
        print()


def print_rows(rows: TextRows, labels: int = 1) -> None:
    """Print rows as a table, whose first `labels` columns are text."""
    print_table(list(rows[0]), [list(row.values()) for row in rows], text_columns=range(labels))


def _inputs(each: LiteratureComparison) -> dict[str, str]:
    sizes = {"d0/d": short(each.d0_ratio), "b/d": short(each.b_ratio)} if each.height else {}
    if each.spacing:
        sizes = {"h/d": short(each.height), "p/h": short(each.spacing / each.height)}
        sizes |= {"b/d": short(each.b_ratio), "Ribs": str(each.joint_count)}
    if each.family in RIDGE_LAWS:
        sizes = {"h/d": short(each.height), "h+": f"{wall_units(each.height, each.re):.0f}"}
    return sizes | {"Re": short(each.re), "Level": each.level}


def _difference(each: LiteratureComparison | None) -> str:
    if each is None:
        return ""
    return percent(each.difference, signed=True) + ("*" if each.developed is False else "")


def _error(value: float | None) -> str:
    return "" if value is None else f"{value:.3f}"
