"""One row of an EPANET file: its fields, and how to write it so that every version reads it.

The rules are those of `gettokens` (input2.c) and `pipedata` (input3.c) in EPANET 2.1 to 2.3.
"""

import re
from dataclasses import dataclass

# EPANET reads this many bytes at a time, and takes the rest of a longer line for a new row.
LONGEST_LINE, LONGEST_LINE_BEFORE_2_2 = 1023, 254
# When EPANET 2.2 saves a network, it cuts each comment to this many bytes.
LONGEST_COMMENT = 255
_FIELD = re.compile(rb'"[^"]*"?|[^ \t]+')
_WORD = re.compile(rb"[^ \t]*")


@dataclass(frozen=True)
class Row:
    """A line as `data`, the `comment` after its semicolon (None without one) and its `end`."""

    data: bytes
    comment: bytes | None
    end: bytes

    @classmethod
    def of(cls, line: bytes) -> "Row":
        # DOS editors leave a Ctrl-Z at the end of a file.
        text = line.rstrip(b"\r\n\x1a")
        data, semicolon, comment = text.partition(b";")
        return cls(data, comment if semicolon else None, line[len(text) :])

    def __bytes__(self) -> bytes:
        return self.data + (b"" if self.comment is None else b";" + self.comment) + self.end

    @property
    def width(self) -> int:
        return len(bytes(self)) - len(self.end)

    def fields(self) -> list[re.Match[bytes]]:
        """Spaces and tabs part the fields, and double quotes keep one whole."""
        return list(_FIELD.finditer(self.data))

    def words(self) -> list[bytes]:
        return [field.strip(b'"') for field in _FIELD.findall(self.data)]

    def padded(self) -> "Row":
        """The row with the blanks around its semicolon that its quoted fields call for.

        EPANET counts down the bytes left in a row, and counts a quoted field only up to its first
        blank. It then reads on into the comment, or stops short in the last field. Blanks on that
        side of the semicolon take up the difference.
        """
        overrun = sum(
            len(field[0]) - len(word[0]) - 1
            for field in self.fields()
            if field[0].startswith(b'"') and (word := _WORD.match(self.data, field.start()))
        )
        data, comment = self.data, self.comment or b""
        if overrun > 0:
            comment = b" " * (overrun - len(comment) + len(comment.lstrip(b" \t"))) + comment
        elif overrun < 0:
            data += b" " * (1 - overrun - len(data) + len(data.rstrip(b" \t")))
        return Row(data, comment, self.end)
