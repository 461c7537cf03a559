"""The code on show, and the same as a script that runs on the problem on show."""

import ast
import builtins
import inspect
import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import lru_cache
from types import ModuleType
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import (
    MAX_DIGITS,
    Arithmetic,
    Short,
    arithmetic_named,
    decimal_arithmetic,
    exact,
    is_finite,
)
from explorer.numerics.formula import context
from explorer.tabular.grid import Grid

_WIDTH = 100


class Call:
    """Python that runs the code on show and prints what it finds, with the objects that its names stand for.

    They may be numbers and arrays of any arithmetic, formulas, dataclasses of these, and functions to import. The
    text is the lesson's own: what a user typed comes in only as one of the objects, and is written as a literal.
    """

    def __init__(self, text: str, /, **given: object) -> None:
        self.text, self.given = _unindented(text), given


_unindented = lru_cache(maxsize=64)(inspect.cleandoc)


def source(functions: Sequence[Callable[..., Any]]) -> str:
    return "\n".join(_source(function) for function in functions)


def script(functions: Sequence[Callable[..., Any]], call: Call) -> str:
    """Imports and constants, the functions as they stand in the program, the problem, and the call."""
    writer, shown = _Writer(), {function.__name__ for function in functions}
    used = {name: value for function in functions for name, value in _globals(function).items() if name not in shown}
    constants = [writer.binding(name, value, home) for name, (value, home) in used.items()]
    problem = [writer.binding(name, value) for name, value in call.given.items() if name not in shown]
    head = ["from __future__ import annotations", "\n".join(sorted(writer.imports)), "\n".join(filter(None, constants))]
    # A default argument is read when its function is defined.
    defaults = [id(value) for function in functions for value in getattr(function, "__defaults__", None) or ()]
    functions = sorted(functions, key=lambda function: id(function) not in defaults)
    parts = ["\n\n".join(filter(None, head)), *map(_source, functions), "\n".join([*filter(None, problem), call.text])]
    return "\n\n\n".join(part.strip() for part in parts) + "\n"


@lru_cache(maxsize=64)
def _source(function: Callable[..., Any]) -> str:
    return textwrap.dedent(inspect.getsource(function))


def _globals(function: Callable[..., Any]) -> dict[str, tuple[object, str]]:
    """Those that it needs to run, each with the module that has it. Annotations need none."""
    tree, home = ast.parse(_source(function)), inspect.getmodule(function)
    assert home
    for node in ast.walk(tree):
        vars(node).update(dict.fromkeys(vars(node).keys() & {"annotation", "returns"}))
    bound = {node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)}
    names = [node for node in ast.walk(tree) if isinstance(node, ast.Name)]
    bound |= {node.id for node in names if isinstance(node.ctx, ast.Store)}
    return {node.id: (vars(home)[node.id], home.__name__) for node in names if node.id in vars(home).keys() - bound}


class _Writer:
    """Writes objects as Python, and collects the imports that this takes."""

    def __init__(self) -> None:
        self.imports: set[str] = set()

    def binding(self, name: str, value: Any, home: str = "") -> str:
        """A line that gives `name` its value, or none where an import does."""
        if isinstance(value, ModuleType):
            self.imports.add(f"import {value.__name__}" + f" as {name}" * (name != value.__name__))
        elif getattr(value, "__name__", "") == name or (home and not isinstance(value, int | float)):
            self._named(name, getattr(value, "__module__", home) if hasattr(value, "__name__") else home)
        else:
            return f"{name} = {self._literal(value)}"
        return ""

    def _named(self, name: str, module: str) -> str:
        if module != builtins.__name__:
            self.imports.add("import numpy as np" if module == "np" else f"from {module} import {name}")
        return f"np.{name}" if module == "np" else name

    def _made(self, maker: Any, *arguments: str) -> str:
        return f"{self._literal(maker)}({', '.join(arguments)})"

    def _literal(self, value: Any) -> str:
        if type(value) in (float, int):  # A picture has many thousands of these.
            return self._number(value)
        if isinstance(value, Arithmetic):
            return self._made(arithmetic_named, repr(value.name))
        if isinstance(value, Grid | np.ndarray):
            return self._array(value.array if isinstance(value, Grid) else value)
        if isinstance(value, list | tuple):
            entries = self._listed([self._literal(entry) for entry in value])
            return f"[{entries}]" if isinstance(value, list) else f"({entries}{',' * (len(value) == 1)})"
        if inspect.isroutine(value) or inspect.isclass(value):
            return self._named(value.__name__, value.__module__)
        if is_dataclass(value):
            return self._made(type(value), *(self._literal(getattr(value, f.name)) for f in fields(value) if f.init))
        return self._number(value) if not isinstance(value, str | None) else repr(value)

    def _number(self, x: Any) -> str:
        if isinstance(x, Short):
            return f"{self._system(x)}({self._number(exact(x) if is_finite(x) else float(x))})"
        if isinstance(x, Fraction):
            parts = [x.numerator] + [x.denominator] * (x.denominator > 1)
            # Python refuses to read a decimal numeral of more than 4,300 digits.
            return self._made(Fraction, *(str(part) if part.bit_length() < 10_000 else hex(part) for part in parts))
        if hasattr(x, "_mpf_"):
            return f"{self._made(context, str(x.context.dps))}.mpf({x.context.nstr(x, x.context.dps + 5)!r})"
        if isinstance(x, np.floating):
            return f"{self._named(type(x).__name__, 'np')}({self._number(float(x))})"
        if isinstance(x, float):
            return repr(float(x)) if math.isfinite(x) else f"float('{float(x)}')"
        if isinstance(x, int | np.integer | np.bool_):
            return str(x)
        raise TypeError(f"{type(x).__name__} cannot be written as Python")

    def _system(self, x: Short) -> str:
        """The function that rounds into its system."""
        arithmetic = decimal_arithmetic(x.system.digits, x.system.rounding == "chop")
        if x.system.digits <= MAX_DIGITS and arithmetic.system == x.system:
            return f"{self._literal(arithmetic)}.number"
        return f"{self._literal(x.system)}.round"

    def _array(self, array: Any) -> str:
        if array.size and all(isinstance(x, Short) and is_finite(x) for x in array.flat):
            maker = f"{self._named('vectorize', 'np')}({self._system(array.flat[0])})"
            return f"{maker}({self._array(np.vectorize(exact, otypes=[object])(array))})"
        dtype = "" if array.dtype in (np.float64, object) else f", dtype={array.dtype.name!r}"
        return f"{self._named('array', 'np')}({self._literal(array.tolist())}{dtype})"

    def _listed(self, entries: list[str]) -> str:
        if len(line := ", ".join(entries)) <= _WIDTH:
            return line
        across = max(_WIDTH // (2 + max(map(len, entries))), 1)
        rows = [", ".join(entries[k : k + across]) + ",\n" for k in range(0, len(entries), across)]
        return "\n" + textwrap.indent("".join(rows), "    ")
