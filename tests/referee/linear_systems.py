"""Chapter 3. The truth comes from elimination on fractions, or on 300 digits where an entry is irrational."""

import math
import re
from decimal import ROUND_DOWN, Context, localcontext
from fractions import Fraction

import mpmath
import numpy as np

from tests.referee import number

ROUNDOFF = {"double": 2**-53, "single": 2**-24, "half": 2**-11, "exact": 0} | {
    k: 10 ** (1 - k) / 2 for k in (2, 3, 4, 8)
}
ROUNDOFF |= {"3 chop": 1e-2, "5 chop": 1e-4}
with mpmath.workdps(300):
    _VALUES = {"pi": +mpmath.pi, "sqrt(2)": mpmath.sqrt(2), "e": +mpmath.e, "ln(3)": mpmath.log(3)}
    IRRATIONAL = {name: Fraction(mpmath.nstr(value, 290)) for name, value in _VALUES.items()}
_ZERO = Fraction(1, 10**200)


def reduced(M):
    """The reduced echelon form, its pivot columns, and the product of the pivots with the sign of the exchanges."""
    M, pivots, det = M * Fraction(1), [], Fraction(1)
    for j in range(M.shape[1]):
        r = len(pivots)
        if rows := [i for i in range(r, len(M)) if abs(M[i, j]) > _ZERO]:
            det *= M[rows[0], j] * (1 if rows[0] == r else -1)
            M[[r, rows[0]]] = M[[rows[0], r]]
            row = M[r] / M[r, j]
            M = M - np.outer(M[:, j], row)
            M[r] = row
            if row[-1].denominator > 10**600:
                M = np.vectorize(lambda q: Fraction(round(q * 10**290), 10**290), [object])(M)
            pivots.append(j)
    return M, pivots, det


def rank(M):
    return len(reduced(M)[1])


def solved(A, B):
    M, pivots, _ = reduced(np.column_stack([A, B]))
    return M[:, len(A) :].reshape(B.shape) if pivots == list(range(len(A))) else None


def inverse(A):
    return solved(A, np.eye(len(A), dtype=object))


def whole(rng, *shape, most=9):
    return np.array([Fraction(rng.randint(-most, most)) for _ in range(math.prod(shape))]).reshape(shape)


def matrix(rng, m, n):
    """Plain, singular, nearly so, badly scaled, with a tiny corner, or like Hilbert's."""
    kind, A = rng.randrange(7), whole(rng, m, n) / rng.choice([1, 1, 3, 10])
    if kind in (1, 2):
        r = rng.randint(1, max(min(m, n) - 1, 1))
        A = whole(rng, m, r, most=4) @ whole(rng, r, n, most=4) / rng.choice([1, 7, 10])
    if kind == 2:
        A = A + whole(rng, m, n) / 10 ** rng.choice([2, 4, 8, 15, 20])
    elif kind == 3:
        A[0, 1:] *= 10 ** rng.choice([3, 5, 9, 17])
    elif kind == 4:
        A = A * np.array([[Fraction(10) ** rng.randint(-6, 6)] for _ in range(m)])
    elif kind == 5:
        A[0, 0] = Fraction(rng.randint(0, 9), 10 ** rng.choice([2, 4, 9, 18]))
    elif kind == 6:
        shift = rng.randint(1, 4)
        A = np.array([[Fraction(1, i + j + shift) for j in range(n)] for i in range(m)])
    return A


def typed(A):
    return np.vectorize(str, [object])(A).tolist()


def disguised(rng, A, share=0.15):
    """Sometimes the last row and column are multiplied by an irrational number. Gives the text and the values."""
    text, A = typed(A), A.copy()
    if len(A) <= 4 and rng.random() < share:
        name = rng.choice(list(IRRATIONAL))
        for i, j in np.ndindex(A.shape):
            if (power := (i == len(A) - 1) + (j == A.shape[1] - 1)) and A[i, j]:
                text[i][j], A[i, j] = f"({A[i, j]})*{name}^{power}", A[i, j] * IRRATIONAL[name] ** power
    return text, A


def side(rng, A):
    b = whole(rng, len(A)) / rng.choice([1, 3])
    return (None, A.sum(axis=1)) if rng.random() < 0.4 else (typed(b), b)


def norm(A, p):
    """Of a vector or a matrix."""
    size = abs(A).max() or 1
    return number(Fraction(size)) * np.linalg.norm((A / size).astype(float), p)


def says(trial, pattern):
    return re.search(pattern, trial.words) is not None


def judge_singularity(trial, is_singular):
    if says(trial, r"A is singular|makes the matrix singular: "):
        trial.verdict(is_singular, "It is not singular")
    if says(trial, r"A is not singular|A is invertible"):
        trial.verdict(not is_singular, "It is singular")
    if (given := trial.result["values"].get("singular")) is not None:
        trial.verdict(given == is_singular and "singular" in trial.result["certainty"], "Wrong on singularity")
    if is_singular:
        trial.verdict(says(trial, "singular|overflow|Zero pivot|not positive definite"), "Singular, and not said")


