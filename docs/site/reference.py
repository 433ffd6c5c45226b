"""A MkDocs hook that writes the two reference pages, from the commands' help and the docstrings."""

import inspect
import re
from typing import Any

import click

import beadloss
from beadloss.cli.app import GROUPS, command_name, load_command


def on_page_markdown(markdown: str, **_: Any) -> str:
    writers = {"commands": command_reference, "api": api_reference}
    return re.sub(r"(?m)^<!-- reference: (\w+) -->$", lambda mark: writers[mark[1]](), markdown)


def command_reference() -> str:
    parts = []
    for title, members in GROUPS.items():
        parts.append(f"## {title}")
        parts += [_command_section(load_command(command_name(place))) for place, *_ in members]
    return "\n\n".join(parts)


def _command_section(command: Any) -> str:
    context = click.Context(command)
    usage = " ".join(["beadloss", command.name, *command.collect_usage_pieces(context)])
    example = command.epilog.splitlines()[-1].strip()
    rows = ""
    for heading, records in command.help_sections(everything=True).items():
        rows += f"| **{heading}** | |\n"
        rows += "".join(f"| `{flag}` | {_as_markdown(text)} |\n" for flag, text in records)
    return (
        f"### {command.name}\n\n{_as_markdown(inspect.cleandoc(command.help))}\n\n"
        f"```text\nUsage:   {usage}\nExample: {example}\n```\n\n"
        f"| Option | Meaning |\n|---|---|\n{rows}"
    )


def _as_markdown(text: str) -> str:
    """Set the flags in a help text as code, and escape what Markdown would take for markup."""
    pieces = re.split(r"(`[^`]*`|(?<![\w-])--[a-z][\w-]*(?: \d\S*\w)?)", text)
    pieces[::2] = [re.sub(r"([*_|\[\]])", r"\\\1", plain) for plain in pieces[::2]]
    pieces[1::2] = [f"`{code.strip('`')}`" for code in pieces[1::2]]
    return "".join(pieces)


def api_reference() -> str:
    sections: dict[str, list[str]] = {"Functions": [], "Inputs": [], "Results": [], "Errors": []}
    for name in beadloss.__all__:
        sections[_kind(getattr(beadloss, name))].append(f"::: beadloss.{name}")
    return "\n\n".join(
        part for title, entries in sections.items() for part in (f"## {title}", *entries)
    )


def _kind(public: Any) -> str:
    if inspect.isfunction(public):
        return "Functions"
    if issubclass(public, Exception):
        return "Errors"
    return "Inputs" if "\nParameters\n" in inspect.getdoc(public) else "Results"
