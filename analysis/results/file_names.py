"""The names of the files in a results folder."""

STUDY_NAME = "study.json"
CASES_NAME = "cases.csv"
CORRELATION_NAME = "correlation.json"
VALIDATION_NAME = "validation.json"
SIZES_NAME = "sizes.csv"
LITERATURE_NAME = "literature.json"
REPORT_NAME = "report.html"
WELDS_NAME = "welds.csv"
DATASHEET_NAME = "datasheet.html"
SUMMARY_NAMES = (
    *(STUDY_NAME, CASES_NAME, CORRELATION_NAME, VALIDATION_NAME),
    *(SIZES_NAME, LITERATURE_NAME, REPORT_NAME, WELDS_NAME, DATASHEET_NAME),
)
"""The files that describe the whole study. Every run writes them anew."""

REDUCTIONS_NAME = "reductions"
RESULT_NAME = "result.json"
TURBULENCE_NAME = "turbulence.json"
WALL_NAME = "wall.csv"
HISTORY_NAME = "history.json"
EXPORTED_NAME = "exported.json"
"""In a case that stands alone: the stored result, and the list of the files as exported."""
SOLVED_NAME = "solve.json"
"""A case's folder counts as solved only if it holds this file, which is written last."""


def reduction_name(reduction_id: str) -> str:
    """Return the path of a reduction's result within a results folder."""
    return f"{REDUCTIONS_NAME}/{reduction_id}.json"
