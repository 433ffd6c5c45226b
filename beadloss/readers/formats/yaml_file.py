"""Study and pipeline files: YAML to plain dicts, lists, numbers and text."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.readers.decoding import MEGABYTE, decode, read_bytes
from beadloss.readers.tables.sheet import quoted

MAX_YAML_BYTES = MEGABYTE
MAX_DEPTH = 32
MAX_VALUES = 500_000

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?\d{1,30}(?:_\d{3}){0,9}")
_FLOAT = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?")
# Two neighbours in a list that may as well be one number: 0,85 or 1,5e5 or 1,234.5.
_ONE_NUMBER = re.compile(r"[-+]?[\d.]*\d,\d+(?:[eE][-+]?\d+)?(?: .*)?|[-+]?\d{1,3},\d{3}\.\d+")
_PLAINLY_TWO = re.compile(r"\d{4,},[1-9](?:\d{3,}|e\d+)|[-+]?(?:0?\.\d+|\d+\.(?:\d\d?|\d{4,})),.*")
_CODE_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)


def read_yaml(path: Path) -> object:
    """The one document in `path`. `1e5` is a number. Keys, names, `no` and dates are text.

    `null` and `~` give None. So does a blank, with a warning: its value may have been forgotten.
    """
    path = Path(path)
    decoded = decode(read_bytes(path, MAX_YAML_BYTES), str(path))
    text = re.sub(r"\r\n?", "\n", decoded.content)
    text = _CODE_FENCE.sub("", re.sub("[\u00a0\u202f]", " ", text))
    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        builder = _Builder(str(path), events)
        documents = builder.documents()
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, str(path)) from None
    if not documents:
        raise InputError(f"{path}: the file is empty. Write its settings as 'key: value' lines.")
    if decoded.guessed_encoding and builder.accented:
        warn(
            f"{path} is not UTF-8 and was read as {decoded.guessed_encoding}. "
            f"If {quoted(builder.accented)} looks wrong, save the file as UTF-8."
        )
    return documents[0]


class _Builder:
    """Builds values from the parser's events, so that every limit holds before memory is spent."""

    def __init__(self, place: str, events: Iterator[Any]) -> None:
        self._place, self._events = place, events
        self._anchors: dict[str, tuple[object, int, int]] = {}
        self._count = self._deepest = 0
        self._previous: Any = None
        self.accented = ""

    def documents(self) -> list[object]:
        documents: list[object] = []
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and (value := self._value(event, 0)) is not None:
                if documents:
                    raise self._error(event, "a second document starts. Remove the '---' above.")
                documents.append(value)
        return documents

    def _value(self, event: Any, depth: int) -> object:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(
                    event,
                    f"*{event.anchor} refers to itself or to nothing above it. "
                    "Write the value out, or put it in quotes if it is text.",
                )
            value, size, height = self._anchors[str(event.anchor)]
            self._check_limits(event, size, depth + height)
            return value
        if event.tag not in (None, "tag:yaml.org,2002:str", "tag:yaml.org,2002:float"):
            raise self._error(event, f"the tag {quoted(event.tag)} is not supported. Remove it.")
        count, deepest = self._count, self._deepest
        self._deepest = depth
        self._check_limits(event, 1, depth)
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._filled(item, depth + 1) for item in self._children(event)]
        else:
            value = self._mapping(event, depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._count - count, self._deepest - depth)
        self._deepest = max(deepest, self._deepest)
        return value

    def _filled(self, event: Any, depth: int, key: Any = None) -> object:
        """The value of a `key`, or else of a list's item."""
        value = self._value(event, depth)
        if value is not None or isinstance(event, yaml.AliasEvent) or event.value:
            return value
        if key is not None and re.search(r"[:=]", key.value):
            raise self._error(key, "write 'key: value', with a space after the ':'.")
        what = "an item of the list" if key is None else quoted(key.value)
        warn(
            f"{self._place}, line {_line(key or event)}: {what} is left blank, and counts as not "
            "given. Fill it in, or remove it."
        )
        return None

    def _check_limits(self, event: Any, size: int, depth: int) -> None:
        self._count += size
        self._deepest = max(self._deepest, depth)
        if depth > MAX_DEPTH:
            raise self._error(event, f"nested more than {MAX_DEPTH} levels deep. Flatten it.")
        if self._count > MAX_VALUES:
            raise self._error(
                event, f"more than {MAX_VALUES:,} values, with aliases expanded. Use fewer."
            )

    def _children(self, parent: Any) -> Iterator[Any]:
        for event in self._events:
            if isinstance(event, yaml.CollectionEndEvent):
                return
            if parent.flow_style:
                self._refuse_decimal_comma(event)
            yield event

    def _mapping(self, start: Any, depth: int) -> dict[str, object]:
        own: dict[str, object] = {}
        merged: dict[str, object] = {}
        lines: dict[str, int] = {}
        children = self._children(start)
        for event in children:
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error(event, "a key must be a word. Look for a stray '{', '[' or ':'.")
            key = event.value
            if key in lines:
                raise self._error(
                    event, f"{quoted(key)} is already set in line {lines[key]}. Keep one of them."
                )
            lines[key] = _line(event)
            self._previous = None
            value = self._filled(next(children), depth, event)
            if key == "name" and isinstance(value, int | float) and self._previous:
                # A segment called 1.10 is not the number 1.1.
                value = self._previous.value
            if key != "<<":
                own[key] = value
                continue
            for source in value if isinstance(value, list) else [value]:
                if not isinstance(source, dict):
                    raise self._error(event, "'<<' takes keys and values, as in '<<: *name'.")
                merged = source | merged
        return merged | own

    def _scalar(self, event: Any) -> object:
        text: str = event.value
        self._previous = event
        if not text.isascii():
            self.accented = self.accented or text
        if event.style or event.tag == "tag:yaml.org,2002:str":
            return text
        if _INTEGER.fullmatch(text):
            return int(text)
        if _FLOAT.fullmatch(text):
            return float(text) + 0  # -0.0 is 0.0
        return _WORDS.get(text.lower(), text)

    def _refuse_decimal_comma(self, event: Any) -> None:
        left = self._previous
        if left is None or not isinstance(event, yaml.ScalarEvent) or left.style or event.style:
            return
        right: Any = event
        both = f"{left.value},{right.value}"
        touching = right.start_mark.index == left.end_mark.index + 1
        if touching and len(both) < 80 and _ONE_NUMBER.fullmatch(both):
            if _PLAINLY_TWO.fullmatch(both):
                return
            raise self._error(
                event,
                f"{quoted(both)} may be one number or two. Write one number with a decimal point "
                f"and no thousands mark, or two with a space: {left.value}, {right.value}.",
            )

    def _error(self, event: Any, cause: str) -> InputError:
        return InputError(f"{self._place}, line {_line(event)}: {cause}")


def _line(event: Any) -> int:
    return event.start_mark.line + 1


def _syntax_error(error: yaml.YAMLError, text: str, place: str) -> InputError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        control = re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, control.start() if control else 0) + 1
        return InputError(f"{place}, line {line}: an unprintable character. Type the line again.")
    lines = text.split("\n")
    index = min(error.problem_mark.line, len(lines) - 1)
    if re.match(r"[ -]*\t", lines[index]):
        cause = "indented with a tab, which YAML forbids. Indent with spaces."
    elif "escape" in f"{error.problem}" or "hexdecimal" in f"{error.problem}":
        cause = "a backslash inside double quotes. Use single quotes, or / in paths."
    else:
        opened = error.context_mark
        start = f", {error.context} from line {opened.line + 1}" if opened else ""
        cause = (
            f"not valid YAML ({error.problem}{start}). Check the indentation, that brackets and "
            "quotes are closed, and that a space follows each ':'."
        )
    return InputError(f"{place}, line {index + 1}: {cause}")
