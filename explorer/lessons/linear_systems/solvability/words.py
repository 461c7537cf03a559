"""What the lesson says about the solutions of a system."""

from dataclasses import replace

from explorer.lessons.book_numbers import joined, numerals, sign_before
from explorer.lessons.linear_systems.solvability.study import Study
from explorer.lessons.stepped_matrix import subscript
from explorer.model.marks import Role
from explorer.model.numerals import counted
from explorer.model.scene import LAST, Notice, Steps, Value
from explorer.numerics.linear_systems.solvability import Echelon

SPAN, RANK = "span of the columns", "rank"
COLUMNS = "The columns"
COMBINATION = r"x_1 a_1 + \cdots + x_n a_n = b"
RANKS = r"\text{solvable} \;\Leftrightarrow\; \operatorname{rank}(A) = \operatorname{rank}(A \mid b)"


def _column(j: int) -> str:
    return f"$a{subscript(j)}$"


def of_plane(found: Echelon, m: int) -> str:
    x, is_unique = found.x, found.solutions == "one"
    if m == 2:
        span = ("only the origin", "only a line", "the plane")[found.rank]
        start = f"The {'columns span' if found.n > 1 else 'column spans'} {span}, and $b$"
        if x is None:
            return f"{start} is out of reach: no solution."
        ways = "in exactly one way" if is_unique else "is one of infinitely many ways"
        return f"{start} {sign_before(x)} {joined(x, _column)} {ways}."
    if x is None:
        return "No point satisfies all the equations: $b$ is no combination of the two columns."
    others = "the only solution" if is_unique else "one of infinitely many solutions"
    return f"The point {'near ' * (sign_before(x) == '≈')}{numerals(x)} satisfies every equation, and is {others}."


def heading(study: Study) -> str:
    """The answer in a few words, for a figure without its sentence."""
    x, solutions = study.found.x, study.found.solutions
    if not study.weaker.is_proven:
        return COLUMNS
    if x is None:
        return "The columns do not reach $b$"
    return f"$b$ {sign_before(x)} {joined(x, _column, most=3)}" + ", among others" * (solutions != "one")


def of_step(found: Echelon, k: int) -> str:
    rank, n = found.rank, found.n
    if k == 0:
        return "From the left, each column that is no combination of the earlier ones raises the rank."
    if k <= n:
        so_far = sum(j < k for j in found.pivots)
        if k - 1 in found.pivots:
            return f"Column {k} points in a new direction, so the rank rises to {so_far}."
        how = "depends on the earlier columns"
        if found.stages:
            how = f"{sign_before(weights := found.weights(k - 1))} {joined(weights, _column)}"
        return f"{_column(k - 1)} {how}, so the rank stays at {so_far} and $x{subscript(k - 1)}$ is free."
    if found.solutions == "none":
        return f"$b$ raises the rank from {rank} to {rank + 1}, so it is no combination of the columns: no solution."
    if found.solutions == "one":
        return f"$b$ leaves the rank at {rank}, which is the number of unknowns: exactly one solution."
    return f"$b$ leaves the rank at {rank}, and {counted(n - rank, 'unknown')} of {n} can be anything: many solutions."


def hedged(sentence: str, study: Study) -> str:
    return sentence if study.weaker.is_proven else f"It appears that {sentence[0].lower()}{sentence[1:]}"


def term(j: int) -> str:
    return f"$x{subscript(j)}a{subscript(j)}$"


def answers(found: Echelon) -> tuple[str, ...]:
    """The legend entries of the plane that show how b is reached, or why it is not."""
    return (SPAN, *map(term, range(found.n)))


def values(study: Study, steps: Steps | None) -> list[Value]:
    found = study.found
    role = Role.ERROR if found.solutions == "none" else Role.EXACT
    rank = replace(Value.of("rank", "Rank of $A$", study.rank), gives_away=RANK if steps else SPAN)
    if steps and steps.current < found.n:
        so_far = replace(study.rank, value=sum(j < steps.current for j in found.pivots), enclosure=None)
        rank = replace(rank, now=Value.of("rank", "Rank so far", so_far))
    endings = [
        Value.of("augmented_rank", "Rank with $b$", study.joined_rank),
        Value.of("solutions", "Solutions", replace(study.weaker, value=found.solutions), role),
        Value.of("always_solvable", "Solvable for every $b$", replace(study.rank, value=found.rank == len(study.A))),
    ]
    return [
        Value("unknowns", "Unknowns", found.n),
        rank,
        *(replace(value, from_step=LAST, gives_away=RANK if steps else answers(found)) for value in endings),
        Value("x", None, found.x),
        Value("null_space", None, found.null_space if found.stages else None),
    ]


def notices(study: Study) -> list[Notice]:
    rank, seen, said = study.found.rank, study.rank_in_doubles, []
    if seen < rank:
        verb = "give" if study.rank.is_proven else "appear to give"
        text = f"The entries as typed {verb} rank {rank}, but $A$ is within rounding of a matrix of rank {seen}."
        said.append(Notice("warning", text))
    return said
