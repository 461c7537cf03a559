"""Chapter 5. Ranks and solutions come from SymPy's fractions, singular values from mpmath, and circles from SciPy."""

import math
import re
from fractions import Fraction

import mpmath
import numpy as np
from scipy.optimize import least_squares
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from tests.referee import number
from tests.referee.curve_fits import growth, weighted

_ROOTS = {"sqrt(2)": lambda: mpmath.sqrt(2), "pi": lambda: +mpmath.pi, "e": lambda: +mpmath.e}
_BASES = {
    "1; sin(x); cos(x)": ([lambda x: 1, mpmath.sin, mpmath.cos], 3),
    "sin(x); cos(x); sin(x+1)": ([mpmath.sin, mpmath.cos, lambda x: mpmath.sin(x + 1)], 2),
    "1; sin(x)^2; cos(2x)": ([lambda x: 1, lambda x: mpmath.sin(x) ** 2, lambda x: mpmath.cos(2 * x)], 2),
    "1; x; 2x-3": ([lambda x: 1, lambda x: x, lambda x: 2 * x - 3], 2),
    "1; 1+x/10^18": ([lambda x: 1, lambda x: 1 + x / 10**18], 2),
    "x; x+sin(x)/10^18": ([lambda x: x, lambda x: x + mpmath.sin(x) / 10**18], 2),
    "1; e^x; x^2": ([lambda x: 1, mpmath.exp, lambda x: x * x], 3),
}


def _domain(rows):
    return DomainMatrix([[QQ(*Fraction(v).as_integer_ratio()) for v in row] for row in rows], np.shape(rows), QQ)


def _fractions(matrix):
    return np.array([[Fraction(int(v.numerator), int(v.denominator)) for v in row] for row in matrix.to_list()])


def _whole(rng, m, n):
    return np.array([[Fraction(rng.randint(-9, 9)) for _ in range(n)] for _ in range(m)])


def _text(rows):
    return [[str(entry) for entry in row] for row in rows]


def _matrix(rng):
    """As typed, in fractions unless it is irrational, in mpmath, and its rank."""
    m, n, kind = (
        rng.randint(1, 6),
        rng.randint(1, 4),
        rng.choice(["plain", "low", "near", "rows", "columns", "hilbert", "root"]),
    )
    r = rng.randint(1, min(m, n))
    A = _whole(rng, m, n) if kind == "plain" else _whole(rng, m, r) @ _whole(rng, r, n) / rng.choice([1, 3, 10])
    if kind == "near":
        A[rng.randrange(m), rng.randrange(n)] += Fraction(1, 10 ** rng.randint(5, 22))
    elif kind in ("rows", "columns"):
        scales = np.array([Fraction(10) ** rng.randint(-12, 12) for _ in range(m if kind == "rows" else n)])
        A = (A if rng.random() < 0.3 else _whole(rng, m, n)) * (scales[:, None] if kind == "rows" else scales)
    elif kind == "hilbert":
        shift = 10 ** rng.randint(0, 4)
        A = np.array([[Fraction(1, i + j + shift) for j in range(n)] for i in range(m)])
    typed, true, rank = _text(A), [[number(v) for v in row] for row in A], _domain(A).rank()
    if kind == "root":  # Scaling a row keeps the rank.
        i, name = rng.randrange(m), rng.choice(list(_ROOTS))
        typed[i], true[i] = [f"({v})*{name}" for v in typed[i]], [v * _ROOTS[name]() for v in true[i]]
        j = rng.randrange(n)
        for row, numbers in zip(typed, true, strict=True):
            row[j], numbers[j] = f"({row[j]})*sqrt(3)", numbers[j] * mpmath.sqrt(3)
    return typed, None if kind == "root" else A, mpmath.matrix(true), rank


def _sigma(A):
    return sorted(mpmath.svd_r(A if A.rows >= A.cols else A.T, compute_uv=False), reverse=True)


def _shortest(A, b):
    """From the factors A = CF of full rank."""
    reduced, pivots = _domain(A).rref()
    if not pivots:
        return [0] * A.shape[1]
    C, F = _domain(A[:, list(pivots)]), reduced[: len(pivots), :]
    Ct, Ft = C.transpose(), F.transpose()
    return _fractions(Ft * (F * Ft).inv() * (Ct * C).inv() * Ct * _domain(b)).ravel()


def _judge_rank(trial, rank, is_rational):
    values = trial.result["values"]
    trial.value("rank", rank, 0)
    trial.value("exact_rank", rank, 0)
    if is_rational:
        trial.verdict(trial.is_proven("exact_rank"), "a rational matrix has no exact rank")
    trial.verdict(values["exact_rank"] == rank, f"the rank is {rank}, not {values['exact_rank']}")
    for said in re.findall(r"The (?:exact )?rank is (\d+)|^With rank (\d+)|\(rank (\d+) of", trial.words):
        trial.verdict(int("".join(said)) == rank, f"the rank is {rank}")


