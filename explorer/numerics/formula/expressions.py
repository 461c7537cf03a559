"""Reads sums, products, powers and calls into a tree by recursive descent."""

from abc import ABC, abstractmethod
from functools import reduce

from explorer.numerics.errors import InputError
from explorer.numerics.formula.printing import printed
from explorer.numerics.formula.tokens import BRACKETS, SEVERAL_ARGUMENTS, Token
from explorer.numerics.formula.tree import INVERTIBLE, Node

MAX_DEPTH = 100
MAX_POLYGAMMA = 20
_MINUS_ONE = Node("neg", (Node("number", decimal="1"),))
_ROOTS = {"√": "sqrt", "∛": "cbrt", "∜": "root", "\\sqrt": "sqrt"}
_LETTERS = ("x", "name", "pi", "e")
_ROUNDING_BRACKETS = {"⌊": "floor", "⌈": "ceil"}


class Expressions(ABC):
    def __init__(self, tokens: list[Token], notices: list[str]) -> None:
        self.tokens, self.notices = tokens, notices
        self.at = self.depth = 0
        self.in_bars = False

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    @property
    def last(self) -> Token:
        return self.tokens[self.at - 1]

    def take(self) -> Token:
        self.at += 1
        return self.last

    def skip(self, *kinds: str) -> bool:
        start = self.at
        while self.next.kind in kinds:
            self.take()
        return self.at > start

    @abstractmethod
    def cases(self) -> Node:
        """All that may stand in a pair of brackets."""

    @abstractmethod
    def comparison(self) -> Node:
        """All that may stand between two commas."""

    @abstractmethod
    def choice(self, token: Token, arguments: list[Node]) -> Node:
        """if(condition, value, value)."""

    def sum(self) -> Node:
        node = self.product()
        while self.next.kind in ("+", "-"):
            node = Node(self.take().kind, (node, self.product()))
        return node

    def product(self) -> Node:
        node, divided = self.factor(), False
        while self.next.kind in ("*", "/") or self.factor_follows():
            if self.next.kind in ("*", "/"):
                divided = self.next.kind == "/"
                node = Node(self.take().kind, (node, self.factor()))
                continue
            left, right = node, self.factor()
            node = Node("*", (left, right))
            if divided:
                self.notices.append(
                    f"Read as ({_brief(left)})·{_brief(right, bracket=True)}. To divide by both, put them in brackets."
                )
            divided = False
        return node

    def factor_follows(self) -> bool:
        """Whether an implicit product goes on."""
        kind = self.next.kind
        if kind == "number" and self.last.kind == "number":
            raise InputError(
                "Put an operator between these numbers, or write one number without grouping its digits.",
                position=self.next.position,
            )
        if kind == "number" and self.last.kind in _LETTERS:
            raise InputError(f"Put * or ^ between {self.last.text} and this number.", position=self.next.position)
        if kind == "frac" and self.last.kind == "number" and self.tokens[self.at - 2].kind != "^":
            self.notices.append(f"The {self.last.text} before a fraction was read as a factor.")
        return kind in ("number", *_LETTERS, "function", "frac", *BRACKETS) or (kind == "|" and not self.in_bars)

    def factor(self) -> Node:
        """Signs and powers. Every way of nesting passes through here."""
        if self.depth > MAX_DEPTH:
            raise self.too_deep()
        self.depth += 1
        if self.next.kind in ("+", "-"):
            node = Node("neg", (self.factor(),)) if self.take().kind == "-" else self.factor()
        else:
            node = {"function": self.call, "frac": self.fraction}.get(self.next.kind, self.atom)()
            if self.next.kind in ("!", "°"):
                node = Node(self.take().kind, (node,))
            if self.next.kind == "^":
                self.take()
                node = Node("^", (node, self.factor()))
                self.note_short_exponent(node)
        self.depth -= 1
        return node

    def too_deep(self) -> InputError:
        return InputError(f"Nest the formula at most {MAX_DEPTH} levels deep.", position=self.next.position)

    def fraction(self) -> Node:
        token, parts = self.take(), []
        for _ in range(2):
            if self.next.kind not in ("{", "number", *_LETTERS):
                raise InputError("Give \\frac two parts, as in \\frac{1}{x}.", position=token.position)
            parts += self.bracketed() if self.next.kind == "{" else [self.atom()]
        return Node("/", tuple(parts))

    def note_short_exponent(self, power: Node) -> None:
        base, following = power.operands[0], self.next.kind
        doubtful = following in ("x", "name", "pi") or (base.operator in ("e", "number") and following == "(")
        is_monomial = base.operator == following == "x" and base.decimal != self.next.text  # As x^2 y is.
        if doubtful and not is_monomial and self.last.kind not in BRACKETS.values():
            self.notices.append(
                f"Read as ({_brief(power)}) times what follows. To make the exponent longer, put it in brackets."
            )

    def atom(self) -> Node:
        kind = self.next.kind
        if kind in ("number", "x", "name"):
            return Node(kind, decimal=self.take().text)
        if kind in ("pi", "e", "inf", "nan"):
            return Node(self.take().kind)
        if kind in BRACKETS or kind == "|":
            (inner,) = self.bracketed()
            name = "abs" if kind == "|" else _ROUNDING_BRACKETS.get(kind)
            return Node(name, (inner,)) if name else inner
        where = "at the end" if kind == "end" else f"before “{self.next.text}”"
        raise InputError(f"Add a number, x or a function {where}.", position=self.next.position)

    def bracketed(self, *, several: bool = False) -> list[Node]:
        opening = self.take()
        closing = BRACKETS.get(opening.kind, "|")
        outer, self.in_bars = self.in_bars, closing == "|"
        items = [self.comparison() if several else self.cases()]
        while several and self.next.kind == ",":
            self.take()
            items.append(self.comparison())
        if self.next.kind == ",":
            raise self.unexpected()
        if closing == "}" and self.next.kind == "end" and items[0].operator == "if":
            return items  # In print, the brace before the pieces has no partner.
        if self.next.kind != closing:
            raise InputError(f"Close this “{opening.text}” with “{closing}”.", position=opening.position)
        self.take()
        self.in_bars = outer
        return items

    def call(self) -> Node:
        token = self.take()
        name, exponent = _ROOTS.get(token.text, token.text), None
        if name in SEVERAL_ARGUMENTS:
            arguments = self.bracketed(several=True) if self.next.kind in ("(", "[", "{") else []
            return self.choice(token, arguments) if name == "where" else _of_several(token, arguments)
        index = [Node("number", decimal="4")] if name == "root" else []  # Or the base of a logarithm.
        if name == "log_" or (token.text == "\\sqrt" and self.next.kind == "["):
            name, index = name.replace("sqrt", "root"), [self.atom()]
            if (name, index[0].decimal) == ("root", "3"):
                name, index = "cbrt", []
        if self.next.kind == "^":
            self.take()
            exponent = self.function_exponent(token)
        if self.next.kind in ("(", "[", "{"):
            (argument,) = self.bracketed()
        elif self.next.kind in ("end", "*", "/", "^", ",", *BRACKETS.values()):
            shown = {"log_": "log_2", "root": "sqrt"}.get(name, name)
            raise InputError(f"Give {shown} an argument, as in {shown}(x).", position=token.position)
        else:
            argument = self.bare_argument(token, name)
        node = Node("!" if name == "factorial" else name, (*index, argument))
        return node if exponent is None else self.raised(node, exponent, token)

    def function_exponent(self, function: Token) -> Node:
        """The 2 of sin^2(x)."""
        negative = self.next.kind == "-" and self.take()
        if self.next.kind not in ("number", "name", "(", "{"):
            raise InputError(
                f"Put the power after the argument, as in {function.text}(x)^2.", position=function.position
            )
        exponent = self.atom()
        return Node("neg", (exponent,)) if negative else exponent

    def raised(self, call: Node, exponent: Node, token: Token) -> Node:
        name = call.operator
        if exponent != _MINUS_ONE:
            return Node("^", (call, exponent))
        if name not in INVERTIBLE:
            raise InputError(f"Write 1/{name}(x), or name the inverse function.", position=token.position)
        self.notices.append(f"{name}^-1 was read as the inverse function a{name}, not as 1/{name}.")
        return Node("a" + name, call.operands)

    def bare_argument(self, token: Token, name: str) -> Node:
        """As in print: sin 2x cos x is sin(2x)·cos(x), and a root sign covers one factor."""
        argument, doubtful = self.factor(), False
        while token.text not in _ROOTS and self.factor_follows() and self.next.kind != "function":
            doubtful |= self.next.kind != "x" and self.last.kind != "number"
            argument = Node("*", (argument, self.factor()))
        if doubtful or self.next.kind in ("*", "/") or (token.text in _ROOTS and self.factor_follows()):
            self.notices.append(f"Read as {name}({_brief(argument)}). Use brackets for another argument.")
        return argument

    def unexpected(self) -> InputError:
        if self.next.kind == ",":
            message = "Remove this separator: a decimal comma stands between digits, and only min and max take a list."
            if any(token.text == "ln" for token in self.tokens[: self.at]):
                message = "Remove this separator. For a logarithm to another base, write log_2(x)."
        elif self.next.kind not in (*BRACKETS.values(), "|"):
            message = f"Remove this “{self.next.text}”, or put an operator before it."
        else:
            message = f"Remove this “{self.next.text}”, or open a bracket before it."
        return InputError(message, position=self.next.position)


def _of_several(token: Token, arguments: list[Node]) -> Node:
    name = token.text
    if name in ("min", "max") and len(arguments) >= 2:
        return reduce(lambda left, right: Node(name, (left, right)), arguments)
    if name == "pow" and len(arguments) == 2:
        return Node("^", tuple(arguments))
    if name != "polygamma":
        raise InputError(f"Give {name} two arguments, as in {name}(x, 2).", position=token.position)
    if len(arguments) != 2 or not arguments[0].decimal.isdigit() or int(arguments[0].decimal) > MAX_POLYGAMMA:
        raise InputError(f"Write polygamma(n, x) with a whole n from 0 to {MAX_POLYGAMMA}.", position=token.position)
    return Node(name, tuple(arguments))


def _brief(node: Node, *, bracket: bool = False) -> str:
    text = printed(node)
    text = text if len(text) <= 40 else "…" + text[-39:]
    return f"({text})" if bracket and node.operator in ("+", "-", "*", "/", "neg") else text
