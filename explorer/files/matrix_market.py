"""A file that is named as Matrix Market, and so must be one."""

from explorer.files.source import Source
from explorer.numerics.errors import InputError
from explorer.tabular import Table
from explorer.tabular.decoding import decode
from explorer.tabular.delimited import plain_lines
from explorer.tabular.matrix_market import matrix_market_table


def read_matrix_market(source: Source) -> Table:
    if source.sheet is not None:
        raise InputError("A Matrix Market file has no sheets; leave the sheet out.")
    return matrix_market_table(plain_lines(decode(source.data)[0]), source.check)
