"""A pipe's row with its joints added, and a note from which a later pass can take them back."""

import re
from decimal import Decimal

from beadloss.errors import InputError
from beadloss.readers.formats.epanet.network import Columns
from beadloss.readers.formats.epanet.rows import LONGEST_COMMENT, LONGEST_LINE, Row

NOTE = re.compile(rb"\[beadloss \+(\d+(?:\.\d+)?)\]")
_CUT_NOTE = re.compile(rb"\[beadloss(?: (?:\+[\d.]*)?)?$")


def has_note(row: Row) -> bool:
    return bool(NOTE.search(row.comment or b""))


def has_cut_note(row: Row) -> bool:
    """Whether the comment ends inside a note, so that the joints in the minor loss are unknown."""
    return bool(_CUT_NOTE.search(row.comment or b""))


def own_minor_loss(row: Row, columns: Columns) -> Decimal:
    """The minor loss without the joints of an earlier pass."""
    # Decimals take back exactly what was added, and keep the user's own digits.
    own = Decimal(columns.minor_loss)
    if note := NOTE.search(row.comment or b""):
        own -= Decimal(note[1].decode())
        if own < 0:
            raise InputError(
                f"the minor loss ({columns.minor_loss}) is less than its comment says was "
                f"added. If the joints were taken out by hand, delete {note[0].decode()} too."
            )
    return own


def edited(row: Row, columns: Columns, own: Decimal, added: Decimal) -> Row:
    data, comment = row.data, row.comment
    if columns.surplus is not None:
        # EPANET 2.1 and 2.2 read a minor loss only from a row of seven or eight fields.
        surplus = data[columns.surplus :]
        data, comment = data[: columns.surplus], surplus + (b";" + comment if comment else b"")
    elif comment is None:
        data += b" "
    start, end = columns.span
    value = f"{' ' if start == end else ''}{(own + added).normalize():f}".encode()
    data = data[:start] + value + data[end:]
    note = f"[beadloss +{added.normalize():f}]".encode()
    comment = comment or b""
    if NOTE.search(comment):
        noted = NOTE.sub(note, comment, count=1)
    else:
        noted = comment + b" " + note if comment else note
    result = Row(data, noted, row.end).padded()
    if note not in (result.comment or b"")[:LONGEST_COMMENT]:
        # At the end of so long a comment, the note would be lost when EPANET saves the file.
        others = NOTE.sub(b"", comment, count=1).strip()
        result = Row(data, note + b" " + others, row.end).padded()
    if result.width > LONGEST_LINE:
        raise InputError("the line would be too long for EPANET. Shorten its comment.")
    return result