def relative_error(values, true, arithmetic):
    """A result's x is written as doubles, which hold a short decimal as its shortest repr."""
    read = float if arithmetic in ("double", "single", "half") else str
    if any(entry in ("inf", "-inf", "nan") for entry in values["x"]):
        return math.inf
    x = np.array([Fraction(read(entry)) for entry in values["x"]])
    return Fraction(abs(x - true).max() / (abs(true).max() or 1))


def judge_run(trial, A, b, arithmetic, is_rational=True):
    """Singularity, the error, and the blame on conditioning. Gives the true solution."""
    values, true = trial.result["values"], solved(A, b)
    judge_singularity(trial, true is None)
    if true is None:
        trial.verdict(values["error"] is None, "An error without a true solution")
    elif values["x"] is not None:
        slack = 1e-100 if is_rational or arithmetic != "exact" else 1e-15
        trial.value("error", relative_error(values, true, arithmetic), absolute=slack)
        trial.smooth("error")
    if says(trial, "ill-conditioned|magnifies"):
        # Skeel's condition number, which no scaling of the rows changes.
        kappa = (abs(inverse(A)) @ abs(A).sum(axis=1)).max()
        least = 7 if says(trial, "ill-conditioned") else 1.2
        needed = min(number(values["error"]), 1) / (10 * len(A) * ROUNDOFF[arithmetic])
        trial.verdict(kappa >= least and number(kappa) >= needed, f"Skeel's condition is only {float(kappa)}")
    if says(trial, "underflow"):
        trial.verdict(any(0 < abs(entry) < 6.2e-5 for entry in (*A.flat, *b)), "Nothing underflows")
    return true


def elimination(rng, trial, method="lu"):
    n = rng.choice([1, 2, 2, 2, 3, 3, 4, 5, 7]) if rng.random() < 0.98 else rng.randint(13, 16)
    plain = matrix(rng, n, n)
    text, A = disguised(rng, plain)
    (given, b), arithmetic = side(rng, A), rng.choice(list(ROUNDOFF))
    pivoting = rng.choice(["none", "partial", "partial", "scaled", "complete"])
    problem = {"A": text, "b": given, "arithmetic": arithmetic, "view": rng.choice(["factor", "solve", "determinant"])}
    problem["method"] = method
    values = trial.compute("elimination", pivoting=pivoting, **problem)
    true = judge_run(trial, A, b, arithmetic, text == typed(plain))
    trial.verdict(values["rank"] == rank(A), "Wrong rank")
    trial.value("true_det", 0 if true is None else reduced(A)[2])
    if says(trial, "entries grew"):
        trial.verdict(number(values["growth"]) >= 4, "They did not grow")
    if says(trial, "rows' scales"):
        scales = abs(A).max(axis=1)
        trial.verdict(scales.max() > 5 * scales.min(), "The scales are alike")
    if cure := re.search(r"With (\w+) pivoting the error", trial.words):
        other = trial.compute("elimination", pivoting=cure[1], **problem)
        errors = [number(relative_error(run, true, arithmetic)) for run in (values, other)]
        trial.verdict(errors[1] <= errors[0] / 9, "That is no cure")


def gauss_jordan(rng, trial):
    elimination(rng, trial, "gauss-jordan")


def cholesky(rng, trial):
    """BᵀDB with a unit triangular B has the inertia of D."""
    n = rng.choice([1, 2, 2, 3, 3, 4, 6])
    choices = rng.choice([[1], [1], [1, 1, 0], [1, 1, -1], [1, 0, -1], [-1], [-1, 0]])
    signs = [rng.choice(choices) for _ in range(n)]
    D = np.array([sign * Fraction(rng.randint(1, 9), rng.choice([1, 1, 3, 10, 10**4, 10**17])) for sign in signs])
    B = (np.triu(whole(rng, n, n, most=3), 1) + np.eye(n, dtype=object))[:, rng.sample(range(n), n)]
    plain = B.T @ (B * D[:, None])
    if rng.random() < 0.02:
        n = rng.randint(13, 24)
        plain, signs = (n * np.eye(n, dtype=object) - 1) * Fraction(1), [1, 0]
    text, A = disguised(rng, plain, 0.25)
    (given, b), arithmetic = side(rng, A), rng.choice(list(ROUNDOFF)) if n < 13 else "double"
    values = trial.compute("cholesky", A=text, b=given, arithmetic=arithmetic, view=rng.choice(["factor", "solve"]))
    kind = f"{'negative' if -1 in signs else 'positive'} {'semi' * (0 in signs)}definite"
    kind = "indefinite" if {1, -1} <= set(signs) else kind
    trial.verdict(values["definiteness"] == kind, f"It is {kind}")
    is_rational = text == typed(plain)
    trial.verdict(trial.is_proven("definiteness") or (not is_rational and 0 in signs), "Not proven")
    if says(trial, "A is positive definite|A is not positive definite"):
        trial.verdict(says(trial, "A is positive definite") == (kind == "positive definite"), f"It is {kind}")
    if kind == "positive definite":
        judge_run(trial, A, b, arithmetic, is_rational)
    else:
        trial.verdict(says(trial, f"{kind}|overflow"), f"It is {kind}, which is not said")


