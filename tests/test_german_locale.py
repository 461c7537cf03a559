"""What is typed means the same wherever the comma is the decimal mark."""

import locale
import math
import shutil
import subprocess

import pytest
from PySide6.QtCore import QLocale

import explorer
from explorer.numerics.formula import Formula

ROWS = [
    ("-x^2", 3, -9),
    ("2^3^2", 0, 512),
    ("e^-x^2", 1.5, 0.10539922),
    ("2^-x*x", 3, 0.375),
    ("2x", 1.5, 3),
    ("x(x+3)", 1.5, 6.75),
    ("xln(x)", 1.5, 1.5 * math.log(1.5)),
    ("2e-3", 0, 0.002),
    ("2e-x", 1.5, 2 * math.e - 1.5),
    ("sin 2x", 1.5, 0.14112001),
    ("sin x cos x", 1.5, 0.07056000),
    ("sin^2(x)", 1.5, 0.99499625),
    ("1/2x", 3, 1.5),
    ("e^2x", 3, 3 * math.e**2),
    ("x^(1/3)", -27, -3),
    ("1,5*x", 3, 4.5),
    ("1.500*x", 3, 4.5),
    ("x−2", 3, 1),
    ("2³", 0, 8),
]


@pytest.fixture(scope="module")
def german_c_library(tmp_path_factory):
    """Where the locale is not installed, it is compiled for the occasion."""
    before = locale.setlocale(locale.LC_ALL)
    with pytest.MonkeyPatch.context() as patch:
        if not _switched() and shutil.which("localedef"):
            folder = tmp_path_factory.mktemp("locales")
            subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], capture_output=True)
            patch.setenv("LOCPATH", str(folder))
            _switched()
        if locale.localeconv()["decimal_point"] != ",":
            pytest.skip("needs the locale de_DE")
        yield
    locale.setlocale(locale.LC_ALL, before)


def _switched():
    for name in ("de_DE.UTF-8", "de-DE"):
        try:
            return locale.setlocale(locale.LC_ALL, name)
        except locale.Error:
            continue
    return None


@pytest.fixture
def german_qt(qapp):
    before = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(before)


@pytest.mark.parametrize(("text", "x", "value"), ROWS)
def test_formulas(german_c_library, text, x, value):
    formula = Formula(text)
    assert formula(x) == pytest.approx(value, abs=5e-9)
    assert bool(formula.notices) or text not in ("1/2x", "e^2x")


def test_a_table_and_a_typed_number(german_c_library, tmp_path):
    (tmp_path / "a.csv").write_text("x,y\n0,0\n1.500,3\n")
    result = explorer.compute("spline", points=tmp_path / "a.csv", at="0,25")
    assert (result["parameters"]["points"], result["values"]["value"]) == ([[0, 0], [1.5, 3]], 0.5)


@pytest.mark.usefixtures("without_proofs")
def test_in_the_window(german_qt, open_window):
    driver = open_window("composite")
    assert driver.window.locale().decimalPoint() == ","
    for text, x, value in ROWS:
        driver.entry("f").setText(text)
        driver.entry("f").setModified(True)
        driver.entry("f").textEdited.emit()
        driver.entry("f").setFocus()
        driver.key("Return")
        assert (driver.lesson.f.text, driver.lesson.f(x)) == (text, pytest.approx(value, abs=5e-9))
    driver.type("a", "0,5")
    driver.type("b", "1.500")
    assert (driver.lesson.a, driver.lesson.b) == (0.5, 1.5)
