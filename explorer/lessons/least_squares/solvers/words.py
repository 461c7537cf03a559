"""What the lesson on three solvers says."""

from collections.abc import Collection

from explorer.lessons.least_squares.problem import SOLVER_TITLES
from explorer.lessons.least_squares.rank_and_condition import FIFTY_DIGITS
from explorer.lessons.least_squares.solvers.study import Noise, Study
from explorer.lessons.lost_digits import fewest_digits
from explorer.lessons.stepped_matrix import subscript
from explorer.model.marks import series
from explorer.model.numerals import counted, decimal, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import exact, to_floats
from explorer.numerics.arrays import Floats
from explorer.numerics.proof.claim import Claim

MOST_DIGITS = 16
_ROUGH = "The smallest singular value is near the size of the rounding errors, or below it."
_REFINED = "It is measured from a solution that was refined until 24 digits settled."
_NAMES = {"normal": "the normal equations", "qr": "QR", "svd": "the SVD"}


def accuracy_sentence(study: Study, hidden: Collection[str]) -> str:
    condition, (normal, qr, _) = study.condition, study.errors.values()
    sign, digits = ("≈", 1) if study.is_condition_rough else ("=", 3)
    start = "Here" if condition is None else f"With $κ$ {sign} {show(condition, digits)},"
    if study.truth is None:
        return "The exact solution is out of reach, so the errors of the solvers cannot be measured."
    if study.arithmetic.is_exact and qr is not None:
        who = "QR and the SVD" if normal is None else "all three solvers"
        return f"Without rounding, {who} give the exact solution, whatever $κ$ is."
    if not any(study.truth):
        return "$b$ is orthogonal to the range of $A$, so $x$ = 0 has no digits to keep. The errors shown are absolute."
    most = study.arithmetic.digits if study.equations else min(study.arithmetic.digits, MOST_DIGITS)
    counts = [
        None if solved.x is None else fewest_digits(solved.x, study.truth, most) for solved in study.answers.values()
    ]
    first = "fail" if counts[0] is None else f"keep {counted(counts[0], 'digit')}"
    second = "fails" if counts[1] is None else f"keeps {counted(counts[1], 'digit')}"
    third = "fails" if counts[2] is None else f"keeps {counts[2]}"
    if secret := [title for title in SOLVER_TITLES.values() if title in hidden]:
        told = "how many digits are kept?" if SOLVER_TITLES["normal"] in secret else f"the normal equations {first}."
        return f"{start} {told} Click {' and '.join(secret)} in the legend to compare."
    return f"{start} the normal equations {first}. QR {second}, the SVD {third}."


def cholesky_sentence(study: Study, j: int) -> str:
    if not study.pivots:
        return f"$A^TA$ cannot be formed in {study.arithmetic.title}."
    if j < 0:
        return "Each step takes the square root of a pivot, so every pivot must come out positive."
    pivot, floor = study.pivots[j], study.pivot_floors[j]
    start = f"Step {j + 1} finds $r{subscript(j, j)}^2$ {equal_to(pivot, text=decimal(pivot, 2))}"
    if not pivot > 0:
        without = f" Without rounding it is {decimal(study.equations.pivots[j], 2)}." if study.equations else ""
        return f"{start}, so Cholesky stops.{without}"
    if study.arithmetic.is_exact:
        return f"{start}."
    true = study.equations.pivots[j] if study.equations else None
    if true is not None and abs(exact(pivot) - true) > true / 2:
        return f"{start}. Without rounding it is {decimal(true, 2)}, so it is positive only by luck."
    if to_floats(pivot) < 10 * floor:
        return f"{start}. That is hardly more than the rounding of $A^TA$, which is {show(floor, 1)}."
    return f"{start}, well above the rounding of $A^TA$, which is {show(floor, 1)}."


def projection_sentence(height: float, yours: float, rank: int) -> str:
    nearest = f"The nearest point $Ax$ is {show(height, 4)} from $b$, at a right angle."
    start = nearest if height else "$b$ lies in the range of $A$, to within rounding."
    return start + (f" Your $Az$ is {show(yours, 4)} from $b$." if rank else " The range is just the origin.")


def projection_question(yours: float, rank: int) -> str:
    return "Which point $Az$ of the range is nearest to $b$?" + f" Yours is {show(yours, 4)} away." * (rank > 0)


def noise_sentence(noise: Noise, sigma: Floats, level: float) -> str:
    if not (len(sigma) and noise.size):
        return "The noise is a share of each entry of $b$, and here none of it reaches $x$."
    i = int((noise.shares / sigma).argmax()) + 1
    start = f"Noise of size {show(level * noise.size, 2)} in $b$ moves $x$ by {show(level * noise.growth, 2)}."
    return f"{start} The largest part is along $v_{{{i}}}$, divided by $σ_{{{i}}}$ {equal_to(sigma[i - 1], 2)}."


