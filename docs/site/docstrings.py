"""A Griffe extension that adapts the public docstrings to the API reference."""

import inspect
from itertools import groupby
from typing import Any

import griffe

import beadloss

_KIND = griffe.DocstringSectionKind


class PublicDocstrings(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_: Any) -> None:
        for name in beadloss.__all__:
            public = pkg[name]
            # An input model writes its parameters from their declarations.
            public.docstring.value = inspect.getdoc(getattr(beadloss, name))
            for section in public.docstring.parsed:
                if section.kind is _KIND.parameters:
                    section.value = _regrouped(section.value)
                elif section.kind is _KIND.attributes:
                    section.value = [*_inherited_attributes(public), *section.value]


def _regrouped(parameters: list[griffe.DocstringParameter]) -> list[griffe.DocstringParameter]:
    """Join the names of an entry such as `years, discount : float` again.

    Griffe repeats the entry for each name, and gives them all the default of the first.
    """
    entries = []
    for _, group in groupby(parameters, lambda each: each.description or each.name):
        first, *others = group
        if others:
            first.name, first.value = ", ".join(each.name for each in (first, *others)), None
        entries.append(first)
    return entries


def _inherited_attributes(public: griffe.Class) -> list[griffe.DocstringAttribute]:
    """Return the attributes that the bases describe. The page itself names those of `Noted`."""
    return [
        attribute
        for base in public.mro()
        if base.docstring and base.name != "Noted"
        for section in base.docstring.parse()
        if section.kind is _KIND.attributes
        for attribute in section.value
    ]
