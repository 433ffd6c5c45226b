import pytest

from beadloss.errors import InputError
from beadloss.readers.tables.table import Column, read_table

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
        table = read_table(saved(content), COLUMNS, **options)
        return {name: list(cells) for name, cells in {**table.numbers, **table.texts}.items()}

    return columns


@pytest.fixture
def refusal(read):
    """The message with which a file of this content is refused."""

    def message(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        return str(caught.value)

    return message
