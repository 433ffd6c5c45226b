import pytest

from beadloss import TableFile
from beadloss.errors import InputError
from beadloss.readers.tables.header.columns import Column
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.table import read_table

COLUMNS = (
    Column("flow", ("Q",), "l/s"),
    Column("dp", unit="Pa"),
    Column("note", text=True, required=False),
)


@pytest.fixture
def saved(tmp_path):
    """Saves text or bytes exactly as given, and returns the path."""

    def save(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(saved, warned):
    """The columns flow [l/s], dp [Pa] and note of a file with this content, as lists."""

    def columns(content, **options):
        table = read_table(TableFile(saved(content), **options), COLUMNS)
        kept, every = Screen(table).entries, {**table.numbers, **table.texts}
        return {name: [cells[index] for index in kept] for name, cells in every.items()}

    return columns


@pytest.fixture
def refusal(read):
    """The message with which a file of this content is refused."""

    def message(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        return str(caught.value)

    return message
