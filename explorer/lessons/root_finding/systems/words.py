"""What is said about a run."""

import math

from explorer.lessons import statements
from explorer.lessons.root_finding.systems.study import OTHER, Study
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.number import Number

ITERATES = "iterates"
TITLES = {"newton": "Newton", "broyden": "Broyden"}
FORMULAS = {
    "newton": r"z_{k+1} = z_k - \lit{J(z_k)^{-1} F(z_k)}",
    "broyden": r"z_{k+1} = z_k - \lit{B_k^{-1} F(z_k)}",
}
_FAILURES = {
    "singular": "At {z} the matrix is singular in double precision: there are no two lines that cross.",
    "undefined": "At {z} an equation or a derivative has no finite value, so the run ends.",
    "cycle": "The iterates appear to repeat every {period} steps, and reach no root.",
    "stalled": "At {z} the step is lost in rounding, but no root is found there.",
    "diverged": "The iterates appear to run away: they have reached {z}.",
    "max-iterations": "No root is reached in {steps}; the last iterate is {z}.",
}


def statement(found: Study, x0: Number, y0: Number, tol: Number) -> str:
    equations = ";  ".join(statements.formula(it, after=" = 0") for it in (found.system.f, found.system.g))
    method = f"{TITLES[found.method]}’s method from ({statements.number(x0)}, {statements.number(y0)})"
    return statements.statement(equations, method, f"tolerance {statements.number(tol)}")


def sentence(found: Study, k: int) -> str:
    run, known = found.run, found.known
    z, steps = f"$z_{{{k}}}$ {equal_to(run.iterates[k], 5)}", counted(k, "step")
    if k == 0 < run.iterations:
        return f"A root is where the two zero curves cross. At {z}, $f$ and $g$ are {show(run.residuals[0], 3)}."
    if k < run.iterations:
        planes = "tangent planes" if found.method == "newton" or k == 1 else "updated planes"
        return f"The {planes} of $f$ and $g$ at $z_{{{k - 1}}}$ are zero on two lines, which cross at {z}."
    if not known:
        return _FAILURES[run.status].format(z=z, period=run.period, steps=steps)
    verb = "Converged" if known.true.is_proven else "It appears to have converged"
    return f"{verb} in {steps} to {show(known.true.value, 8)}, with an error of {in_words(known.error, 2)}."


def values(found: Study, k: int) -> list[Value]:
    run, known = found.run, found.known
    first = math.dist(*run.iterates[:2]) if run.iterations else None
    finished = [
        Value("status", "Status", run.status, Role.RIVAL if known else Role.ERROR, text=run.status.replace("-", " ")),
        Value("root", "Root", run.root, Role.APPROXIMATION, digits=5),
        Value.of("true_root", None, known.true) if known else Value("true_root", None, None),
        Value.of("error", "Error", known.error, Role.ERROR, 2) if known else Value("error", "Error", None),
        Value.of("order", "Order", known.order, digits=2) if known else Value("order", "Order", None),
        Value("first_step", None, first),
        Value("roots_differ", None, found.roots_differ),
    ]
    steps = Value("iterations", "Steps", run.iterations).so_far(k)
    return [value.giving_away(ITERATES) for value in (*(it.known_from() for it in finished), steps)]


def notices(found: Study) -> list[Notice]:
    f, g, texts, rival = found.system.f, found.system.g, [], f"{TITLES[OTHER[found.method]]}’s method"
    if found.known and found.known.is_singular:
        texts.append("The Jacobian appears to be singular at this root, so fast convergence is not to be expected.")
    if found.roots_differ or (not found.known and found.rival.root):
        texts.append(f"From the same start, {rival} reaches about {show(found.rival.limit, 4)}.")
    said = [Notice("info", text, from_step=LAST, gives_away=ITERATES) for text in texts]
    if f.unknowns != g.unknowns and not (f.is_constant or g.is_constant):
        first, second = ("$ and $".join(it.unknowns_latex) for it in (f, g))
        said.append(Notice("warning", f"The second equation’s ${second}$ are taken to be the first one’s ${first}$."))
    said += [
        Notice("warning", f"Each equation has its own {name}, and their values differ.")
        for name, value in f.constant_values.items()
        if g.constant_values.get(name, value) != value
    ]
    return said
