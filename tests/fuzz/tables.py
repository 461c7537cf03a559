"""Coverage-guided fuzzing of the reader of points and matrices: any text gives a grid or an InputError.

    pip install atheris
    python -m tests.fuzz.tables -max_total_time=600 [CORPUS_FOLDER]

The flags are libFuzzer's. It starts from the texts in the reader's tests.
"""

import ast
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["explorer.tabular"]):
    from explorer.numerics.errors import InputError
    from explorer.tabular import read_grid, read_points_text


def read(data):
    text = data.decode(errors="ignore")
    for reader in (read_grid, read_points_text):
        with suppress(InputError):
            grid = reader(text)
            assert len(grid.shape) == 2
            assert grid.array.size


def seeds():
    for path in sorted((Path(__file__).parents[1] / "tabular").glob("test_*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value
    yield "# name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n1 2 4\n"
    yield "Title\n3 1 1 1\nRSA 2 2 3 0\n(3I2) (3I2) (3E5.1)\n 1 3 4\n 1 2 2\n  4.0 -1.0  2.5\n"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for k, seed in enumerate(seeds()):
            Path(folder, str(k)).write_bytes(seed.encode(errors="ignore"))
        atheris.Setup([sys.argv[0], "-max_len=400", "-timeout=60", *sys.argv[1:], folder], read)
        atheris.Fuzz()
