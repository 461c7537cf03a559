"""A typed matrix is shown as it was typed."""

import pytest

from explorer.lessons import lesson_named
from explorer.lessons.stepped_matrix import typed_matrix
from explorer.views.paint.cells import cell_of, words_of


@pytest.mark.parametrize("typed", ["0.12345 1/7; 3.3 2", "1/2 1/3; 1/10 2"])
def test_decimals_and_fractions_keep_their_form(typed):
    entries = typed_matrix(lesson_named("elimination")().replace(A=typed).A).entries
    assert [words_of(cell_of(entry), 6) for entry in entries.flat] == typed.replace(";", "").split()