def _judge_condition(trial, name, sigma, rank, relative=1e-2):
    given, true = trial.result["values"][name], sigma[0] / sigma[-1] if rank == len(sigma) else mpmath.inf
    if given is None:
        trial.verdict(true > 1e12, f"{name} is withheld, and is {true}")
    elif true == mpmath.inf:
        trial.verdict(given == "inf", f"{name} is {given} for dependent columns")
    else:
        slack = 0.5 if trial.result["certainty"].get(name) == "estimate" else relative
        trial.verdict(abs(number(given) / true - 1) < slack, f"{name} is {given}, and should be {true}")


def singular_values(rng, trial):
    with mpmath.workdps(100):
        typed, A, true, rank = _matrix(rng)
        sigma = _sigma(true)
    k = rng.randint(0, len(sigma))
    values = trial.compute("svd", A=typed, k=k, view=rng.choice(["ellipse", "subspaces", "approximation"]))
    _judge_rank(trial, rank, A is not None)
    _judge_condition(trial, "condition", sigma, rank, 1e-4)
    tolerance = values["tolerance"]
    counts = [sum(s > tolerance * factor for s in sigma) for factor in (3, 1 / 3)]
    trial.verdict(counts[0] <= values["rank"] <= counts[1], "the numerical rank is not that of the tolerance")
    trial.verdict(values["rank"] == rank or "exact rank" in trial.words, "the gap between the ranks is not said")
    error = sigma[k] if k < rank else 0
    trial.verdict(abs(values["error_2"] - error) <= 4 * tolerance, f"the error is {error}")
    is_marked = trial.result["certainty"].get("error_2") == "estimate"
    trial.verdict(is_marked or abs(values["error_2"] - error) <= error / 2, "rounding noise is given as an error")
    trial.verdict("all of A." not in trial.words or k >= rank, "the terms do not give all of A")


def householder(rng, trial):
    typed, A, true, rank = _matrix(rng)
    b, tol = _whole(rng, true.rows, 1), rng.choice([None, None, 0, 10.0 ** rng.randint(-18, 1)])
    view = rng.choice(["steps", "rank", "solutions"])
    values = trial.compute("qr", A=typed, b=[str(v) for v in b.flat], tol=tol, view=view)
    _judge_rank(trial, rank, A is not None)
    trial.verdict("not unique" not in trial.words or rank < true.cols, "the solution is unique")
    trial.verdict("full column rank" not in trial.words or rank == true.cols, "the columns are dependent")
    trial.verdict("noise is taken" not in trial.words or values["rank"] > rank, "no noise is taken for a pivot")
    trial.verdict(values["rank"] == rank or bool(trial.result["notices"]), "the gap between the ranks is not said")


def three_solvers(rng, trial):
    with mpmath.workdps(100):
        typed, A, true, rank = _matrix(rng)
        sigma = _sigma(true)
    b, arithmetic = _whole(rng, true.rows, 1), rng.choice(["double", "double", "single", "exact", 3, 6])
    view = rng.choice(["accuracy", "cholesky", "projection", "noise"])
    values = trial.compute("solvers", A=typed, b=[str(v) for v in b.flat], arithmetic=arithmetic, view=view)
    _judge_rank(trial, rank, A is not None)
    _judge_condition(trial, "condition", sigma, rank)
    if view in ("accuracy", "cholesky"):
        trial.verdict(("dependent" in trial.words) == (rank < true.cols), f"the rank is {rank}")
    if A is None:
        longest = mpmath.norm([number(v) for v in b.flat]) / sigma[rank - 1] if rank else 0
        size = mpmath.norm([number(v) for v in values["x_exact"]])
        trial.verdict(size <= longest * 1.001, "the true solution is too long to be the shortest")
        return
    x = _shortest(A, b)
    trial.verdict([Fraction(v) for v in values["x_exact"]] == list(x), f"the shortest solution is {x}")
    if arithmetic == "double":
        for name in ("normal", "qr", "svd"):
            if found := values[f"x_{name}"]:
                error = max(abs(Fraction(u) - v) for u, v in zip(found, x, strict=True)) / (max(map(abs, x)) or 1)
                trial.value(f"error_{name}", error)


def _least_sum(A, y):
    """By Gram–Schmidt in many digits. Also gives the rank."""
    basis = []
    for column in [*zip(*A, strict=True), y]:
        rest = list(column)
        for q in basis:
            share = mpmath.fdot(q, rest)
            rest = [u - share * v for u, v in zip(rest, q, strict=True)]
        size = mpmath.norm(rest)
        if column is not y and size > mpmath.mpf(10) ** -80 * mpmath.norm(column):
            basis.append([u / size for u in rest])
    return size**2, len(basis)


def fits(rng, trial):
    count, basis, degree = rng.randint(1, 8), rng.choice([None] * 7 + list(_BASES)), rng.randint(0, 4)
    shift = 0 if basis else rng.choice([0, 0, 10, 2000, 10**9])
    x = [shift + Fraction(rng.randint(-30, 30), 10) for _ in range(count)]
    scatter = Fraction(1, rng.choice([1, 1, 10**6, 10**14, 10**20]))
    y = [2 + 3 * (v - shift) + scatter * rng.randint(-9, 9) for v in x]
    view, solver = rng.choice(["fit", "fit", "equations"]), rng.choice(["normal", "qr", "svd", "exact"])
    model = {"basis": basis} if basis else {"degree": degree, "centred": rng.random() < 0.6}
    trial.compute("fit", points=_text(zip(x, y, strict=True)), view=view, solver=solver, **model)
    functions = _BASES[basis][0] if basis else [lambda t, k=k: t**k for k in range(degree + 1)]
    with mpmath.workdps(150):
        A = [[mpmath.mpf(f(number(v))) for f in functions] for v in x]
        least, rank = _least_sum(A, [number(v) for v in y])
        if view == "equations":
            _judge_condition(trial, "condition_typed", _sigma(mpmath.matrix(A)), rank)
    trial.value("rank", rank, 0)
    trial.value("exact_rank", rank, 0)
    if "No other" in trial.words:
        given = number(trial.result["values"]["residual_squared"])
        trial.verdict(abs(given - least) <= 1e-4 * least, f"the least sum of squares is {least}")
    if re.search(r"passes through (the point|all \d+ points)\.", trial.words):
        trial.verdict(least < 1e-70, f"the least sum of squares is {least}")
    if re.search("basis is dependent|The columns are dependent|Too few points", trial.words):
        trial.verdict(rank < len(functions), "the columns are independent")


def _least_misfit(points, rng):
    """From the best few of many random centres."""
    draw, middle, size = np.random.default_rng(rng.getrandbits(32)), points.mean(), abs(points - points.mean()).max()
    centres = middle + size * draw.standard_cauchy(4000) * np.exp(1j * draw.uniform(0, np.pi, 4000))
    starts = centres[abs(points - centres[:, None]).var(axis=1).argsort()[[0, 5, 40]]]

    def gaps(centre):
        distances = abs(points - complex(*centre))
        return distances - distances.mean()

    return min(np.linalg.norm(least_squares(gaps, [c.real, c.imag], method="lm", max_nfev=150).fun) for c in starts)


def circles(rng, trial):
    count, arc, noise = rng.randint(4, 10), rng.choice([0.3, 1, 3, 6]), rng.choice([0.01, 0.3, 1])
    if rng.random() < 0.6:
        points = np.array([complex(rng.randint(0, 9), rng.randint(0, 9)) for _ in range(count)])
    else:
        points = np.array([np.exp(1j * rng.uniform(0, arc)) * rng.gauss(5, noise) for _ in range(count)]).round(3)
    values = trial.compute("circle", points=np.column_stack([points.real, points.imag]))
    rank = _domain([[str(p.real), str(p.imag), 1] for p in points]).rank()
    trial.verdict((values["radius"] is None) == (rank < 3), f"the rank of the linear problem is {rank}")
    if rank < 3:
        return
    trial.verdict(not trial.is_proven("geometric_radius"), "a search proves nothing")
    if values["geometric_radius"] is None:
        misfit = np.linalg.svd([points.real - points.real.mean(), points.imag - points.imag.mean()])[1][-1]
    else:
        misfit = np.linalg.norm(abs(points - complex(*values["geometric_center"])) - values["geometric_radius"])
    least = _least_misfit(points, rng)
    trial.verdict(misfit <= least * (1 + 1e-5) + 1e-6, f"a circle has the misfit {least}, below {misfit}")


