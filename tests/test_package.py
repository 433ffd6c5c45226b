import doctest
import importlib
import pkgutil

import beadloss

STAGES = ("analysis", "cases", "cli", "geometry", "hydraulics", "readers", "report", "workflow")


def test_every_public_name_loads_and_is_documented():
    for name in beadloss.__all__:
        assert getattr(beadloss, name).__name__ == name
        assert getattr(beadloss, name).__doc__


def test_the_examples_in_docstrings_hold():
    failed = tried = 0
    for package in ("beadloss", *(f"beadloss.{stage}" for stage in STAGES)):
        for found in pkgutil.iter_modules(importlib.import_module(package).__path__):
            if found.name != "__main__":
                outcome = doctest.testmod(importlib.import_module(f"{package}.{found.name}"))
                failed, tried = failed + outcome.failed, tried + outcome.attempted
    assert failed == 0
    assert tried > 20
