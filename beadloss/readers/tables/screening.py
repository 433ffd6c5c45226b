"""The one screening of every table of measurements: which rows are readings of one specimen.

Rows are left out on the evidence of their numbers or of the instrument's own flag. Each is named
in a warning, and the option `keep_all` keeps it.
"""

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from beadloss.arrays import Floats, Mask
from beadloss.errors import InputError, named
from beadloss.notes import warn
from beadloss.readers.tables.numerals import is_no_reading, not_a_number
from beadloss.readers.tables.sheet import cell_text, listed_rows, name_key, quoted
from beadloss.readers.tables.statistics import names_statistic, statistic_rows
from beadloss.readers.tables.table import MOST_LABELS, DataTable
from beadloss.readers.tables.table_file import example

ERROR_CODE = "an error code or a drop-out, far from the other readings"

_CODE = re.compile(r"0|-1|-?(9{2,}|[67]999|888+|3276[78]|6553[56]|214748364[78]|4294967295)")
_YES, _NO = "1|true|yes|y|ja|ano|oui|si|wahr", "0|false|no|n|nein|ne|non|falsch"
_GOOD = "ok|good|valid|pass(ed)?|normal|io|gut|gultig"
_BAD = "nok|ng|nio|bad|invalid|err(or)?|fail(ed)?|fault|nodata|nosignal|fehler|ungultig"
# By a flag's title, the values that mark a sound reading and those that mark a faulty one.
_FLAGS = {
    r"(is|data)?(valid(e|o|ity)?|ok|good|gultig|platn[ey])(flag)?": (_YES, _NO),
    r"(is)?(invalid|bad|err(or)?|fault|fehler|ungultig|chyba)(flag)?": (_NO, _YES),
    r"(data|sensor|signal)?(status|state|stav|qualit[aye]t?|flag|qc)(flag|code)?": (_GOOD, _BAD),
}
_SPECIMEN = re.compile(
    r"(test)?(specimen|weld|joint|bead|testpiece|vzorek|svar|spoj|probe|naht|schweissnaht)"
    r"(id|no|nr|num|number|name|label)?"
)