def substitution(rng, trial):
    n = rng.randint(1, 7)
    plain = rng.choice([np.triu, np.tril])(matrix(rng, n, n)) * Fraction(1)
    text, A = disguised(rng, plain)
    (given, b), arithmetic = side(rng, A), rng.choice(list(ROUNDOFF))
    trial.compute("substitution", A=text, b=given, arithmetic=arithmetic, orientation=rng.choice(["rows", "columns"]))
    judge_run(trial, A, b, arithmetic, text == typed(plain))


def tridiagonal(rng, trial):
    n = rng.randint(2, 7) if rng.random() < 0.98 else rng.randint(21, 24)
    plain = np.triu(np.tril(matrix(rng, n, n) if rng.random() < 0.6 else whole(rng, n, n, most=2) / 3, 1), -1)
    text, A = disguised(rng, plain * Fraction(1))
    b, arithmetic = whole(rng, n), rng.choice(list(ROUNDOFF))
    c, d, e = (np.array(text).diagonal(k).tolist() for k in (-1, 0, 1))
    trial.compute("tridiagonal", c=c, d=d, e=e, b=typed(b), arithmetic=arithmetic, view="solve")
    judge_run(trial, A, b, arithmetic, text == typed(plain))
    if says(trial, "It needs an exchange|made a pivot zero"):
        has_zero_minor = any(rank(A[:k, :k]) < k for k in range(1, n))
        trial.verdict(says(trial, "It needs an exchange") == has_zero_minor, "The wrong cause of a zero pivot")


def solvability(rng, trial):
    m, n = (rng.randint(1, 5) if rng.random() < 0.96 else rng.randint(13, 15) for _ in "mn")
    plain = matrix(rng, m, n)
    text, A = disguised(rng, plain, 0.3)
    given, b = side(rng, A)
    values = trial.compute("solvability", A=text, b=given)
    pivots = reduced(np.column_stack([A, b]))[1]
    r = sum(j < n for j in pivots)
    solutions = "none" if n in pivots else "one" if r == n else "many"
    for name, truth in {"rank": r, "augmented_rank": len(pivots), "solutions": solutions}.items():
        trial.verdict(values[name] == truth, f"{name} is {truth}")
        trial.verdict(trial.is_proven(name) or text != typed(plain), f"{name} is not proven")
    trial.verdict(says(trial, "no solution|No point|no point") == (solutions == "none"), "The wrong sentence")
    trial.verdict(trial.is_proven("solutions") or says(trial, "appears"), "An estimate stated as a fact")


def conditioning(rng, trial):
    n, p = rng.choice([1, 2, 2, 2, 3, 4, 6]) if rng.random() < 0.98 else 13, rng.choice([1, 2, 2, math.inf, 3])
    text, A = disguised(rng, matrix(rng, n, n))
    given, b = side(rng, A)
    db, dA = whole(rng, n) / 10 ** rng.randint(1, 6), whole(rng, n, n) / 10 ** rng.randint(0, 8) * rng.randint(0, 1)
    view = rng.choice(["change", "bounds", "residual", "lemma"])
    if rng.random() < 0.1 and text == typed(A):
        dA = whole(rng, n, 1) @ whole(rng, 1, n) - A
    values = trial.compute("conditioning", A=text, b=given, db=typed(db), dA=typed(dA), p=str(p), view=view)
    if (X := inverse(A)) is None:
        trial.verdict(values["condition"] == "inf", "κ is infinite")
        judge_singularity(trial, True)
        return
    trial.verdict(values["condition"] != "inf" and not trial.words.startswith("A is singular"), "A is invertible")
    if p != 3:
        trial.value("condition", norm(A, p) * norm(X, p), 1e-6)
        trial.smooth("condition")
    x, moved = X @ b, solved(A + dA, b + db)
    if moved is None:
        trial.verdict(values["error"] is None and values["bound"] is None, "A + ΔA is singular")
    elif x.any():
        error = norm(moved - x, p) / norm(x, p)
        trial.value("error", error, 1e-6, 1e-100)
        trial.bound("bound", error, 1e-14)
    if "size_of_B" in values and p != 3:
        trial.value("size_of_B", norm(X @ dA, p))
        if moved is not None:
            size = norm(inverse(A + dA) @ A, p)
            trial.value("inverse_norm", size)
            trial.bound("inverse_bound", size, 1e-14)


