"""CSV, TSV and space-separated files."""

from dataclasses import replace

from explorer.files.source import Source
from explorer.tabular import Table, read_table
from explorer.tabular.decoding import GUESSED_ENCODING, decode


def read_plain_text(source: Source) -> Table:
    text, encoding = decode(source.data)
    table = read_table(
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
