import csv

import pytest

from beadloss.analysis.correlation.fitted import REFERENCE_FOLDER
from update_shipped import shipped_results


@pytest.fixture(scope="session")
def shipped_rows():
    with (REFERENCE_FOLDER / "cases.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="session")
def reference():
    return shipped_results("reference")
