import doctest
import importlib
from pathlib import Path

import beadloss

ROOT = Path(__file__).parents[1]
STAGES = ("analysis", "cases", "geometry", "hydraulics", "readers", "report", "workflow")


def test_every_public_name_loads_and_is_documented():
    for name in beadloss.__all__:
        assert getattr(beadloss, name).__name__ == name
        assert getattr(beadloss, name).__doc__


def test_the_examples_in_docstrings_hold():
    failed = tried = 0
    for path in (path for top in (*STAGES, "beadloss") for path in (ROOT / top).rglob("*.py")):
        parts = path.relative_to(ROOT).with_suffix("").parts
        if not path.name.startswith("__"):
            name = ".".join(parts if parts[0] == "beadloss" else ("beadloss", *parts))
            outcome = doctest.testmod(importlib.import_module(name))
            failed, tried = failed + outcome.failed, tried + outcome.attempted
    assert failed == 0
    assert tried > 20
