"""What the lesson says about a product."""

from typing import Any

from explorer.lessons import statements
from explorer.lessons.book_numbers import as_factor, equal_to_numeral, numeral
from explorer.lessons.linear_systems.products.study import FACTORS, SUMS, Study, commutes
from explorer.lessons.stepped_matrix import subscript
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, uncut
from explorer.model import kinds
from explorer.model.markup import plain
from explorer.model.numerals import counted, show
from explorer.model.rounded import is_rounded
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import all_finite
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import products

MOST_TERMS, _LONGEST_DATA = 4, 80
BY_ROWS = r"c_{ij} = \sum_{k=1}^{p} a_{ik} b_{kj}"
BY_COLUMNS = r"c_j = b_{1j} a_1 + \cdots + b_{pj} a_p"
BY_BLOCKS = "C_{ij} = A_{i1} B_{1j} + A_{i2} B_{2j}"
TRANSPOSED = "(AB)^T = B^T A^T"
COST = r"n^{\log_2 7} \text{ against } n^3"


def factor(value: Any) -> str:
    return as_factor(numeral(value, 4))


def dot_product(run: Study, i: int, j: int) -> str:
    terms = [f"{factor(a)}·{factor(b)}" for a, b in zip(run.A[i, :MOST_TERMS], run.B[:, j], strict=False)]
    terms += ["⋯"] * (len(run.B) > MOST_TERMS)
    factors = [*run.A[i, :MOST_TERMS], *run.B[:MOST_TERMS, j]]
    result = numeral(run.product.C[i, j])
    is_exact = not any(is_rounded(numeral(value, 4), value) for value in factors)
    last = "=" if is_exact and not is_rounded(result, run.product.C[i, j]) else "≈"
    return f"$c{subscript(i, j)}$ {'=' if is_exact else '≈'} {' + '.join(terms)} {last} {result}"


def of_entry(product: products.Product, i: int, j: int) -> str:
    C = product.C
    hint = " Click another entry." * (C.size > 1 and max(C.shape) <= LARGEST_IN_NUMBERS)
    return f"$c{subscript(i, j)}$ is row {i + 1} of $A$ times column {j + 1} of $B$: {_work(product, C.size)}.{hint}"


def _work(product: products.Product, shares: int = 1) -> str:
    multiplications = counted(product.multiplications // shares, "multiplication")
    return f"{multiplications} and {counted(product.additions // shares, 'addition')}"


def of_column(run: Study, j: int, k: int) -> str:
    if k < len(run.B) - 1:
        weight = f"$b{subscript(k, j)}$ {equal_to_numeral(run.B[k, j])}"
        return f"Column {k + 1} of $A$ goes into column {j + 1} of $C$ with the weight {weight}."
    weights = f"weights in column {j + 1} of $B$"
    if run.B[:, j].any() and run.A.dtype == object and not run.product.C[:, j].any():
        verb = "are" if run.is_exact else "appear to be"
        return f"The {weights} are not all zero, yet they give 0: the columns of $A$ {verb} dependent."
    return f"Column {j + 1} of $C$ is a combination of the columns of $A$, with the {weights}."


def of_block(run: Study, i: int, j: int) -> str:
    rule = f"$C{subscript(i, j)}$ is block row {i + 1} of $A$ times block column {j + 1} of $B$"
    return f"Blocks multiply like numbers: {rule}." + " Drag the cuts." * (max(run.sizes) > 2)


def of_transpose(C: Array, i: int, j: int) -> str:
    entries = f"Entry ({i + 1}, {j + 1}) of $AB$ and entry ({j + 1}, {i + 1}) of $B^TA^T$"
    return f"{entries} are the same dot product, {numeral(C[i, j])}."


def of_wrong_order(run: Study) -> str:
    m, p, n = run.sizes
    if m != n:
        return "$A^TB^T$ does not even exist."
    if m != p:
        return f"$A^TB^T$ has another size, {p}×{p}."
    if not run.is_exact:
        return ""
    return "Here $AB = BA$, so $A^TB^T$ is the same too." if commutes(run) else "$A^TB^T$ is another matrix."


def of_strassen(product: products.Product, usual: products.Product, k: int) -> str:
    if k < len(FACTORS):
        return f"Product {k + 1} of 7: the lit blocks are added or subtracted first, and then multiplied only once."
    if (block := list(SUMS)[k - len(FACTORS)]) != "22":
        return f"Block $C_{{{block}}}$ needs no further multiplication: it is a sum of the products."
    usual_work = f"{show(usual.multiplications)} and {show(usual.additions)}"
    return f"Seven block products took {_work(product)}; the usual way takes {usual_work}."


def strassen_formulas() -> list[str]:
    made = [f"M_{i + 1} = {_bracketed('A', left)}{_bracketed('B', right)}" for i, (left, right) in enumerate(FACTORS)]
    return made + [f"C_{{{name}}} = {written('M', terms)}" for name, terms in SUMS.items()]


def _bracketed(symbol: str, terms: str) -> str:
    return f"({written(symbol, terms)})" if " " in terms else written(symbol, terms)


def written(symbol: str, terms: str) -> str:
    return "".join(f"{term[0] * (term[0] in '+-')}{symbol}_{{{term.lstrip('+-')}}}" for term in terms.split())


def of_cost(n: int, of_multiplications: float, of_flops: float) -> str:
    return (
        f"At $n$ = {n}, Strassen needs {of_multiplications:.0%} of the usual multiplications, and "
        f"{of_flops:.0%} of the flops with the additions."
    )


def statement(run: Study, view: str, leaf: int) -> str:
    if view == "cost":
        return statements.statement("Two $n$×$n$ matrices", f"Strassen's method down to order {leaf}")
    m, p, n = run.sizes
    data = f"{statements.matrix(run.typed_A)}, {statements.matrix(run.typed_B, 'B')}"
    if len(plain(data)) > _LONGEST_DATA:
        data = f"$A$: {m}×{p} matrix, $B$: {p}×{n} matrix"
    ways = {"strassen": "by one level of Strassen's method", "transpose": "and its transpose"}
    return statements.statement(
        data, f"$C = AB$ {ways.get(view, f'by {view}')}", "double precision" * (run.A.dtype != object)
    )


def values(run: Study, view: str, so_far: tuple[int, int] | None) -> list[Value]:
    def count(name: str, now: int | None) -> Value:
        value = Value(name, None if view in ("cost", "transpose") else name.title(), getattr(run.product, name))
        return value.known_from() if now is None else value.so_far(now)

    running = (None,) * 3 if so_far is None else (*so_far, sum(so_far))
    counts = list(map(count, ("multiplications", "additions", "flops"), running))
    return uncut([Value("product", None, run.product.C), *counts], run.typed_A, run.typed_B)


def notices(run: Study, view: str, has_B: bool) -> list[Notice]:
    found = []
    if not all_finite(run.product.C):
        found.append(Notice("warning", "The product overflows in double precision; scale $A$ or $B$ down."))
    elif run.A.dtype != object:
        found.append(Notice("info", "A product this large is computed in double precision, not exactly."))
    elif not run.is_exact:
        found.append(Notice("info", "Irrational entries are cut to 50 digits, so a zero may show as a tiny number."))
    if view == "strassen" and any(size % 2 for size in run.sizes):
        found.append(Notice("info", "Odd sizes are padded with zeros, and the work on those is counted too."))
    if not has_B:
        B = "$A^T$" if len(run.A) <= kinds.LARGEST_ORDER else "a column of ones"
        found.append(Notice("info", f"No $B$ is given, so $B$ is {B}."))
    return found
