"""The pictures of the lesson on IEEE 754: the bits, the neighbours, the expansions and the limits."""

import math
from collections.abc import Sequence
from decimal import Context
from fractions import Fraction
from functools import lru_cache

from explorer.lessons.floating_point.ieee.study import (
    ALL_DIGITS,
    BOXES,
    Stored,
    as_decimal,
    expansion_of,
    limits,
    telling_digits,
    typed,
)
from explorer.lessons.floating_point.ieee.words import SPECIAL_VALUES, TITLES, expansion_words
from explorer.lessons.floating_point.number_text import equals, figures, pretty, stored_text
from explorer.model.digits import Digits, Field, Numeral
from explorer.model.marks import Dots, Handles, Label, Mark, Polygons, Role, Rule, Segments
from explorer.model.markup import shortened
from explorer.model.numerals import correct_digits, counted, decimal, power_of_ten, show
from explorer.model.panels import Axis, Cell, Column, Panel, Plot, Prose, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Layout, below, or_wide
from explorer.numerics.arithmetic import EXACT, IEEE_FORMATS, System, binary_exponent, exact, is_finite, to_float
from explorer.numerics.floating_point.encoding import Word, decode, encode, exponent_bits, width
from explorer.numerics.floating_point.members import gap_at, overflow_edge
from explorer.numerics.number import Number


def neighbours_view(found: Stored) -> Layout:
    x, word = found.x, found.word
    lower = kinds_table(word) if word.kind == "nan" else neighbours_panel(x, word, found.centre)
    return _below_bits(word, [stored_panel(x, word), lower], (40, 18, 42), (33, 20, 47))


def expansion_view(found: Stored) -> Layout:
    bases = found.base, 2 if found.base == 10 else 10
    return _below_bits(found.word, [expansion_panel(found.x, base) for base in bases], (40, 30, 30), (34, 33, 33))


def limits_view(found: Stored) -> Layout:
    return _below_bits(found.word, [limits_table(found.word)], (40, 60), (30, 70))


def operations_view(found: Stored) -> Layout:
    return _below_bits(found.word, [operations_table(found)], (40, 60), (30, 70))


def operations_table(found: Stored) -> Table:
    def row(name: str, word: Word, role: Role | None) -> list[Cell]:
        value = decode(word)
        text = stored_text(value, telling_digits(word.system))
        return [Cell(name, role=role), Cell(EXACT.number(value), text=text, role=role), Cell(word.hex, role=role)]

    rows = [
        row(shortened(pretty(result.tree), 32), result.word, Role.RIVAL if result is found.run[-1] else None)
        for result in found.run
    ]
    rows.append(row("$x$, rounded once", found.word, Role.APPROXIMATION))
    columns = [Column(title, align="left") for title in ("Number or operation", "Stored", "Hex")]
    title = "The bits above are those of $x$, rounded once" if found.run else "Type an expression, such as 0.1 + 0.2"
    return Table("operations", columns, rows, title=title)


def _below_bits(word: Word, panels: Sequence[Panel], shares: tuple[int, ...], wide: tuple[int, ...]) -> Layout:
    """A slide is wide enough for the bits to need fewer rows."""
    bits = bits_panel(word)
    return or_wide(below(bits, *panels, weights=shares), below(bits, *panels, weights=wide))


def go_to(word: Word) -> Changes:
    return {"x": typed(word), "hex": word.hex if word.kind == "nan" else None}


def actions(word: Word) -> list[Action]:
    steps = {"← Previous": word.neighbour(-1), "Next →": word.neighbour(1)}
    return [
        *(Action(label, go_to(other or word)) for label, other in steps.items()),
        *(Action(label, dict(changes), on=other == word) for label, other, changes in _landmarks(word.system)),
    ]


@lru_cache(maxsize=8)
def _landmarks(system: System) -> list[tuple[str, Word, Changes]]:
    special = {"0": 0.0, "−0": -0.0, "Smallest": system.smallest, "1": 1, "Largest": system.xmax, "∞": math.inf}
    places = {label: encode(value, system) for label, value in (special | {"NaN": math.nan}).items()}
    return [(label, word, go_to(word)) for label, word in places.items()]