class Screen:
    """Marks in `kept` the entries of a table that are readings, and names each of the others once.

    Making one applies the checks that suit every table, and looks for error codes in `coded`, by
    default all columns. Callers add the checks that need to know what was measured. An entry that
    is `stamped` with its time is a statistic only if a label says so too.
    """

    def __init__(
        self, table: DataTable, coded: Iterable[str] | None = None, stamped: Mask | bool = False
    ) -> None:
        self._stamped = np.asarray(stamped)
        self.table, self.rows, self.keep_all = table, table.rows, table.file.keep_all
        self.kept: Mask = np.ones(len(table.rows), dtype=bool)
        self._place = table.header.sheet.place
        self.suspect_rows: list[int] = []
        self.left_out: dict[str, Mask] = {}
        """By cause, the entries that were left out and named."""
        statistics = self._statistics()
        self.labels = [(title, _filled_down(texts, ~statistics)) for title, texts in table.labels]
        if table.file.where:
            self._choose()
            statistics |= self._statistics()
        self.leave_out_suspect(statistics, None, "a total, a mean or the like of other rows")
        self._leave_out_flagged()
        self._leave_out_unreadable()
        for name in table.numbers if coded is None else coded:
            self._leave_out_distant_codes(name)

    @property
    def entries(self) -> list[int]:
        return np.flatnonzero(self.kept).tolist()

    def place(self, which: Mask, name: str | None = None) -> str:
        column = f", column {quoted(self.table.header.headings[name].title)}" if name else ""
        return f"{self._place}, {listed_rows(self.rows[which].tolist())}{column}"

    def leave_out(self, which: Mask, name: str | None, cause: str) -> None:
        """Leave out entries that cannot be used."""
        if (which := which & self.kept).any():
            self.kept &= ~which
            self.left_out[cause] = self.left_out.get(cause, False) | which
            if not self.kept.any():
                raise InputError(
                    f"{self.place(which, name)}: {cause}. No reading is left. "
                    "Check the sensor, its range and its unit."
                )
            warn(f"{self.place(which, name)}: {cause}. Left out.")

    def leave_out_suspect(self, which: Mask, name: str | None, cause: str) -> None:
        """Leave out entries that seem wrong, unless the user keeps all."""
        if not self.keep_all:
            self.suspect_rows += self.rows[which & self.kept].tolist()
            self.leave_out(which, name, cause + self.table.hints["keep"])

    def is_code(self, name: str) -> Mask:
        return spelt_as_code(self.table.as_written(name))

    def groupings(self, among: Mask) -> Iterator[tuple[str, dict[str, Mask]]]:
        """The title of each column that parts `among` in groups, and each label's group."""
        for title, texts in self.labels:
            if len(labels := dict.fromkeys(texts[among])) > 1:
                yield title, {label: among & (texts == label) for label in labels}

    def refuse_specimens(self, differ: Callable[[list[Mask], bool], bool]) -> None:
        """Refuse a column whose labels mark groups that `differ` as two specimens do.

        `differ` is also told whether the column's title is a word for a specimen.
        """
        for title, groups in () if self.keep_all else self.groupings(self.kept):
            labels = list({label.casefold(): label for label in groups if label}.values())
            is_specimen = _names_specimens(title, groups)
            if differ(list(groups.values()), is_specimen):
                raise InputError(
                    f"{self._place}, column {quoted(title)}: the file holds several specimens "
                    f"({_listed(list(groups))}), and each has its own result. Choose one, as in "
                    f"{example('where', title, labels[0])}.",
                    field="where",
                )

    def specimen_column(self) -> str | None:
        """The title of a column that names several specimens, unless the user keeps all."""
        groupings = () if self.keep_all else self.groupings(self.kept)
        return next((title for title, groups in groupings if _names_specimens(title, groups)), None)

    def specimens(self, title: str) -> list[str]:
        """List the labels of a column, each of which `where` would choose some readings by."""
        texts = self._labels_under(title, "by")
        assert texts is not None
        if (unnamed := self.kept & (texts == "")).any():
            raise InputError(
                f"{self.place(unnamed)}: the column {quoted(title)} is empty, so these readings "
                f"belong to no test. Fill it in, or choose the others with {named('rows')}."
            )
        spellings: dict[str, str] = {}
        for label in texts[self.kept]:
            spellings.setdefault(label.casefold(), label)
        return list(spellings.values())

    def _labels_under(self, title: str, option: str) -> NDArray[np.object_] | None:
        texts = next((t for own, t in self.labels if name_key(own) == name_key(title)), None)
        if texts is None:
            titles = _listed([own for own, _ in self.labels]) or "none"
            self.table.file.refuse_option(
                option,
                f"{named(option)} needs a column {title!r} with at most {MOST_LABELS} "
                f"different labels. The file has: {titles}.",
            )
        return texts

    def _statistics(self) -> Mask:
        table, among = self.table, self.kept
        found = np.zeros_like(among)
        if self.keep_all:
            return found
        values = np.column_stack([table.as_written(name) for name in table.numbers])[among]
        # A label may also stand in place of a number.
        worded, mistyped = np.zeros_like(among), np.zeros_like(among)
        broken = np.zeros(len(among), int)
        for (index, _), text in table.unreadable.items():
            worded[index] |= names_statistic(text)
            # A cell such as "about 13.5" is meant as a reading, and is no label.
            mistyped[index] |= any(map(str.isdigit, text))
            broken[index] += not is_no_reading(text)
        for name, heading in table.header.headings.items():
            if others := heading.column.or_else:
                broken += ~np.any([table.filled(each) for each in (name, *others)], axis=0)
        broken[mistyped & ~worded] = 0
        announced, groups = [worded], []
        for _, texts in table.labels:
            labels = set(texts)
            announced.append(np.isin(texts, [*filter(names_statistic, labels)]))
            groups += [(texts == label)[among] for label in labels if len(labels) <= 12]
        found[among] = statistic_rows(values, [m[among] for m in (*announced, broken > 0)], groups)
        found &= np.any(announced, axis=0) | ~self._stamped
        # A row with no more than a label and a few numbers could not be used in any case.
        filled = np.isfinite(values)
        is_sparse = broken > 0
        is_sparse[among] &= 2 * filled.sum(axis=1) < filled.any(axis=0).sum()
        found |= worded | (np.any(announced, axis=0) & is_sparse)
        doubtful = np.any(announced, axis=0) & among & ~found
        if doubtful[-1] and doubtful.sum() == 1 and among.sum() > 3:
            warn(
                f"{self.place(doubtful)}: labelled as a statistic, but its numbers are no "
                "statistic of the other rows. It was kept; delete it if it is no reading."
            )
        return found if (among & ~found).any() else np.zeros_like(among)

    def _choose(self) -> None:
        for title, value in self.table.file.where.items():
            if (texts := self._labels_under(title, "where")) is None:
                continue
            wanted = cell_text(value if isinstance(value, float) else str(value))
            labels = list(dict.fromkeys(texts[self.kept]))
            same = [text for text in labels if text.casefold() == wanted.casefold()]
            if not same:
                raise InputError(
                    f"{self._place}, column {quoted(title)}: no row has {quoted(wanted)}. "
                    f"Choose from: {_listed(labels)}.",
                    field="where",
                )
            self.kept &= np.isin(texts, same)

    def _leave_out_flagged(self) -> None:
        for title, texts in self.table.labels:
            key, labels = name_key(re.sub(r"[\[(].*", "", title)), set(texts[self.kept]) - {""}
            flag = next((v for pattern, v in _FLAGS.items() if re.fullmatch(pattern, key)), None)
            if flag is None or len(labels) < 2 or self.keep_all:
                continue
            good, bad = (
                [t for t in labels if re.fullmatch(each, name_key(re.sub(r"[.,]0+$", "", t)))]
                for each in (f"{flag[0]}|{_GOOD}", f"{flag[1]}|{_BAD}")
            )
            # In a table of named welds, "quality: bad" judges the weld and not its test.
            if good and bad and not (self.table.texts and flag == (_GOOD, _BAD)):
                cause = f"flagged as {_listed(sorted(bad))} in the column {quoted(title)}"
                self.leave_out_suspect(np.isin(texts, bad), None, cause)
            elif len(labels) < 5:
                warn(
                    f"{self._place}: the column {quoted(title)} may flag faulty readings, but all "
                    f"were used ({_listed(sorted(labels))}). Choose the sound ones with "
                    f"{example('where', title, 'VALUE')}."
                )

    def _leave_out_unreadable(self) -> None:
        table = self.table
        faults = {key: text for key, text in table.unreadable.items() if not is_no_reading(text)}
        lacking = {name: ~table.filled(name) for name in (*table.numbers, *table.texts)}
        for name in table.texts:
            if table.header.headings[name].column.required:
                faults |= {(index, name): "" for index in np.flatnonzero(lacking[name]).tolist()}
        if not table.file.skip_unreadable and (own := [k for k in faults if self.kept[k[0]]]):
            index, name = min(own, key=lambda key: key[0])
            some_are_sound = len({index for index, _ in own}) < self.kept.sum()
            hint = table.hints["unreadable"] if some_are_sound else ""
            raise InputError(
                f"{table.place(index, name)}: {not_a_number(faults[index, name])}{hint}"
            )
        for name, which in lacking.items():
            which &= table.header.headings[name].column.required
            which[[index for index, column in faults if column == name]] = True
            self.leave_out(which, name, "no reading")

    def _leave_out_distant_codes(self, name: str) -> None:
        values = self.table.as_written(name)
        suspect = np.abs(values) > 30
        suspect[suspect] = spelt_as_code(values[suspect])
        others = values[self.kept & ~suspect & np.isfinite(values)]
        if others.any():
            factor = np.where((values < 0) & (others.min() >= 0), 2, 30)
            distant = np.abs(values) > factor * np.abs(others).max()
            self.leave_out_suspect(suspect & distant, name, ERROR_CODE)


