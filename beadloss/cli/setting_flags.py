"""The flags of a case, made from the settings' declarations."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import MISSING
from typing import Annotated, Any, TypeVar, get_args

from beadloss.cli.options import flag, option, set_parameters
from beadloss.geometry.setting import Setting

_Command = TypeVar("_Command", bound=Callable[..., None])


def with_flags(settings: Iterable[Setting]) -> Callable[[_Command], _Command]:
    """Give a command that takes `**settings` a flag for each. One that is not given is None."""

    def decorate(command: _Command) -> _Command:
        signature = inspect.signature(command, eval_str=True)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        made = [each for setting in settings if setting.help for each in _parameters(setting)]
        set_parameters(command, [*made, *own])
        return command

    return decorate


def _parameters(setting: Setting) -> Iterator[inspect.Parameter]:
    text, metavar = setting.help, "MM" if setting.name.endswith("_mm") else setting.metavar
    if choices := setting.choices or get_args(setting.kind):
        marked = (f"{each} (default)" if each == setting.default else each for each in choices)
        text, metavar = f"{text} One of {', '.join(marked)}.", "NAME"
    elif setting.default not in (MISSING, None, False):
        text += f" Default {setting.default:g}."
    yield _parameter(setting.name, str if choices else setting.kind, metavar, text)
    if setting.in_mm:
        yield _parameter(setting.in_mm[0], float, "MM", setting.in_mm[1])


def _parameter(key: str, kind: Any, metavar: str, text: str) -> inspect.Parameter:
    annotation = Annotated[kind | None, option("" if kind is bool else metavar, text, flag(key))]
    return inspect.Parameter(
        key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )
