"""How reading, fitting and splining grow with the rows, and how soon each limit refuses.

    python benchmarks/scaling.py [ratios] [growth] [limits] [--json]

Each measurement runs in a process of its own, under a cap of 4 GB where the system has such caps. Times are
processor seconds, so that other programs do not count. It exits with 1 if a ratio to NumPy or SciPy misses its goal, if
ten times the rows cost over 15 times as much, or if a refusal takes more than a second or names no limit. With
`--json`, the last line holds the figures.
"""

import argparse
import gc
import gzip
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.io import savemat

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import explorer
from explorer.files import read_points
from explorer.files.figures import open_saved
from explorer.files.lectures import FORMAT
from explorer.lessons import lesson_named
from tests.files.workbooks import write_ods_block, write_xlsx, xlsx_rows

FEW, MANY, LARGEST_RATIO = 20_000, 200_000, 15
CAP, PATIENCE = 4 * 2**30, 1.0
NAMES_A_LIMIT = re.compile(r"limit|at most|between|levels|from \S+ to \d|may be \d")


def points(rows: int, seed: int = 0) -> Any:
    x = np.linspace(0, 10, rows)
    return np.column_stack([x, np.sin(x) + np.random.default_rng(seed).normal(0, 0.1, rows)]).round(8)


def csv(path: Path, rows: int, seed: int = 0) -> Path:
    np.savetxt(path, points(rows, seed), "%.8f", ",", header="t,v", comments="")
    return path


def xlsx(path: Path, rows: int, seed: int = 0) -> Path:
    return write_xlsx(path, xlsx_rows([["t", "v"], *points(rows, seed).tolist()]))


def reading(write: Callable[[Path, int, int], Path]) -> Callable[[Path, int, int], Callable[[], object]]:
    return lambda path, rows, seed: partial(read_points, write(path, rows, seed))


def scene(lesson: str, **settings: object) -> Callable[[Path, int, int], Callable[[], object]]:
    def prepare(path: Path, rows: int, seed: int) -> Callable[[], object]:
        data = points(rows, seed)
        return lambda: lesson_named(lesson)(points=data, **settings).evaluate().with_later_panels(build=True)

    return prepare


GROWTH = {
    "Reading CSV": reading(csv),
    "Reading xlsx": reading(xlsx),
    "Fitting a cubic": scene("fit", degree=3),
    "Natural spline": scene("spline"),
}


def numpy_fit(data: Any) -> object:
    return data.tolist(), [part.tolist() for part in np.polyfit(*data.T, 3, full=True)[:2]]


def scipy_spline(data: Any) -> object:
    spline = CubicSpline(*data.T, bc_type="natural")
    pieces = np.column_stack([np.arange(1, len(data)), spline.x[:-1], spline.x[1:], *spline.c[::-1]])
    return data.tolist(), pieces.tolist()


class Race(NamedTuple):
    """`compute` gives back the points and its tables as lists, so the peers make those too."""

    make: Callable[[Path, int, int], Any]
    ours: Callable[[Any], object]
    peer: Callable[[Any], object]
    goal: float


RATIOS = {
    "csv_ratio": Race(csv, read_points, partial(np.loadtxt, delimiter=",", skiprows=1), 4),
    "fit_ratio": Race(
        lambda _, *size: points(*size), lambda data: explorer.compute("fit", points=data, degree=3), numpy_fit, 5
    ),
    "spline_ratio": Race(
        lambda _, *size: points(*size), lambda data: explorer.compute("spline", points=data), scipy_spline, 5
    ),
}


def saved(path: Path, suffix: str, save: Callable[[Path], object]) -> Path:
    save(path := path.with_suffix(suffix))
    return path


def text(path: Path, content: str, suffix: str = ".txt") -> Path:
    return saved(path, suffix, lambda file: file.write_text(content))


def mat(path: Path, matrix: object) -> Path:
    return saved(path, ".mat", lambda file: savemat(file, {"A": matrix}, do_compression=True))


def lecture(path: Path, slides: int) -> Path:
    content = {"format": FORMAT, "version": 1, "slides": [{"lesson": "runge", "parameters": {}}] * slides}
    return text(path, json.dumps(content), ".lecture.json")


