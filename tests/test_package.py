"""The public names are documented, and each name in the source means one thing."""

import ast
import dataclasses
import doctest
import importlib
import importlib.util
import inspect
import re
import textwrap
import typing
from collections import defaultdict
from pathlib import Path

import pytest

import beadloss
from beadloss.notes import Noted
from beadloss.readers.keys import own_keys

ROOT = Path(__file__).parents[1]
STAGES = ("analysis", "cases", "geometry", "workflow")
SOURCE = sorted(path for top in (*STAGES, "beadloss") for path in (ROOT / top).rglob("*.py"))
PUBLIC = {name: getattr(beadloss, name) for name in beadloss.__all__}
each_public_name = pytest.mark.parametrize("name", PUBLIC)


def sections(thing):
    """The summary, under "", and the sections of the docstring that was written in the source.

    A dataclass's automatic docstring, or an inherited one, is not in the source.
    """
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(thing))).body
    text = inspect.getdoc(thing) if ast.get_docstring(definition) else ""
    summary, *rest = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", text)
    return {"": summary.strip()} | dict(zip(rest[::2], rest[1::2], strict=True))


def described(section):
    """The names in a section that have a type or a description."""
    heads = re.findall(r"(?m)^([*\w][*\w, ]*?)(?: : \S|\n +\S)", section)
    return {name.strip(" *") for head in heads for name in head.split(",")}


def undocumented(thing):
    """What the docstring of a function or a class lacks."""
    own = sections(thing)
    lacking = [] if own[""] else ["a summary"]
    if inspect.isfunction(thing):
        arguments, found = set(inspect.signature(thing).parameters), own.get("Parameters", "")
        needed = ["Returns", "Examples"]
    elif issubclass(thing, Exception):
        return lacking
    else:
        is_model = hasattr(thing, "model_fields")
        arguments = set(own_keys(thing) if is_model else inspect.signature(thing).parameters)
        # A base class of our own may describe the fields that it declares.
        bases = [each for each in thing.__mro__ if each.__module__.startswith("beadloss")]
        titles = ("Parameters", "Attributes")
        found = "".join(f"{sections(base).get(title, '')}\n" for base in bases for title in titles)
        is_input = is_model or "Parameters" in own or thing is beadloss.Rig
        needed = ["Examples"] if is_input else []
    lacking += sorted(arguments - described(found))
    lacking += [title for title in needed if not own.get(title, "").strip()]
    return lacking + ["an example"] * (">>>" not in own.get("Examples", ">>>"))


@each_public_name
def test_a_public_name_has_a_numpy_docstring(name):
    assert PUBLIC[name].__name__ == name
    assert undocumented(PUBLIC[name]) == []


@dataclasses.dataclass(frozen=True)
class Bare(Noted):
    length: float


def half_documented(length, bore):
    """Add two lengths.

    Parameters
    ----------
    length : float
        The first.
    bore
    """
    return length + bore


def test_an_automatic_or_incomplete_docstring_is_noticed():
    assert Bare.__doc__
    assert undocumented(Bare) == ["a summary", "length"]
    assert undocumented(half_documented) == ["bore", "Returns", "Examples"]


@each_public_name
def test_a_public_name_has_type_hints_that_resolve(name):
    hints = typing.get_type_hints(PUBLIC[name])
    if inspect.isfunction(PUBLIC[name]):
        assert hints.keys() == {*inspect.signature(PUBLIC[name]).parameters, "return"}


def test_the_examples_in_docstrings_hold(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed = tried = 0
    for path in SOURCE:
        parts = path.relative_to(ROOT).with_suffix("").parts
        if not path.name.startswith("__"):
            name = ".".join(parts if parts[0] == "beadloss" else ("beadloss", *parts))
            outcome = doctest.testmod(importlib.import_module(name))
            failed, tried = failed + outcome.failed, tried + outcome.attempted
    assert failed == 0
    assert tried > 20


def test_no_class_name_is_defined_twice():
    homes = defaultdict(set)
    for path in SOURCE:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ClassDef):
                homes[node.name].add(str(path.relative_to(ROOT)))
    assert len(homes) > 100
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


@pytest.mark.parametrize("name", ["docs", "tests", "scripts", "beadloss"])
def test_the_clones_other_folders_are_not_part_of_the_package(name):
    # `beadloss.beadloss` would bring a second copy of every class, such as InputError.
    assert importlib.util.find_spec(f"beadloss.{name}") is None
