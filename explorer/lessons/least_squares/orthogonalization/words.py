"""What is said of the four methods, step by step."""

import math

from explorer.lessons.stepped_matrix import subscript
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.least_squares.orthogonalization import GRAM_SCHMIDT, Factors
from explorer.numerics.proof.claim import Claim

TITLES = {"classical": "Classical", "modified": "Modified", "givens": "Givens", "householder": "Householder"}
NAMES = TITLES | {method: f"{TITLES[method]} Gram–Schmidt" for method in GRAM_SCHMIDT}
LOSS = r"$\|Q^TQ - I\|_2$"
FORMULAS = {
    "classical": r"r_{ij} = q_i^T \lit{a_j}, \quad v \leftarrow v - r_{ij}q_i",
    "modified": r"r_{ij} = q_i^T \lit{v}, \quad v \leftarrow v - r_{ij}q_i",
    "givens": r"G_k \cdots G_1 A = R",
    "householder": r"H_n \cdots H_1 A = R",
}


def sentence(now: Factors, loss: Claim, residual: Claim) -> str:
    if now.is_finished:
        if loss.value is None or residual.value is None:
            return "A number overflows in this arithmetic. Scale $A$ down."
        angles = "$Q^TQ$ gives $I$" if _is_zero(loss) else f"$Q^TQ$ misses $I$ by {in_words(loss, 2)}"
        fit = "gives $A$ back" if _is_zero(residual) else f"misses $A$ by {in_words(residual, 2)} of its norm"
        return f"{angles}, while $QR$ {fit}."
    if not now.places:
        start = "$Q = A$, and treats one column $v$ at a time" if now.method in GRAM_SCHMIDT else "$Q = I$ and $R = A$"
        return f"{NAMES[now.method]} starts from {start}."
    i, j = now.places[-1]
    q, r = f"q{subscript(i)}", f"$r{subscript(min(i, j), j)}$ {equal_to(now.R[min(i, j), j], 4)}"
    if now.method == "givens":
        return f"A rotation of rows {j + 1} and {i + 1} clears $r{subscript(i, j)}$, and leaves {r}."
    if now.method == "householder":
        return f"A reflection clears column {j + 1} below the diagonal, and leaves {r}."
    if i < j:
        source = f"the given column $a{subscript(j)}$" if now.method == "classical" else "what is left, $v$"
        return f"Column {j + 1} loses its part along ${q}$. That part is measured on {source}: {r}."
    return f"What is left of column {j + 1} has the length {r}" + (f", and is scaled to ${q}$." if now.R[j, j] else ".")


def _is_zero(claim: Claim) -> bool:
    return claim.enclosure is not None and not any(claim.enclosure)


def values(found: Factors, loss: Claim, residual: Claim, condition: Claim, has_roots: bool) -> list[Value]:
    Q, R = (to_floats(M) if has_roots else M for M in (found.Q, found.R))
    results = [Value("Q", None, Q), Value("R", None, R), Value("status", None, found.status)]
    results += [Value.of("orthogonality", LOSS, loss, Role.ERROR, 3)]
    results += [Value.of("residual", r"$\|A - QR\|_2 / \|A\|_2$", residual, Role.ERROR, 2)]
    held = [value.known_from().giving_away(TITLES[found.method]) for value in results]
    return [*held, Value.of("condition", "Condition number $κ$", condition, digits=3)]


def notices(found: Factors, condition: Claim, has_roots: bool) -> list[Notice]:
    said, (m, n) = [Notice("info", "Irrational numbers are kept to 50 digits.")] * has_roots, found.R.shape
    if found.status == "breakdown":
        j = list(found.R.diagonal()).index(0)
        text = f"Nothing is left of column {j + 1}, so $q{subscript(j)}$ stays 0. Try Givens or Householder."
        said.append(Notice("warning", text, from_step=LAST, gives_away=TITLES[found.method]))
    if condition.value == math.inf and not condition.enclosure:
        columns = "The columns" if m == n else f"Columns 1 to {m}"
        said.append(Notice("info", f"{columns} {'are' if condition.is_proven else 'appear to be'} dependent."))
    return said