def regularized(rng, trial, penalty="identity"):
    typed, _, true, rank = _matrix(rng)
    order = ["identity", "first", "second"].index(penalty)
    while true.cols <= order:
        typed, _, true, rank = _matrix(rng)
    L = mpmath.matrix(np.diff(np.eye(true.cols), order, axis=0).tolist())
    lam, x_true = 10.0 ** rng.randint(-8, 2), [rng.randint(-5, 5) or 1 for _ in range(true.cols)]
    noise = rng.choice([0, 1e-6, 1e-2, 0.3])
    values = trial.compute(
        "regularization", A=typed, x_true=x_true, lam=lam, noise=noise, seed=rng.randrange(99), penalty=penalty
    )
    trial.value("rank", rank, 0)
    b, x_true = mpmath.matrix(values["b"]), mpmath.matrix(x_true)

    def solved(side):
        with mpmath.workdps(120):  # The trace of a ridge picks the shortest of many minimizers.
            return mpmath.lu_solve(true.T * true + lam * L.T * L + 1e-55 * mpmath.eye(true.cols), true.T * side)

    x, error = solved(b), mpmath.norm(solved(b) - x_true)
    if not re.search("Rounding may|count as 0", trial.words):
        gap = mpmath.norm(mpmath.matrix(values["x"]) - x)
        trial.verdict(gap <= 1e-2 * mpmath.norm(x) + 1e-30, f"x is {list(x)}")
        if "too much noise" in trial.words:
            trial.verdict(mpmath.norm(solved(b - true * x_true)) > error / 20, "the noise is not to blame")
        if "smooths too much" in trial.words:
            trial.verdict(mpmath.norm(solved(true * x_true) - x_true) > error / 20, "smoothing is not to blame")
    trial.verdict(math.isfinite(values["error"]), "the error is finite")


def four_ways(rng, trial):
    with mpmath.workdps(150):
        typed, _, true, _ = _matrix(rng)
        method = rng.choice(["classical", "modified", "givens", "householder"])
        arithmetic, eps = rng.choice([("double", 2.0**-53), ("single", 2.0**-24), (6, 5e-6), ("exact", 1e-16)])
        values = trial.compute("orthogonalization", A=typed, method=method, arithmetic=arithmetic)
        k = min(true.rows, true.cols)
        sigma = _sigma(true[:, :k])
        is_dependent = sigma[-1] <= sigma[0] / 10**120
        trial.value("condition", mpmath.inf if is_dependent else sigma[0] / sigma[-1])
        trial.verdict(is_dependent == ("dependent" in trial.words), "dependent columns are named, and no others")
        Q, R = (mpmath.matrix([[number(v) for v in row] for row in values[name]]) for name in "QR")
        loss, residual = _sigma(Q.T * Q - mpmath.eye(k))[0], _sigma(true - Q * R)[0] / (_sigma(true)[0] or 1)
        slack = 0 if arithmetic in ("double", "single") else 1e-15  # The result gives other numbers as doubles.
        trial.value("orthogonality", loss, absolute=slack)
        trial.value("residual", residual, absolute=slack + 1e-100)
        is_stable = method in ("givens", "householder")
        trial.verdict(not is_stable or loss < 40 * eps, f"Q is off by {loss}")
        trial.verdict(residual < 40 * eps or (k < true.cols and not is_stable), f"QR is off by {residual}")
        trial.verdict(all(R[i, i] >= 0 and not any(R[i, j] for j in range(i)) for i in range(k)), "R is triangular")


def penalized(rng, trial):
    regularized(rng, trial, rng.choice(["first", "second"]))


def iterated(rng, trial):
    """The iterate of CGLS is the least-squares solution within a Krylov space, here in fractions."""
    A, k = _whole(rng, rng.randint(1, 7), rng.randint(1, 5)) * Fraction(10) ** rng.randint(-9, 9), rng.randint(1, 6)
    b, view = _whole(rng, len(A), 1), rng.choice(["filter", "picard", "corner", "rules"])
    delta = rng.randint(1, 12) + 0.0137
    given = {"A": _text(A), "b": [str(v) for v in b.flat], "delta": delta, "view": view}
    values = trial.compute("regularization", method="cgls", iterations=k, **given)
    K, iterates = A.T @ b, [np.zeros(A.shape[1], dtype=int)]
    for _ in range(6):
        iterates.append(K @ _shortest(A @ K, b))
        K = np.column_stack([K, A.T @ (A @ K[:, -1])])
    x, residuals = iterates[k].astype(float), [math.hypot(*(A @ it - b.ravel())) for it in iterates]
    if "rounding slows" not in trial.words:
        trial.verdict(np.linalg.norm(values["x"] - x) <= 1e-4 * np.linalg.norm(x), f"x is {x}")
    first = next((step for step, residual in enumerate(residuals) if residual <= delta), None)
    trial.verdict(values["iterations_morozov"] == first, f"the residual first meets δ in step {first}")


KINDS = [
    singular_values,
    householder,
    three_solvers,
    fits,
    circles,
    regularized,
    penalized,
    iterated,
    fits,
    weighted,
    growth,
    four_ways,
]
