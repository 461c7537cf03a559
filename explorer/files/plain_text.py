"""Files of text, in any notation that a field takes."""

import re
from dataclasses import replace

from explorer.files.source import Source
from explorer.tabular import Table, read_table, read_text
from explorer.tabular.decoding import GUESSED_ENCODING, decode


def read_plain_text(source: Source) -> Table:
    text, encoding = decode(source.data)
    # A file without a digit is no typed line that went wrong, so it gets the advice for tables.
    read = read_text if re.search(r"\d|pi|π", text) else read_table
    table = read(
        text,
        separator=source.separator,
        decimal=source.decimal,
        header=source.header,
        sheet=source.sheet,
        check=source.check,
    )
    if encoding == GUESSED_ENCODING and not "".join(table.header).isascii():
        notice = "The column names were read as Western European text; if they look wrong, save the file as UTF-8."
        return replace(table, notices=(*table.notices, notice))
    return table
