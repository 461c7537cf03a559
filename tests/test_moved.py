"""Programs written against a release keep working."""

import subprocess
import sys
from importlib import import_module

import pytest

from explorer.moved import MOVED
from tests.released_names import RELEASES, broken


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_released_name_works_at_its_old_path_with_its_arguments(release):
    assert list(broken(release)) == []


def test_every_home_in_the_table_exists():
    for old in MOVED:
        assert import_module(f"explorer.{old}").__all__, old


def test_an_old_path_gives_the_very_object_in_every_form_of_import():
    program = """
from explorer.lessons.interpolation.runge import Runge
from explorer.lessons.interpolation import runge_study
from explorer.model.tabular.cells import *
from explorer.model.tabular import read_table
import explorer.model.grid
import explorer.lessons, explorer.tabular.cells, explorer.tabular.delimited, explorer.tabular.grid
assert Runge is explorer.lessons.lesson_named("runge") and runge_study.Problem
assert Kind is explorer.tabular.cells.Kind and read_table is explorer.tabular.delimited.read_table
assert explorer.model.grid.Grid is explorer.tabular.grid.Grid
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_name_that_never_was_is_refused_as_usual():
    with pytest.raises(AttributeError, match="Kutta"):
        _ = import_module("explorer.lessons.interpolation.runge").Kutta
    with pytest.raises(ModuleNotFoundError):
        import_module("explorer.model.tabular.nothing")