def bits_panel(word: Word) -> Digits:
    system, (sign, biased, fraction), kind = word.system, word.fields, word.kind
    length = exponent_bits(system)
    if kind in ("infinite", "nan"):
        exponent, mantissa = "all ones", "not zero: NaN" if fraction else "zero: ∞"
    else:
        exponent = (
            f"$e = {biased} - {system.emax} = {biased - system.emax}$" if biased else f"zero: $e = {system.emin}$"
        )
        value = bool(biased) + Fraction(fraction, 2 ** (system.digits - 1))
        worth = equals(value, max(telling_digits(system), 11))
        mantissa = rf"$({int(biased > 0)}.d_1 \ldots d_{{{system.digits - 1}}})_2$ {worth}"

    def reading(k: int) -> str:
        if k == 0:
            return "sign bit"
        return (
            f"exponent bit, worth {2 ** (length - k)}" if k <= length else f"mantissa bit, worth $2^{{{length - k}}}$"
        )

    fields = [
        Field("sign −" if sign else "sign +", str(sign)),
        Field("exponent", f"{biased:0{length}b}", Role.THIRD, meaning=exponent),
        Field("mantissa", f"{fraction:0{system.digits - 1}b}", Role.APPROXIMATION, meaning=mantissa),
    ]
    return Digits(fields, click=lambda k: go_to(word.flipped(k)), reading=reading, may_break=True)


def stored_panel(x: Number, word: Word) -> Numeral | Prose:
    """Every digit of the stored value, in groups of five if they are many."""
    value = decode(word)
    if not value.mantissa:
        return Prose(SPECIAL_VALUES[word.kind], title=f"The stored value is {stored_text(value, 1)}")
    number = as_decimal(abs(exact(value)))
    exponent = 0 if -5 <= number.adjusted() < 16 else number.adjusted()
    whole, _, rest = f"{number.scaleb(-exponent, ALL_DIGITS):f}".partition(".")
    groups = [rest[k : k + 5] for k in range(0, len(rest), 5)] if len(rest) > 10 else [rest]
    text, count = f"{whole}.{' '.join(groups)}".rstrip("."), len((whole + rest).lstrip("0"))
    title = "The stored value, exactly"
    if len(rest) > 60:
        title += f": {len(number.as_tuple().digits)} digits, times {power_of_ten(exponent)}"
    elif exponent:
        text += f" × {power_of_ten(exponent)}"
    given = "".join(map(str, as_decimal(x.exact).as_tuple().digits)).ljust(count, "0")
    shared = next((k for k, digit in enumerate((whole + rest).lstrip("0")) if digit != given[k]), count)
    if (correct := max(correct_digits(value, x.exact, count), shared)) < count:
        title += f"; it agrees with $x$ to {counted(correct, 'digit')}"
    return Numeral("−" * (value < 0) + text, correct, title=title)


def neighbours_panel(x: Number, word: Word, centre: Word) -> Plot:
    """The numbers round `centre`, in units of its last place, so that doubles can draw them."""
    system, digits = word.system, telling_digits(word.system)
    if centre.kind == "infinite":
        centre = encode(system.xmax * (-1) ** centre.fields[0], system)
    origin = exact(decode(centre))
    unit = gap_at(system, origin)
    near = [other for k in range(-5, 6) if (other := centre.neighbour(k)) and other.kind != "infinite"]
    places = {other.rank: float((exact(decode(other)) - origin) / unit) for other in near}
    marks: list[Mark] = [
        Rule(y=[0, 1]),
        Segments(list(places.values()), -0.15, list(places.values()), 0.15, Role.EXACT),
    ]
    for other in sorted(near, key=lambda other: abs(other.rank - word.rank)):
        if abs(other.rank - word.rank) <= 1 + (word.kind == "infinite"):
            role = Role.APPROXIMATION if other.rank == word.rank else Role.EXACT
            marks.append(Label(places[other.rank], -0.1, stored_text(decode(other), digits), role, side="below"))

    def move(i: int, t: float, y: float) -> Changes:
        value = origin + Fraction(str(t)) * unit
        return {"x": str(Context(digits + 2).divide(value.numerator, value.denominator)), "centre": centre.rank}

    place = to_float((x.exact - origin) / unit) if is_finite(x) else float(x)
    place = min(max(place, -1.6), 1.6)
    if word.rank in places:
        here = places[word.rank]
        ends = [(here + places.get(word.rank + k, here + k)) / 2 for k in (-1, 1)]
        marks += [
            Polygons([ends[0], here, ends[1]], [1, 0, 1], faint=True),
            Segments(place, 1, here, 0.14, arrows=True),
            Dots([here], [0]),
        ]
    else:
        edge = float((overflow_edge(system) - abs(origin)) / unit) * (1 if origin > 0 else -1)
        marks.append(Rule(x=[edge], line="dashed", text="overflow"))
    marks.append(Handles("x", [place], [1], move, Role.EXACT, axis="x", reading=lambda i: stored_text(x, digits + 2)))
    power = binary_exponent(unit)
    return Plot(
        marks,
        Axis(f"distance from {decimal(origin, digits)}, in units of $2^{{{power}}}$", (-1.6, 1.6)),
        Axis("rounding", (-0.75, 1.3), ticks={0: "stored", 1: "$x$"}),
        title="Its neighbours",
    )


