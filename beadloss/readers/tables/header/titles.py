"""Which column a title names, and in which unit."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain

from beadloss.readers.tables.header.columns import Column, Heading
from beadloss.readers.tables.sheet import name_key
from beadloss.readers.units import is_unit

LAST_NUMBER = 99
"""The highest column number. A higher one, such as 101, is taken as a channel's title."""

_UNIT_IN_BRACKETS = re.compile(r"(.+?)[\[({]([^\[({]*)[\])}]:?")
_BRACKETS = re.compile(r"[\[({<]([^\[\](){}<>]*)[\])}>]")
_BEFORE_UNIT = re.compile(r" in |[\s_,/:-]+|(?=[°%])")
_BETWEEN_WORDS = re.compile(r"[\W_]+|(?<=[a-z]{2})(?=[A-Z])|(?<=\d)(?=\D)|(?<=\D)(?=\d)")
_LONGEST_TITLE = 200
_WORDS_IN_UNIT = 3


class Titles:
    """Matches rows of titles. `names` holds the user's own title, or number, of a column."""

    def __init__(self, columns: Sequence[Column], names: Mapping[str, str]) -> None:
        self.columns, self.names = columns, names
        every = [part for column in columns for part in (column, *column.parts)]
        self._known = {name_key(name) for c in every for name in (c.name, *c.aliases)}
        self._keys = {
            c.name: set(
                map(name_key, [names[c.name]] if names.get(c.name) else [c.name, *c.aliases])
            )
            for c in every
        }
        # A title that the user has assigned to one column is not free for another.
        self._every = sorted(dict.fromkeys(every), key=lambda column: column.name not in names)

    def position(self, column: Column) -> int | None:
        """The index of a column that the user has given by its number."""
        name = self.names.get(column.name, "")
        return (
            int(name) - 1
            if re.fullmatch(r"[1-9]\d{0,4}", name) and int(name) <= LAST_NUMBER
            else None
        )

    def choose(self, available: set[str]) -> tuple[list[Column], list[Column]]:
        """The columns to read, with parts in place of a whole, and those that are missing."""
        chosen: list[Column] = []
        missing = []
        for column in self.columns:
            parts = {part.name for part in column.parts}
            named = column.name in self.names
            by_parts = not named and parts and parts <= self.names.keys()
            if column.name in available and not by_parts:
                chosen.append(column)
            elif parts and parts <= available and not named:
                chosen += column.parts
            elif column.required or named or (column.or_else and not available & {*column.or_else}):
                missing.append(column)
        return list(dict.fromkeys(chosen)), missing

    def match(
        self, spellings: Sequence[Sequence[str]], *, loosely: bool
    ) -> tuple[dict[str, list[Heading]], list[Column]]:
        """Each column's possible headings, given the spellings of each title; and the missing."""
        titles = [
            (index, title)
            for index, texts in enumerate(spellings)
            for title in texts
            if len(title) <= _LONGEST_TITLE
            and (re.search(r"[^\W\d_]", title) or title in self.names.values())
        ]
        found: dict[str, list[Heading]] = {}
        taken: set[int] = set()
        for column in self._every:
            if (index := self.position(column)) is not None:
                matches = [numbered(column, index, t) for i, t in titles if i == index][:1]
            else:
                matches = self._named(column, [(i, t) for i, t in titles if i not in taken])
            if matches:
                found[column.name] = matches
                taken.update(match.index for match in matches if column.name in self.names)
        found = _resolve_shared_titles(found)
        chosen, missing = self.choose(set(found))
        taken.update(match.index for column in chosen for match in found[column.name])
        free = [(index, title) for index, title in titles if index not in taken]
        # A flow under an unusual title is still better than a volume and a time.
        sought = [column for column in self.columns if column.parts and column not in missing]
        sought += [part for whole in missing * loosely for part in (whole, *whole.parts)]
        for column in sought:
            if column.name not in found and (matches := self._resembling(column, free)):
                found[column.name] = matches
        chosen, missing = self.choose(set(found))
        return {column.name: found[column.name] for column in chosen}, missing

    def _named(self, column: Column, titles: Sequence[tuple[int, str]]) -> list[Heading]:
        chosen = self.names.get(column.name)
        keys = self._keys[column.name]
        matches: dict[int, Heading] = {}
        for index, title in titles:
            unit = self._stated_unit(title, keys, column)
            if chosen and not unit and name_key(title) in keys:
                unit = unit_in(title, column)
            if unit is not None:
                matches.setdefault(index, Heading(column, index, title, (unit,) if unit else ()))
        return [m for m in matches.values() if m.title == chosen] or list(matches.values())

    def _stated_unit(self, title: str, keys: set[str], column: Column) -> str | None:
        """The unit in a title that names this column, "" if it has none, None for another title."""
        ways = _splits(title)
        for unit, marked in (way[1:] for way in ways if way[0] in keys):
            # In "Q 1" the digit numbers a sensor; it is not the unit of a plain number.
            known = not unit.isdigit() and column.unit_for(unit) is not None
            # "Re (min)" is a name in full, not Re in the unit "min".
            in_name = unit.isalpha() and not known and ways[-1][0] in self._known
            if (marked or known) and not in_name:
                return unit
        return None

    def _resembling(self, column: Column, titles: Sequence[tuple[int, str]]) -> list[Heading]:
        chosen = self.names.get(column.name)
        pattern = rf"\b{_words(chosen)}\b" if chosen else column.pattern
        if not pattern or self.position(column) is not None:
            return []
        matches: dict[int, Heading] = {}
        for index, title in titles:
            unit = unit_in(title, column)
            rest = title if chosen or not unit else " ".join(title.rsplit(unit, 1))
            fits = chosen or not is_unit(unit) or column.unit_for(unit)
            if fits and re.search(pattern, _words(rest)):
                units = (unit,) if unit else ()
                matches.setdefault(index, Heading(column, index, title, units, guessed=not chosen))
        return list(matches.values())


