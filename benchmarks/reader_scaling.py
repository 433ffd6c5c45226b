"""How the table reader's time and memory grow with the rows, as ratios within one run.

`python benchmarks/reader_scaling.py` goes up to the limit; `--quick` stops at a tenth of it.
It exits with 1 if a row costs twice as much in the large file as in the small one, or if
refusing a table above the limit takes more than a quarter of the time of reading it.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

from openpyxl import Workbook

from beadloss.errors import InputError
from beadloss.readers.tables.header.columns import Column
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.sheet import MAX_ROWS
from beadloss.readers.tables.table import read_table

HEADER = ("Q [l/s]", "dp12 [kPa]", "dp23 [kPa]", "T [°C]")
UNITS = {"Q": "m3/s", "dp12": "Pa", "dp23": "Pa", "T": "°C"}
GROWTH = 4
Result = TypeVar("Result")


def synthetic_rows(count: int) -> Iterator[tuple[float, ...]]:
    for index in range(count):
        share = index % 9973 / 9973
        yield tuple(round(value, 3) for value in (3 + 20 * share, 4 * share, 12 * share, 18.5))


def write(path: Path, count: int) -> None:
    if path.suffix == ".xlsx":
        book = Workbook(write_only=True)
        sheet = book.create_sheet()
        sheet.append(HEADER)
        for row in synthetic_rows(count):
            sheet.append(row)
        book.save(path)
        return
    with path.open("w", encoding="cp1250") as file:
        print(*HEADER, sep=";", file=file)
        for row in synthetic_rows(count):
            print(";".join(map(str, row)).replace(".", ","), file=file)


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def measure(path: Path) -> tuple[int, float, float]:
    """Rows read (0 if refused), CPU seconds, and the rise of peak memory in MB."""
    before, start = peak_megabytes(), time.process_time()
    try:
        columns = [Column(name, unit=unit) for name, unit in UNITS.items()]
        rows = len(Screen(read_table(path, columns)).entries)
    except InputError:
        rows = 0
    return rows, time.process_time() - start, peak_megabytes() - before


def in_new_process(function: Callable[..., Result], *arguments: object) -> Result:
    """A process never forgets its peak memory, so each step gets its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(function, *arguments).result()


def cost(path: Path, count: int) -> tuple[float, float]:
    in_new_process(write, path, count)
    rows, seconds, megabytes = in_new_process(measure, path)
    if rows != (count if count <= MAX_ROWS else 0):
        sys.exit(f"{rows:,} of {count:,} rows were read from {path.name}.")
    print(f"{path.suffix:6}{count:>10,} rows {seconds:6.2f} s {megabytes:5.0f} MB")
    return seconds, max(megabytes, 1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    largest = MAX_ROWS // 10 if parser.parse_args().quick else MAX_ROWS
    passed = True
    with tempfile.TemporaryDirectory() as folder:
        for name, count in (("table.xlsx", largest // 10), ("table.csv", largest)):
            path = Path(folder) / name
            small, large = cost(path, count // GROWTH), cost(path, count)
            seconds, memory = large[0] / small[0], large[1] / small[1]
            print(f"  {GROWTH} times the rows: time × {seconds:.1f}, memory × {memory:.1f}")
            passed &= max(seconds, memory) < 2 * GROWTH
        share = cost(path, MAX_ROWS + 1)[0] / (large[0] * MAX_ROWS / largest)
        print(f"  refused in {share:.1%} of the time that reading it would take")
    return 0 if passed and share < 0.25 else 1


if __name__ == "__main__":
    sys.exit(main())