def guessed(rng, trial):
    n, p = rng.randint(1, 4), rng.choice([1, 2, math.inf])
    text, A = disguised(rng, matrix(rng, n, n))
    given, b = side(rng, A)
    x = solved(A, b)
    guess = whole(rng, n) if x is None else np.array([round(entry, rng.randint(0, 6)) for entry in x])
    values = trial.compute("conditioning", A=text, b=given, x_approx=typed(guess), p=str(p))
    trial.value("residual", residual := norm(b - A @ guess, p), 1e-9, 1e-100)
    if x is None:
        trial.verdict(values["error"] is None and values["bound"] is None, "A is singular")
    elif x.any() and residual > 1e-100:
        error = norm(guess - x, p)
        trial.value("absolute_error", error, 1e-6)
        trial.value("error", error / norm(x, p), 1e-6)
        trial.value("magnification", error / norm(x, p) / (residual / norm(b, p)), 1e-6)
        trial.value("norm_of_inverse", norm(inverse(A), p), 1e-6)
        trial.bound("absolute_bound", norm(inverse(A), p) * residual, 1e-14)
        trial.bound("bound", error / norm(x, p), 1e-14)
        trial.smooth("residual", "error")


def chopped(rng, trial):
    """Elimination without pivoting, repeated by the decimal module."""
    n, digits = rng.randint(2, 4), rng.randint(2, 6)
    A = whole(rng, n, n, most=9999) / 70 + 600 * np.eye(n, dtype=object)
    values = trial.compute("elimination", A=typed(A), pivoting="none", arithmetic=f"{digits} chop")
    with localcontext(Context(digits, ROUND_DOWN)) as short:
        a = np.array([[short.divide(q.numerator, q.denominator) for q in row] for row in A])
        for k in range(n):
            a[k + 1 :, k] /= a[k, k]
            a[k + 1 :, k + 1 :] -= np.outer(a[k + 1 :, k], a[k, k + 1 :])
    trial.verdict(np.array_equal(np.tril(values["L"], -1) + values["U"], a.astype(float)), f"The factors are {a}")


def norms(rng, trial):
    m, n, p = rng.randint(1, 4), rng.randint(1, 4), rng.choice([1, 2, math.inf, 1.5, 3])
    (text, A), x = disguised(rng, matrix(rng, m, n) * Fraction(10) ** rng.choice([0, 0, 0, -150, 150])), whole(rng, n)
    values = trial.compute("norms", A=text, x=typed(x / 10), p=str(p), view=rng.choice(["matrix", "formulas"]))
    trial.value("vector_norm", norm(x / 10, p))
    trial.value("frobenius", norm(A.ravel(), 2))
    if m == n > 1:
        size = abs(A).max() or Fraction(1)
        with mpmath.workdps(150):
            radius = max(map(abs, mpmath.eig(mpmath.matrix([list(map(number, row)) for row in A / size]))[0]))
        trial.value("spectral_radius", radius * number(size), 1e-12, number(size) * 1e-30)
    if x.any():
        trial.value("stretch", norm(A @ x, p) / norm(x, p), 1e-7)
    if p in (1, 2, math.inf):
        trial.value("matrix_norm", norm(A, p))
        trial.smooth("matrix_norm")
        return
    size = abs(A).max() or Fraction(1)
    V = np.random.default_rng(rng.getrandbits(32)).standard_normal((n, 500))
    seen = number(size) * (np.linalg.norm((A / size).astype(float) @ V, p, 0) / np.linalg.norm(V, p, 0)).max()
    trial.bound("matrix_norm_upper", seen, 1e-14)
    trial.verdict(not trial.is_proven("matrix_norm") or values["matrix_norm"] >= seen * (1 - 1e-9), "Not the largest")


def products(rng, trial):
    m, p, n = (rng.randint(1, 4) for _ in "mpn")
    A, B = matrix(rng, m, p), whole(rng, p, n, most=1)
    values = trial.compute("products", A=typed(A), B=typed(B), view=rng.choice(["columns", "blocks", "strassen"]))
    C = [[Fraction(str(entry)) for entry in row] for row in values["product"]]
    trial.verdict((A @ B).tolist() == C, "The wrong product")
    trial.verdict(not says(trial, "are dependent") or rank(A) < p, "The columns are independent")


KINDS = [elimination, cholesky, conditioning, solvability, elimination, substitution, tridiagonal, norms] * 2 + [
    products,
    guessed,
    chopped,
    gauss_jordan,
    gauss_jordan,
]