def gzipped(path: Path, content: str) -> Path:
    return saved(path, ".gz", lambda file: file.write_bytes(gzip.compress(content.encode(), 1)))


def square(order: int, between: str, end: str, entry: str = "0.5") -> str:
    return end.join([between.join([entry] * order)] * order)


def latex(order: int, entry: str = "0.5") -> str:
    return r"\begin{bmatrix}" + square(order, " & ", " \\\\\n", entry) + r"\end{bmatrix}"


def r_printout(order: int) -> str:
    heading = " ".join(f"[,{j + 1}]" for j in range(order))
    return heading + "".join(f"\n[{i + 1},]" + " 0.5" * order for i in range(order))


def octave(path: Path, kind: str, body: str, **fields: int) -> Path:
    lines = [f"# {name}: {value}" for name, value in {"name": "A", "type": kind, **fields}.items()]
    return text(path, "\n".join(["# Created by Octave", *lines, body]))


def harwell_boeing(order: int) -> str:
    return f"Title\n3 1 1 1 0\nRUA {order} {order} 1 0\n(10I8) (10I8) (4E20.12)\n1 2\n1\n1.0\n"


def typed(lesson: str, parameter: str, values: dict[str, object]) -> dict[str, "Limit"]:
    """For values that cost little to make."""
    return {name: (lesson, parameter, lambda path, value=value: value) for name, value in values.items()}


def matrices(makers: dict[str, Callable[[Path], object]]) -> dict[str, "Limit"]:
    return {name: ("svd", "A", make) for name, make in makers.items()}


