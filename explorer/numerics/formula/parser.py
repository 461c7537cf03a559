"""Reads the whole text of a formula: its head, its letters, its constants and its tree."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from explorer.numerics.errors import InputError
from explorer.numerics.formula import frame, letters, unknowns
from explorer.numerics.formula.doubles import Compiled
from explorer.numerics.formula.expressions import MAX_DEPTH as MAX_DEPTH
from explorer.numerics.formula.expressions import MAX_POLYGAMMA as MAX_POLYGAMMA
from explorer.numerics.formula.lowering import lowered
from explorer.numerics.formula.pieces import Pieces
from explorer.numerics.formula.spelling import INEQUALITY
from explorer.numerics.formula.tokens import Scanner, Token, canonical, spelled
from explorer.numerics.formula.tree import Node, in_order, steps_of

_HAS_PIECES = re.compile(rf"{INEQUALITY}|==|(?<![A-Za-z])(?:if|on|in)(?![A-Za-z])|\{{[^{{}}]*:")
_EARLY_CONSTANT = re.compile(r"\s*(\w{1,30})\s*=[^;(\[{]*;\s*\w")
_LONE_NAME = frozenset("tθzusrλ")
"""Before an equals sign and nothing but constants, these are still unknowns."""
_SAMPLES = np.array([-2.3, -0.61, 0.17, 0.83, 1.9, 7.7])


class Constant(NamedTuple):
    definition: frame.Definition
    value: float


class Reading(NamedTuple):
    tree: Node
    """In x, with the constants put in."""
    written: Node
    """With the user's own letters and notation. It is only for printing."""
    notices: tuple[str, ...] = ()
    variable: str = "x"
    constants: tuple[Constant, ...] = ()
    second: str = ""
    """The letter of y, in a formula of two unknowns."""


def parse(text: str) -> tuple[Node, tuple[str, ...]]:
    """The tree, and notices on how ambiguous parts were read."""
    reading = read(text)
    return reading.tree, reading.notices


def read(typed: str) -> Reading:
    return _read_whole(typed, spelled(typed), _read)


def read_in_two(typed: str) -> Reading:
    """A formula or an equation in two unknowns, which are x and y in its tree."""
    return _read_whole(typed, unknowns.without_indexing(spelled(typed)), _read_in_two)


def _read_whole(typed: str, text: str, read_body: Callable[..., Reading]) -> Reading:
    stop, definitions = frame.definitions(text)
    if (early := _EARLY_CONSTANT.match(text, 0, stop)) and not _HAS_PIECES.search(text, 0, stop):
        message = f"Put the constant after the formula, as in “… where {early[1]} = 1”."
        raise InputError(message, position=early.start(1))
    scanner = Scanner(typed, text, [canonical(definition.name) for definition in definitions])
    if not _HAS_PIECES.search(text, 0, stop):
        return read_body(scanner, stop, definitions, commas_part=False)
    try:
        return read_body(scanner, stop, definitions, commas_part=True)
    except InputError:
        with suppress(InputError):
            return read_body(scanner, stop, definitions, commas_part=False)
        raise


def _read(scanner: Scanner, stop: int, definitions: list[frame.Definition], *, commas_part: bool) -> Reading:
    declared, text = scanner.declared, scanner.whole
    start, variable = frame.head(text[:stop], declared)
    tokens, notices = scanner.scan(start, stop, commas_part=commas_part)
    if tokens[0].kind == "end":
        raise InputError("Type a formula, such as x^2 - 2.", position=stop)
    if start and not variable and text[:start].strip(" :=") in letters.free_names(tokens, declared):
        tokens, notices = scanner.scan(0, stop, commas_part=commas_part)  # y = cos y is an equation.
    elif not start:
        tokens = _without_name(tokens, scanner, notices)
    tokens, differential = letters.without_differential(tokens, declared)
    variable = variable or differential or letters.variable_of(tokens, declared)
    variable = "x" if variable == "X" else variable
    tokens = letters.resolved(tokens, variable, declared, notices)
    letters.require_values(tokens, declared, scanner.typed, text, definitions[-1].stop if definitions else None)
    if "x" in declared and variable == "x":
        place = definitions[list(declared).index("x")].position
        raise InputError("Remove this value of x: a formula needs a variable.", position=place)
    written = _without_identity(_tree(tokens, notices, variable))
    trees, constants = _constants(scanner, definitions, tokens, notices)
    tree = _finite(lowered(written, trees), tokens)
    return Reading(tree, written, tuple(dict.fromkeys(notices)), variable, constants)