def values(study: Study, has_errors: bool, hidden: Collection[str]) -> list[Value]:
    condition, normal = study.condition, study.answers["normal"]
    squared = None if condition is None else condition * condition
    is_wide, beyond = len(study.A) < study.A.shape[1], None if condition else "over 10¹³"
    is_rough = study.is_condition_rough

    def kappa(name: str, label: str | None, value: float | None, text: str | None = None) -> Value:
        claim = Claim(value, reason=_ROUGH) if is_rough and value else None
        return Value(name, label, value, digits=1 if is_rough else 3, text=text, claim=claim)

    def measured(value: object) -> Claim:
        return Claim.exactly(value) if study.is_rational else Claim(value, reason=source)

    source = FIFTY_DIGITS if study.equations else _REFINED
    values = [
        kappa("condition", "$κ_2(A)$", condition, beyond),
        kappa("condition_normal", "$κ_2(A^TA)$" if has_errors else None, float("inf") if is_wide else squared),
    ]
    for k, (name, solved) in enumerate(study.answers.items()):
        label = f"Error, {SOLVER_TITLES[name].replace('Normal equations', 'normal')}" if has_errors else None
        text = "?" if SOLVER_TITLES[name] in hidden else "fails" if solved.x is None else None
        x = study.reported(solved.x) if study.arithmetic.is_exact else solved.x
        error = study.errors[name]
        values += [
            Value(
                f"error_{name}", label, error, series(k), digits=2, text=text, claim=None if text else measured(error)
            ),
            Value(f"x_{name}", None, x),
        ]
    truth, sigma = study.reported(study.truth), study.svd[1]
    rank = study.exact_rank or Claim(study.visible_rank)
    lost = Claim(sigma, reason=_ROUGH) if 0 < study.visible_rank < len(sigma) else None
    return [
        *values,
        Value("x_exact", None, truth, claim=Claim(truth, study.is_rational, source * (not study.is_rational))),
        Value("singular_values", None, sigma, claim=lost),
        Value.of("rank", None, rank),
        Value.of("exact_rank", None, rank),
        Value("breakdown_step", None, normal.rank + 1 if normal.status == "breakdown" else None),
    ]


def notices(study: Study, has_errors: bool) -> list[Notice]:
    if has_errors:
        return _rounding_notices(study)
    if study.is_drawable:
        return _picture_notices(study)
    instead = Notice("info", "$A$ or $b$ is too large or too small to draw, so the errors are shown.")
    return [*_rounding_notices(study), instead]


def _rounding_notices(study: Study) -> list[Notice]:
    answers, n, title = study.answers, study.A.shape[1], study.arithmetic.title
    rank, normal, notices = study.true_rank, study.answers["normal"], []
    if normal.status == "too-long":
        return [Notice("error", "The exact fractions would be too long. Choose double or a number of digits.")]
    if rank is None and len(study.A) < n:
        notices.append(Notice("warning", "$A$ has more columns than rows, so $A^TA$ is singular."))
    elif rank is not None and rank < n:
        is_sure = len(study.A) < n or bool((claim := study.exact_rank) and claim.is_proven)
        dependent = f"The columns {'are' if is_sure else 'appear'} dependent (rank {rank} of {n}), "
        dependent += "so $A^TA$ is singular." if is_sure else "and $A^TA$ singular."
        measure = "" if study.truth is None else " Errors are measured from the shortest solution."
        notices.append(Notice("warning", dependent + measure))
    elif normal.status == "breakdown":
        lost = f"Cholesky breaks down at step {normal.rank + 1}: in {title}, $A^TA$ is not positive definite."
        notices.append(Notice("warning", lost))
    if overflowed := [_NAMES[name] for name, solved in answers.items() if solved.status == "overflow"]:
        notices.append(Notice("error", f"In {title} the numbers overflow in {' and '.join(overflowed)}."))
    expected = min(study.A.shape) if rank is None else rank
    if found := [
        f"{_NAMES[k]} finds rank {answers[k].rank}"
        for k in ("qr", "svd")
        if answers[k].x is not None and answers[k].rank != expected
    ]:
        truly = "" if rank is None else f", not {rank}"
        notices.append(Notice("info", f"After rounding, {' and '.join(found)}{truly}."))
    elif study.misfit * (study.condition or 0) > 100 and rank == n and not study.arithmetic.is_exact:
        large = r"The residual $ρ = \|r\|/(\|A\|\|x\|)$ is not small, so the error of any solver can reach $κ^2ερ$."
        notices.append(Notice("info", large))
    return notices


def _picture_notices(study: Study) -> list[Notice]:
    rank = min(study.A.shape) if study.true_rank is None else study.true_rank
    if study.visible_rank >= rank:
        return []
    return [
        Notice("info", f"Singular values lost in rounding count as zero here, which leaves rank {study.visible_rank}.")
    ]