def spelt_as_code(values: Floats) -> Mask:
    """Which values are spelt as instruments spell "no reading". A real one can be spelt so too.

    >>> spelt_as_code(np.array([-999.9, 32.767, 0, 12.5])).tolist()
    [True, True, True, False]
    """
    distinct, inverse = np.unique(values, return_inverse=True)
    spelt = (f"{value + 0:.10g}".replace(".", "") for value in distinct.tolist())
    return np.array([_CODE.fullmatch(digits) is not None for digits in spelt], bool)[inverse]


def _names_specimens(title: str, labels: Iterable[str]) -> bool:
    several = len({label.casefold() for label in labels if label}) > 1
    return several and bool(_SPECIMEN.fullmatch(name_key(title)))


def _filled_down(texts: NDArray[np.object_], among: Mask) -> NDArray[np.object_]:
    """A label that is written only at the start of its block covers the block."""
    own, written = texts[among], among & (texts != "")
    if not own[0] or ((own[1:] == own[:-1]) & (own[1:] != "")).any():
        return texts
    return texts[np.maximum.accumulate(np.where(written, np.arange(len(texts)), 0))]


def _listed(labels: list[str]) -> str:
    return ", ".join(map(quoted, labels[:8])) + (", …" if len(labels) > 8 else "")
