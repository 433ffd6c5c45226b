"""The flags that give `beadloss pipeline` the data that a page was made with."""

import os
import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

from beadloss.readers.tables.table_file import TableFile, TablePath


def own_flags(measured: Sequence[object], study: TablePath | None) -> list[str] | None:
    """Write each flag with its value, for a shell in the folder that holds the files.

    None if flags cannot say it: for rows in memory, for tables that were read with different
    options, and for two files of one name.
    """
    files = [TableFile(part) if isinstance(part, str | Path) else part for part in measured]
    tables = [file for file in files if type(file) is TableFile and not file.joined_with]
    options = {tuple(_reading_flags(table)) for table in tables}
    paths = {Path(table).resolve() for table in tables}
    if len(tables) < len(files) or len(options) > 1 or len({p.name for p in paths}) < len(paths):
        return None
    flags = [("--measured", file_name(table)) for table in tables]
    flags += options.pop() if options else []
    flags += [] if study is None else [("--from", file_name(study))]
    return [f"{name} {shlex.quote(value)}" if value else name for name, value in flags]


def file_name(path: TablePath) -> str:
    # Only an absolute path has a name where the user wrote "." or "..".
    return Path(os.path.abspath(path)).name  # noqa: PTH100


def _reading_flags(table: TableFile) -> Iterator[tuple[str, str]]:
    pairs = {"--where": table.where, "--column": table.columns, "--unit": table.units}
    for name, given in pairs.items():
        yield from ((name, f"{key}={value}") for key, value in given.items())
    rows = table.rows if isinstance(table.rows, str) else ",".join(map(str, table.rows or ()))
    texts = {"--rows": rows, "--decimal": table.decimal, "--sheet": table.sheet}
    yield from ((name, text) for name, text in texts.items() if text)
    switches = {"--keep-all": table.keep_all, "--skip-unreadable": table.skip_unreadable}
    yield from ((name, "") for name, is_set in switches.items() if is_set)
