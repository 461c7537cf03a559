"""Coverage-guided fuzzing of the formula parser: `python -m tests.fuzz.formula -max_total_time=600`.

It needs `pip install atheris`, and takes libFuzzer's options. Any text must end in a formula that works, or in an
InputError that names its place. A failing input is saved as `crash-…`; give that file as the argument to repeat it.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["explorer"]):
    from explorer.numerics.arithmetic import arithmetic_named
    from explorer.numerics.errors import InputError
    from explorer.numerics.formula import Formula, MissingConstants
    from explorer.numerics.formula.spelling import GREEK
    from explorer.numerics.formula.tokens import FUNCTION_NAMES
    from explorer.numerics.number import read_number

from tests.numerics.formula.test_book_forms import FORMS

WORDS = [
    *FUNCTION_NAMES,
    *GREEK,
    *"≤≥≠∈∞°²⁻ᵗ₀√∜½πλ⌊⌋⎧",
    *(" where ", " with ", " if ", " else ", " otherwise", " and ", " or ", " on ", " dx", "lambda t:", "@(t)", "nan"),
    *(r"\frac", r"\sqrt[", r"\left", r"\right.", r"\text{", r"\begin{cases}", r"\end{cases}", r"\\", "np.where("),
]
SHORT = arithmetic_named(3)


def check(data):
    text = data.decode(errors="ignore")
    with suppress(InputError):
        number = read_number(text)
        assert read_number(number.text) == number
    try:
        f = Formula(text)
    except InputError as error:
        assert 0 <= error.position <= len(text)
        assert len(str(error).splitlines()) == 1
        assert not isinstance(error, MissingConstants) or all(name in error.offer for name in error.names)
        return
    for g in (f, f.differentiated()):
        assert g.latex.count("{") == g.latex.count("}")
    is_within_limits = len(f.printed) < 200 and f.printed.count("(") < 30  # Printing adds brackets, which nest.
    if is_within_limits and (again := Formula(f.printed)).tree != f.tree:
        assert again.printed.count("if") > f.printed.count("if")  # A product with a condition is read as pieces.
    for name, value in f.constants:
        assert f.with_constant(name, value).tree == f.tree
    f.taylor([0, 0.5], 2)
    f.evaluate(1, SHORT)


def main():
    with tempfile.TemporaryDirectory() as folder:
        corpus, words = Path(folder, "corpus"), Path(folder, "words")
        corpus.mkdir()
        for k, (text, _, _) in enumerate(FORMS):
            (corpus / str(k)).write_bytes(text.encode())
        words.write_text("".join('"' + "".join(f"\\x{byte:02x}" for byte in w.encode()) + '"\n' for w in WORDS))
        repeats = any(not argument.startswith("-") for argument in sys.argv[1:])
        options = [f"-dict={words}", "-max_len=300", "-timeout=20", *sys.argv[1:], *[str(corpus)] * (not repeats)]
        atheris.Setup([sys.argv[0], *options], check)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