Limit = tuple[str, str, Callable[..., object]]
FAR_CORNER = xlsx_rows([[1]]) + xlsx_rows([[1]], 1048576, ["XFD"])
LIMITS: dict[str, Limit] = {
    "Formula of 2,001 characters": ("runge", "f", lambda path: "x" + "+x" * 1000),
    "Formula 101 levels deep": ("runge", "f", lambda path: "(" * 101 + "x" + ")" * 101),
    "The number 9^9^9^9": ("runge", "a", lambda path: "9^9^9^9"),
    "501 nodes": ("polynomial", "points", lambda path: points(501)),
    "200,001 points, CSV": ("spline", "points", lambda path: csv(path, MANY + 1)),
    "200,001 points, xlsx": ("spline", "points", lambda path: xlsx(path, MANY + 1)),
    "400,000 points, xlsx": ("spline", "points", lambda path: xlsx(path, 2 * MANY)),
    "200,001 points, pasted": ("spline", "points", lambda path: csv(path, MANY + 1).read_text()),
    "200,001 points, npy": ("fit", "points", lambda path: saved(path, ".npy", lambda f: np.save(f, points(MANY + 1)))),
    "10⁹ points, array": ("fit", "points", lambda path: np.broadcast_to(1.0, (10**9, 2))),
    "10⁷ points, list": ("fit", "points", lambda path: [[1, 2]] * 10**7),
    "501×501, text": ("elimination", "A", lambda path: text(path, ("0.5 " * 501 + "\n") * 501)),
    "501×501, typed": ("elimination", "A", lambda path: "[" + ("0.5 " * 501 + ";") * 501 + "]"),
    "10⁹×10⁹, Matrix Market": (
        "elimination",
        "A",
        lambda path: text(path, f"%%MatrixMarket matrix coordinate real general\n{10**9} {10**9} 1\n1 1 1\n"),
    ),
    "10⁹×2 sparse, mat": ("svd", "A", lambda path: mat(path, sparse.csc_array((10**9, 2)))),
    "200 MB once unpacked, mat": ("svd", "A", lambda path: mat(path, np.zeros((5000, 5000)))),
    "200 MB once unpacked, xlsx": ("svd", "A", lambda path: write_xlsx(path, " " * 200_000_000)),
    "A cell at XFD1048576, xlsx": ("svd", "A", lambda path: write_xlsx(path, FAR_CORNER)),
    "17 billion cells, ods": ("svd", "A", lambda path: write_ods_block(path, 1048576, 16384)),
    "File of 53 MB": ("spline", "points", lambda path: text(path, "1,2\n" * 14_000_000)),
    "File of 48 MB, 12 million rows": ("spline", "points", lambda path: text(path, "1,2\n" * 12_000_000)),
    "501 slides": ("", "", lambda path: lecture(path, 501)),
}
NAMED = ["hilb(501)", "pascal(501)", "eye(10^9)", "ones(501, 501)", "zeros(10^5)", "rand(10^9, 1)", "vander(1:65)"]
NAMED += ["vander(1:250000)", "tridiag(-1, 2, -1, 501)", "[1:200000; 1:200000]", "a_ij = i + j, 1 ≤ i, j ≤ 101"]
NAMED += ["u_{i-1} - 2u_i = 1, i = 1, …, 999999999"]
LISTS = ["0:1e-300:1", "1:250001", "1:250000", "0:pi/5000:pi", "linspace(0, 1, 10^9)", "linspace(0, 1, 250000)"]
LIMITS |= typed("svd", "A", {name: name for name in NAMED}) | typed("polynomial", "nodes", {it: it for it in LISTS})
LIMITS |= typed("spline", "points", {"x = 1:200001, y = x.^2": "x = 1:200001\ny = x.^2"})
LIMITS |= matrices(
    {
        "501×501, LaTeX": lambda path: latex(501),
        "501×501, LaTeX fractions": lambda path: latex(501, r"\frac{1}{3}"),
        "2,500×2,500, LaTeX": lambda path: latex(2500),
        "501×501, MATLAB": lambda path: "A =\n\n   1.0e+03 *\n\n" + square(501, "   ", "\n"),
        "2,500×2,500, MATLAB": lambda path: "A =\n\n   1.0e+03 *\n\n" + square(2500, "   ", "\n"),
        "501×501, NumPy": lambda path: "array([[" + square(501, ", ", "],\n [") + "]])",
        "501×501, R": lambda path: r_printout(501),
        "10⁵×10⁵, Julia": lambda path: "100000×100000 Matrix{Float64}:\n 1.0 2.0",
        "Sparse printout at (10⁸, 10⁸)": lambda path: f"(1,1) 2\n({10**8},{10**8}) 1",
        "501 equations": lambda path: "; ".join(f"x{k} + 2x{k + 1} = 1" for k in range(1, 502)),
        "10⁹×10⁹, Harwell–Boeing": lambda path: text(path, harwell_boeing(10**9)),
        "501×501, Octave": lambda path: octave(path, "matrix", square(501, " ", "\n"), rows=501, columns=501),
        "2,000×2,000, Octave": lambda path: octave(path, "matrix", square(2000, " ", "\n"), rows=2000, columns=2000),
        "2,000×2,000 integers, Octave": lambda path: octave(
            path, "int32 matrix", "2000 2000" + "\n 1" * 2000**2, ndims=2
        ),
        "10⁸×10⁸ sparse, Octave": lambda path: octave(path, "sparse matrix", "1 1 1", nnz=1, rows=10**8, columns=10**8),
        "Range to 10¹², Octave": lambda path: octave(path, "double_range", "1 1e12 1"),
        "200 MB once unpacked, gz": lambda path: gzipped(path, "1,2\n" * 50_000_000),
        "48 MB once unpacked, gz": lambda path: gzipped(path, "1,2\n" * 12_000_000),
        "10⁹×10⁹, Harwell–Boeing, gz": lambda path: gzipped(path, harwell_boeing(10**9)),
    }
)
LIMITS |= typed(
    "runge",
    "f",
    {
        "300 pieces": "{" + "".join(f"x < {k}: {k}, " for k in range(300)) + "0}",
        "Pieces 101 levels deep": "{x < 0: 1, " * 101 + "x" + "}" * 101,
        "300 constants": "x where " + ", ".join(f"k{k} = 1" for k in range(300)),
        "LaTeX 101 levels deep": r"\frac{1}{" * 101 + "x" + "}" * 101,
    },
)
SIZES = {
    "series": {"last": 10**9 + 1},
    "curves": {"degree": 10, "points": "x = 1:5001\ny = x.^2", "knots": "1:5011"},
    "romberg": {"levels": 17},
    "composite": {"subintervals": 40_001, "partition": "0:10001"},
    "fit": {"weights": "ones(250001)"},
    "regularization": {"iterations": 1001},
    "orthogonalization": {"A": "hilb(201)"},
    "fixed-point": {"maxit": 1001},
    "systems": {"maxit": 1001, "f": "x" + "+y" * 1000},
}
for lesson, sizes in SIZES.items():
    LIMITS |= {f"{lesson}, {name}": typed(lesson, name, sizes)[name] for name in sizes}