def _read_in_two(scanner: Scanner, stop: int, definitions: list[frame.Definition], *, commas_part: bool) -> Reading:
    declared = scanner.declared
    start, named = unknowns.head(scanner.whole[:stop], declared)
    tokens, notices = scanner.scan(start, stop, commas_part=commas_part)
    if tokens[0].kind == "end":
        raise InputError("Type an equation, such as x^2 + y^2 = 4.", position=stop)
    pair = named or unknowns.pair_of(tokens, declared)
    for definition in definitions:
        if canonical(definition.name) in pair:
            message = f"{definition.name} is an unknown: type each equation in a field of its own."
            raise InputError(message, position=definition.position)
    tokens = letters.resolved(unknowns.marked(tokens, pair, declared), None, declared, notices)
    letters.require_values(
        tokens, declared, scanner.typed, scanner.whole, definitions[-1].stop if definitions else None
    )
    written = unknowns.as_names(_tree(tokens, notices, pair[0]))
    trees, constants = _constants(scanner, definitions, tokens, notices)
    tree = _finite(lowered(written, trees | {pair[0]: Node("x"), pair[1]: Node("y")}), tokens)
    return Reading(tree, written, tuple(dict.fromkeys(notices)), pair[0], constants, pair[1])


def _tree(tokens: list[Token], notices: list[str], variable: str) -> Node:
    parser = Pieces(tokens, notices, Node("x", decimal=variable))
    try:
        return parser.whole()
    except RecursionError:
        raise parser.too_deep() from None


def _finite(tree: Node, tokens: list[Token]) -> Node:
    places = [token.position for token in tokens if token.kind == "inf"]
    if places and any(node.operator == "inf" for node, _ in in_order(tree)):
        raise InputError("Use a finite number here: ∞ can only end an interval.", position=places[0])
    return tree


def _without_name(tokens: list[Token], scanner: Scanner, notices: list[str]) -> list[Token]:
    """In s = t², a letter that has no value and stands nowhere else names the formula."""
    if [token.kind for token in tokens[:2]] != ["name", "="]:
        return tokens
    name, others = letters.free_names(tokens[:1], scanner.declared), letters.free_names(tokens[2:], scanner.declared)
    names_constant = bool(scanner.declared) and _LONE_NAME.isdisjoint(name)
    if not name or not (others or names_constant) or name[0] in (*others, "x"):
        return tokens
    notices.append(f"{name[0]} was read as the name of the formula. For an equation, add: where {name[0]} = 1")
    return tokens[2:]


def _without_identity(written: Node) -> Node:
    """sinh(x) = (e^x − e^−x)/2 says what sinh is, and asks for no root."""
    if written.operator != "=" or [u.operator for u in written.operands[0].operands] != ["x"]:
        return written
    if any(node.operator in ("name", "inf") for node, _ in in_order(written)):
        return written
    with np.errstate(all="ignore"):
        left, right = (Compiled(steps_of(lowered(side, {}))).values(_SAMPLES)[-1] for side in written.operands)
        is_same = np.isclose(left, right, rtol=1e-12, atol=0) | np.isnan(left)
    return written.operands[1] if is_same.all() else written


def _constants(
    scanner: Scanner, definitions: list[frame.Definition], body: list[Token], notices: list[str]
) -> tuple[dict[str, Node], tuple[Constant, ...]]:
    trees: dict[str, Node] = {}
    constants, used = [], {canonical(token.text) for token in body if token.kind == "name"}
    definitions = frame.without_units(scanner.typed, definitions, notices)
    for definition in _in_order_of_need(scanner, definitions):
        tokens, own_notices = scanner.scan(definition.start, definition.stop)
        tokens = letters.resolved(tokens, None, scanner.declared, own_notices)
        for token in tokens:
            if token.kind == "name" and canonical(token.text) not in trees:
                message = f"Give {definition.name} a number, or use only constants that have a value without it."
                raise InputError(message, position=token.position)
            used.add(canonical(token.text) if token.kind == "name" else "")
        written = _tree(tokens, own_notices, "x")
        tree = _finite(lowered(written, trees), tokens)
        with np.errstate(all="ignore"):
            value = float(Compiled(steps_of(tree)).values(np.float64(0))[-1])
        if written.operator == "=" or not math.isfinite(value):
            raise InputError(f"Give {definition.name} a finite, real value.", position=definition.start)
        trees[canonical(definition.name)] = tree
        constants.append(Constant(definition, value))
        notices += own_notices
    notices += [f"The formula does not use {d.name}." for d in definitions if canonical(d.name) not in used]
    return trees, tuple(sorted(constants, key=lambda constant: constant.definition.position))


def _in_order_of_need(scanner: Scanner, definitions: list[frame.Definition]) -> list[frame.Definition]:
    """A book may write k = sin(α/2) before it gives α. A ring stays as typed, to be refused."""
    named = {canonical(definition.name): definition for definition in definitions}
    needs = {
        name: [canonical(token.text) for token in scanner.scan(d.start, d.stop)[0] if token.kind == "name"]
        for name, d in named.items()
    }
    try:
        return [named[name] for name in TopologicalSorter(needs).static_order() if name in named]
    except CycleError:
        return definitions
