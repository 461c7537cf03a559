"""The library's page in the manual."""

import doctest
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from explorer.lessons import chapters

PAGE = Path(__file__).resolve().parents[2] / "docs/numerics.md"


def test_its_examples_run():
    failed, tried = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert tried > 20 and not failed


def test_it_names_every_entry_point():
    for chapter in chapters():
        package = import_module(f"explorer.numerics.{chapter.package}")
        for name in package.__all__:
            assert getattr(package, name) and f"`{name}" in PAGE.read_text(encoding="utf-8"), name


def test_the_library_loads_no_lesson_and_no_qt():
    program = (
        "import sys; from explorer.numerics import root_finding; root_finding.find_root(abs, x0=1, x1=2);"
        "assert not {'PySide6', 'explorer.model', 'explorer.lessons'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