LIMITS["orthogonalization, hilb(500)"] = ("orthogonalization", "A", lambda path: "hilb(500)")


def seconds(work: Callable[[], object]) -> float:
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


def measure_ratio(name: str, path: Path) -> tuple[object, bool]:
    """The median of five turns, each on new data."""
    race, turns = RATIOS[name], []
    for seed, rows in enumerate([FEW, *[MANY] * 5]):
        data = race.make(path, rows, seed)
        turns.append([seconds(partial(work, data)) for work in (race.ours, race.peer)])
    ratio = statistics.median(ours / peer for ours, peer in turns[1:])
    ours, peer = np.median(turns[1:], axis=0)
    print(f"{name:<18}{ours:7.3f} s against {peer:5.3f} s  ×{ratio:4.1f}, at most {race.goal}")
    return round(ratio, 2), ratio <= race.goal


def measure_growth(name: str, path: Path) -> tuple[object, bool]:
    """Every run has its own seed, since lessons cache their results."""
    prepare, costs = GROWTH[name], []
    prepare(path, 2000, 0)()
    for rows in (FEW, MANY):
        least = min(seconds(prepare(path, rows, seed)) for seed in (1, 2))
        work = prepare(path, rows, 3)
        tracemalloc.start()
        work()
        costs.append((least, tracemalloc.get_traced_memory()[1] / 2**20))
        tracemalloc.stop()
    (t, m), (T, M) = costs
    print(f"{name:<18}{t:7.3f} s {T:7.3f} s  ×{T / t:4.1f}   {m:6.1f} MB {M:6.1f} MB  ×{M / m:4.1f}")
    return {"seconds": [t, T], "megabytes": [m, M]}, max(T / t, M / m) <= LARGEST_RATIO


def measure_refusal(name: str, path: Path) -> tuple[object, bool]:
    lesson, parameter, make = LIMITS[name]
    value: Any = make(path)
    lesson_named(lesson or "runge")
    start, message = time.process_time(), ""
    try:
        explorer.compute(lesson, **{parameter: value}) if lesson else open_saved(value)
    except explorer.InputError as error:
        message = str(error)
    took = time.process_time() - start
    print(f"{name:<40}{took:5.2f} s  {message[:90] or 'NOT REFUSED'}")
    return round(took, 3), took <= PATIENCE and bool(NAMES_A_LIMIT.search(message))


GROUPS = {"ratios": (RATIOS, measure_ratio), "growth": (GROWTH, measure_growth), "limits": (LIMITS, measure_refusal)}


def measure_here(group: str, name: str) -> None:
    with suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    with tempfile.TemporaryDirectory() as folder:
        print(json.dumps(GROUPS[group][1](name, Path(folder) / "data")))


def measure_apart(group: str, name: str) -> tuple[object, bool]:
    command, environment = [sys.executable, __file__, "--one", group, name], {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, env=os.environ | environment | {"PYTHONUTF8": "1"}, stdout=subprocess.PIPE)
    if done.returncode:
        return None, False
    *lines, figures = done.stdout.decode().splitlines()
    print(*lines, sep="\n", flush=True)
    return tuple(json.loads(figures))


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("groups", nargs="*", help=", ".join(GROUPS))
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--one", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    if options.one:
        measure_here(*options.one)
        return 0
    if set(options.groups) - set(GROUPS):
        parser.error(f"choose among {', '.join(GROUPS)}")
    figures, failed = {}, []
    for group in options.groups or GROUPS:
        found = {name: measure_apart(group, name) for name in GROUPS[group][0]}
        failed += [name for name, (_, holds) in found.items() if not holds]
        named = {name: figure for name, (figure, _) in found.items()}
        figures |= named if group == "ratios" else {group: named}
    print(f"Failed: {'; '.join(failed)}" if failed else "All within bounds.")
    if options.json:
        print(json.dumps(figures))
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
