"""The names that the package offers."""

from explorer.tabular.cells import Kind as Kind
from explorer.tabular.columns import Columns as Columns
from explorer.tabular.convert import matrix_of as matrix_of
from explorer.tabular.convert import points_of as points_of
from explorer.tabular.delimited import read_table as read_table
from explorer.tabular.entered import read_grid as read_grid
from explorer.tabular.entered import read_points_text as read_points_text
from explorer.tabular.entered import read_text as read_text
from explorer.tabular.table import Row as Row
from explorer.tabular.table import Table as Table
