"""A function with declared flags as a click command, with its help under headings."""

import inspect
from collections.abc import Callable

import click

from beadloss.cli.flags import Flag, Given, called_with, flag, flags_of
from beadloss.cli.options import LAST_HEADINGS
from beadloss.cli.values import read_value, unknown_flag
from beadloss.errors import fields_spelt
from beadloss.notes import collect
from beadloss.output.terminal import print_assumptions
from beadloss.readers.unit_system import UnitSystem, messages_in

# A command with more options than this leaves the rarely used ones to --help-all.
_LONG_HELP = 40


class Command(click.Command):
    """`function` is given the values of its flags, and may return an exit code."""

    def __init__(self, name: str, function: Callable[..., int | None], example: str) -> None:
        self.function, self.flags = function, list(flags_of(function))
        self.is_long = len(self.flags) > _LONG_HELP
        super().__init__(
            name,
            params=[click_parameter(each) for each in self.flags],
            help=inspect.getdoc(function),
            # \b keeps the paragraph from being wrapped.
            epilog=f"\b\nExample:\n  beadloss {name} {example}".rstrip(),
        )
        if self.is_long:
            click.help_option("--help-all", callback=_print_whole_help)(self)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            flags = [each.spelling for each in self.flags if each.listed and not each.positional]
            raise unknown_flag(error.option_name, flags, str(self.name)) from None

    def invoke(self, ctx: click.Context) -> None:
        """Run it. Messages name fields by their flags, and the assumptions follow the answer."""
        typed = {key: text for key, text in ctx.params.items() if text not in (None, False, ())}
        # The CFD commands speak of a study's keys, here and in the reports that they write.
        spelling = str if ".cfd." in self.function.__module__ else flag
        with collect(echo=True), fields_spelt(spelling):
            code = self.answer(self.function, typed)
            if "as_json" not in typed:
                print_assumptions()
        ctx.exit(code or 0)

    def answer(self, function: Callable[..., int | None], typed: Given) -> int | None:
        given = (each for each in flags_of(function) if each.key in typed)
        values = {each.key: read_value(each, typed[each.key]) for each in given}
        is_us = values.get("units") is UnitSystem.US and "as_json" not in values
        with messages_in(UnitSystem.US if is_us else UnitSystem.SI):
            return called_with(function, values)

    def help_sections(self, *, everything: bool) -> dict[str, list[tuple[str, str]]]:
        """The rows of the help under each heading."""
        sections: dict[str, list[tuple[str, str]]] = {}
        last = {heading: place for place, heading in enumerate(LAST_HEADINGS, start=1)}
        for each in sorted(self.flags, key=lambda each: last.get(each.heading, 0)):
            if each.listed and (everything or not (each.rare and self.is_long)):
                sections.setdefault(each.heading, []).append(_help_row(each))
        return sections

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        everything = ctx.meta.get("everything", False)
        for heading, rows in self.help_sections(everything=everything).items():
            with formatter.section(heading):
                formatter.write_dl(rows)
        if self.is_long and not everything:
            formatter.write_paragraph()
            formatter.write_text("--help-all lists the rarely used options too.")


def click_parameter(flag: Flag) -> click.Parameter:
    """The parameter that takes a flag's text as it is typed."""
    required = flag.default is inspect.Parameter.empty
    if flag.positional:
        shown = flag.metavar if required else f"[{flag.metavar}]"
        count = -1 if flag.repeatable else 1
        return click.Argument([flag.key], required=required, metavar=shown, nargs=count)
    details: Given = {"is_flag": True} if flag.kind is bool else {"multiple": flag.repeatable}
    return click.Option([flag.key, flag.spelling], required=required, **details)


def _help_row(flag: Flag) -> tuple[str, str]:
    text = flag.help
    if isinstance(flag.default, int | float) and not isinstance(flag.default, bool):
        text += f" Default {flag.default:g}."
    elif flag.default is inspect.Parameter.empty and not flag.positional:
        text += " Required."
    takes_value = flag.kind is not bool and not flag.positional
    return f"{flag.spelling} {flag.metavar}" if takes_value else flag.spelling, text


def _print_whole_help(ctx: click.Context, _: click.Parameter, asked: bool) -> None:
    if asked:
        ctx.meta["everything"] = True
        click.echo(ctx.get_help())
        ctx.exit()
