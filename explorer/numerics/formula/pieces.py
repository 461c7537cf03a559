"""Reads conditions, and functions in pieces, in the ways that books and programs write them."""

from explorer.numerics.errors import InputError
from explorer.numerics.formula.expressions import Expressions
from explorer.numerics.formula.tokens import BRACKETS, Token
from explorer.numerics.formula.tree import COMPARISONS, Node, fold

_ENDS = ("end", "|", *BRACKETS.values())
_NO_VALUE = Node("nan")


class Pieces(Expressions):
    def __init__(self, tokens: list[Token], notices: list[str], variable: Node) -> None:
        super().__init__(tokens, notices)
        self.variable = variable
        self.is_bare = False
        """Whether what was read last is a comparison with no brackets round it."""
        self.equals: list[int] = []
        """The places of those = signs that are in no condition."""

    def whole(self) -> Node:
        """An equation has `=` as its root."""
        node = self.cases()
        if self.next.kind != "end":
            raise self.unexpected()
        if self.is_bare and node.operator == "==":
            node, self.equals = Node("=", node.operands), self.equals[1:]
        elif self.is_bare and not self.equals:
            self.notices.append("This comparison was read as 1 where it holds, and 0 elsewhere.")
        if self.equals:
            raise InputError("Remove this “=”: an equation has just one, outside brackets.", position=self.equals[-1])
        return node

    def cases(self) -> Node:
        """`c: v, v`, `v if c else v`, `v, c; v, otherwise` and `if c then v else v`; or a plain formula."""
        pieces: list[tuple[Node, Node]] = []
        rest = _NO_VALUE
        while True:
            self.skip("if")
            start, item = self.next, self.comparison()
            if not pieces and self.next.kind not in (":", ",", "if", "on", "else"):
                return item
            if self.skip(":"):
                pieces.append((self.as_condition(item, start), self.sum()))
            elif self.is_bare and item.operator == "==" and not pieces and not self.depth:
                return self.without_range(item)
            elif self.is_bare:
                raise InputError("Put a colon after this condition, as in {x < 0: -x, x}.", position=start.position)
            elif (condition := self.condition_after(is_first=not pieces)) is not None:
                pieces.append((condition, item))
            else:
                rest = item
                break
            self.skip(",", "and")
            if self.skip("else"):
                self.skip(":", ",")
            elif self.next.kind in _ENDS:
                break
        for condition, value in reversed(pieces):
            rest = Node("if", (condition, value, rest))
        self.is_bare = False
        return rest

    def without_range(self, equation: Node) -> Node:
        """In x³ = 2 for 1 ≤ x ≤ 2 the range says where to look. An iteration may still leave it."""
        self.condition_after(is_first=True)
        self.notices.append("The range after the equation is not used: set the interval or the start in its own field.")
        self.is_bare = True
        return equation

    def condition_after(self, *, is_first: bool) -> Node | None:
        """That which follows a value; None for the last value, which has none."""
        separator, is_parted = self.at, self.skip(",")
        if self.skip("on"):
            return self.interval(self.variable)
        if not is_first and (self.skip("else") or self.next.kind in _ENDS):
            self.skip(",")
            return None
        if self.skip("if"):
            start = self.next
            return self.as_condition(self.comparison(), start)
        if is_parted and self.next.kind not in (*_ENDS, "else"):
            start, node = self.next, self.comparison()
            if is_condition(node) or not is_first:
                return self.as_condition(node, start)
        self.at = separator
        if is_first and is_parted:
            raise self.unexpected()
        raise InputError("Give this piece a condition, as in x^2 if x < 0, else x.", position=self.next.position)

    def as_condition(self, node: Node, start: Token) -> Node:
        if not is_condition(node):
            raise InputError("Put a condition here, such as x < 0.", position=start.position)
        self.equals = [at for at in self.equals if not start.position <= at < self.next.position]
        return node

    def comparison(self) -> Node:
        """Chains such as 0 ≤ x < 1, joined by `and` and `or`; or a plain sum. One loop, to spare the stack."""
        either: Node | None = None
        both: Node | None = None
        while True:
            start, left = self.next, self.sum()
            links = [self.interval(left)] if self.skip("in") else []
            while self.next.kind in (*COMPARISONS, "="):
                if (sign := self.take()).kind == "=":
                    self.equals.append(sign.position)
                links.append(Node("==" if sign.kind == "=" else sign.kind, (left, left := self.sum())))
            if not links and not (both or either) and not (self.next.kind in ("and", "or") and is_condition(left)):
                self.is_bare = False
                return left
            for link in links or [self.as_condition(left, start)]:
                both = Node("and", (both, link)) if both else link
            if self.skip("and"):
                continue
            assert both
            either, both = Node("or", (either, both)) if either else both, None
            if not self.skip("or"):
                self.is_bare = True
                return either

    def interval(self, inside: Node) -> Node:
        fault = InputError("Write the interval as [0, 1] or [0, 1).", position=self.next.position)
        if (opening := self.next.kind) not in ("[", "("):
            raise fault
        self.take()
        low = self.sum()
        if not self.skip(","):
            raise fault
        high = self.sum()
        if self.next.kind not in ("]", ")"):
            raise fault
        above = Node("<=" if opening == "[" else "<", (low, inside))
        return Node("and", (above, Node("<=" if self.take().kind == "]" else "<", (inside, high))))

    def choice(self, token: Token, arguments: list[Node]) -> Node:
        if len(arguments) not in (2, 3) or not is_condition(arguments[0]):
            raise InputError("Give a condition and two values, as in if(x < 0, -x, x).", position=token.position)
        self.as_condition(arguments[0], token)
        return Node("if", (*arguments, _NO_VALUE)[:3])


def is_condition(tree: Node) -> bool:
    """Whether its form allows only the values 0 and 1."""

    def judged(node: Node, parts: list[bool]) -> bool:
        if node.operator == "if":
            return all(part or u.decimal in ("0", "1") for part, u in zip(parts, node.operands, strict=True))
        return node.operator in (*COMPARISONS, "and", "or") or (node.operator == "*" and all(parts))

    return fold(tree, judged)