def _resolve_shared_titles(found: dict[str, list[Heading]]) -> dict[str, list[Heading]]:
    """Give a title that two columns share, such as "t [s]", to the one that its unit fits."""

    def fits(match: Heading) -> bool:
        return any(map(match.column.unit_for, match.units))

    claimed = {match.index for matches in found.values() for match in matches if fits(match)}
    kept = {
        name: [match for match in matches if fits(match) or match.index not in claimed]
        for name, matches in found.items()
    }
    return {name: matches for name, matches in kept.items() if matches}


def numbered(column: Column, index: int, title: str) -> Heading:
    unit = unit_in(title, column)
    return Heading(column, index, title or str(index + 1), (unit,) if unit else ())


def unit_in(title: str, column: Column) -> str:
    """The unit anywhere in a title: one of the column's if there is one, or else any other.

    >>> unit_in("Diff Pres, kPa (S/N 10001)", Column("dp", unit="Pa"))
    'kPa'
    """
    bracketed, bare = _units_in(title)
    own = (
        t for t in (*bracketed, *_BRACKETS.findall(title), *bare) if t != "1" and column.unit_for(t)
    )
    # A lone letter behind a name, as in "Flow L", is seldom a unit.
    foreign = bracketed + [text for text in bare if len(text) > 1]
    return next(chain(own, foreign, re.findall(r"\[([^\[\]]*)\]$", title)), "")


def stacked(upper: Sequence[str], lower: Sequence[str]) -> list[list[str]]:
    """The spellings of titles written in two rows. A group's title covers the gaps to its right."""
    spellings = []
    group = ""
    for index in range(max(len(upper), len(lower))):
        above, below = ("".join(row[index : index + 1]) for row in (upper, lower))
        group = above or group
        if not below or below == above:
            spellings.append([above])
            continue
        bracketed = _UNIT_IN_BRACKETS.fullmatch(group)
        both = (
            f"{bracketed[1].strip()} {below} [{bracketed[2]}]" if bracketed else f"{group} {below}"
        )
        spellings.append([below, both.strip()])
    return spellings


@lru_cache(maxsize=4096)
def _units_in(title: str) -> tuple[list[str], list[str]]:
    """A title's units in brackets, and its other units. In "Q 1" the digit numbers a sensor."""
    bracketed = map(str.strip, reversed(_BRACKETS.findall(title)))
    bare = _possible_units(_BRACKETS.sub(" ", title).strip())
    one, other = ([t for t in texts if is_unit(t) and t != "1"] for texts in (bracketed, bare))
    return one, other


def _possible_units(title: str) -> Iterator[str]:
    """Runs of words after the first: those that end last, and of these the longest, come first."""
    starts = [gap.end() for gap in _BEFORE_UNIT.finditer(title) if gap.start()]
    ends = [len(title), *(gap.start() for gap in re.finditer(r"[\s_,]+", title))]
    for end in sorted(ends, reverse=True):
        before = [start for start in starts if start < end]
        yield from (title[start:end] for start in before[-_WORDS_IN_UNIT:])


@lru_cache(maxsize=4096)
def _splits(title: str) -> list[tuple[str, str, bool]]:
    """Each way to see a title as a name and a unit, and whether brackets mark that unit."""
    bracketed = _UNIT_IN_BRACKETS.fullmatch(title)
    ways = [(name_key(bracketed[1]), bracketed[2].strip(), True)] if bracketed else []
    for gap in _BEFORE_UNIT.finditer(title):
        if is_unit(title[gap.end() :]):
            ways.append((name_key(title[: gap.start()]), title[gap.end() :], False))
    return [*ways, (name_key(title), "", True)]


@lru_cache(maxsize=4096)
def _words(title: str) -> str:
    """
    >>> _words("FlowRate_Avg Δp2-3")
    'flow rate avg dp 2 3'
    """
    keys = map(name_key, _BETWEEN_WORDS.split(unicodedata.normalize("NFKC", title)))
    return " ".join(filter(None, keys))