def expansion_panel(x: Number, base: int) -> Digits:
    found = expansion_of(x, base)
    digits, period = figures(found.digits), found.period or 0
    start = len(digits) - period
    block = digits[start:BOXES]
    again = (digits[start:] * BOXES)[: max(min(BOXES - len(digits), max(2 * period, 6)), 0)]
    parts = [
        ("$d_0$", digits[0], Role.EXACT),
        ("once" * bool(period), digits[1 : min(start, BOXES)], Role.EXACT),
        ("repeats", block, Role.APPROXIMATION),
        ("", again, Role.GUIDE),
    ]
    parts = [part for part in parts if part[1]]
    goes_on = found.period != 0 or len(digits) > BOXES
    tail = "… " * goes_on + rf"$\times\,{base}^{{{found.exponent}}}$"
    fields = [
        Field(name, text, role, after=tail if k == len(parts) - 1 else "." * (k == 0))
        for k, (name, text, role) in enumerate(parts)
    ]
    return Digits(fields, title=f"In base {base}, {'$|x|$' if x.exact < 0 else '$x$'} {expansion_words(x, base)}")


def kinds_table(word: Word) -> Table:
    """What the exponents that are set aside stand for."""
    system = word.system
    kinds = {
        "Zero": ("all zeros", "zero", 0.0),
        "Subnormal": ("all zeros", "not zero", system.smallest),
        "Normal": ("any other", "any", 1),
        "Infinity": ("all ones", "zero", math.inf),
        "NaN": ("all ones", "not zero", math.nan),
    }
    examples = [encode(value, system) for *_, value in kinds.values()]
    return Table(
        "kinds",
        [Column(title, align="left") for title in ("Click a kind", "Exponent", "Mantissa")],
        [[name, exponent, mantissa] for name, (exponent, mantissa, _) in kinds.items()],
        current=[example.kind for example in examples].index(word.kind),
        pick=lambda i: go_to(examples[i]),
    )


def limits_table(word: Word) -> Table:
    def cell(name: str, limit: Word) -> Cell:
        lit = Role.APPROXIMATION if limit == word else None
        role = Role.APPROXIMATION if limit.system == word.system else None
        value = exact(decode(limit))
        return Cell(value, text=decimal(value, 5), role=role, lit=lit, click={"format": name, **go_to(limit)})

    systems = IEEE_FORMATS.values()
    rows: list[Sequence[str | Cell]] = [
        ["Bits", *(f"1 + {exponent_bits(s)} + {s.digits - 1} = {width(s)}" for s in systems)],
        ["Exponents", *(f"{show(s.emin)} … {s.emax}" for s in systems)],
    ]
    for title in limits(word.system):
        rows.append([title, *(cell(name, limits(s)[title]) for name, s in IEEE_FORMATS.items())])
    columns = [Column("Click a number", align="left")]
    columns += [
        Column(TITLES[name], optional=name == "bfloat16" and s != word.system) for name, s in IEEE_FORMATS.items()
    ]
    return Table("limits", columns, rows, essential=True)
