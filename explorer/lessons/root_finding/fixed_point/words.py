"""What to say about each step of an iteration, and about its end."""

from explorer.lessons.root_finding.fixed_point.study import Study
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.numerals import correct_digits, counted, decimal, show
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.proof.claim import Claim
from explorer.numerics.root_finding.iteration import Ending

FORMULA = r"x_{k+1} = g(x_k), \quad |x_k - x_*| \le \frac{L}{1 - L}\,|x_k - x_{k-1}|"
ITERATES = "iterates"


def digits(found: Study) -> int:
    return min(found.arithmetic.digits, 11)


def sentence(found: Study, k: int) -> str:
    point = f"$x_{{{k}}}$ {equal_to(found.points[k], min(digits(found), 7))}"
    if k == len(found.x) - 1:
        return f"{_verdict(found, k, point)} {_cause(found)}".strip()
    if not k:
        return f"Start at {point}. Go to the graph of $g$, then across to the diagonal, and repeat."
    factor = found.errors[k] / found.errors[k - 1]
    change = f" The error is multiplied by about {show(factor, 3)}." * bool(0 < factor < 1e300)
    return f"Step {k}: $g(x_{{{k - 1}}})$ gives {point}.{change}"


def _verdict(found: Study, k: int, point: str) -> str:
    run, steps = found.known.run, counted(k, "step")
    return {
        Ending.NO_VALUE: f"Undefined: $g$ has no real value at {point}.",
        Ending.POLE: f"Undefined: $g$ has a pole at {point}.",
        Ending.OVERFLOW: f"Undefined: {found.arithmetic.title} gives $g$ no finite value at {point}.",
        Ending.RUNAWAY: f"Diverged: the iterates run away, to {point}.",
        Ending.CYCLE: f"A cycle: the same {found.period} points return for ever.",
        Ending.OUT_OF_STEPS: f"After {steps}, {point} has not settled.",
    }.get(run.ending) or (
        f"Stuck at {point}: the iterates stop moving, but no fixed point could be confirmed there."
        if run.root is None
        else f"Converged in {steps} to {show(run.root, digits(found))}."
    )


def _cause(found: Study) -> str:
    rate = found.target.rate
    if rate.value is None or not rate.value >= 0:
        return ""
    low, high = rate.enclosure or (rate.value - 1e-9, rate.value + 1e-9)
    slope = f"At the fixed point {show(found.target.claim.value, 5)}, $|g'|$ is {in_words(rate, 4)}"
    if low <= 1 <= high:
        return f"{slope}, which decides nothing."
    verb = "attract" if high < 1 else "repel"
    return f"{slope}, so it {verb + 's' if rate.is_proven or found.target.reach.is_proven else 'appears to ' + verb}."


def values(found: Study, k: int) -> list[Value]:
    run, target = found.known.run, found.target
    text = "none found" if run.root is None else decimal(run.root, digits(found))
    correct = None if run.root is None or target.x is None else correct_digits(run.root, target.x, digits(found))
    role = Role.ERROR if run.root is None else Role.RIVAL
    outcome = [
        Value("status", "Status", run.status, role, text=run.status.replace("-", " ")),
        Value("root", "Limit", run.root, Role.APPROXIMATION, text=text, correct=correct),
        Value.of("error", "Error", found.known.error, Role.ERROR, 3),
        Value.of("bound", "A posteriori bound", found.bound, digits=3),
    ]
    return [
        *(value.known_from().giving_away(ITERATES) for value in outcome),
        Value("iterations", "Steps", len(found.x) - 1, gives_away=ITERATES).so_far(k),
        Value.of("rate", "Rate $|g'(x_*)|$", target.rate, digits=4),
        Value.of("L", "$L$ of the bounds", found.theorem.L if found.theorem else Claim(None), digits=4),
        Value.of("fixed_point", None, target.claim),
        Value.of("interval", None, target.interval),
        Value("aitken", None, found.aitken[-1]),
        Value("period", None, found.period or None),
    ]


def notices(found: Study) -> list[Notice]:
    texts = [found.target.rate.reason] * (found.target.x is not None and found.target.rate.value is None)
    if found.theorem and (first := found.theorem.first):
        texts.append(f"The start is outside the safe interval, so the bounds begin at $x_{{{first}}}$.")
    if found.known.run.ending is Ending.ROUNDING:
        texts.append(f"In {found.arithmetic.title}, rounding stops the iterates before they meet the tolerance.")
    return [Notice("info", text, from_step=LAST, gives_away=ITERATES) for text in texts]
