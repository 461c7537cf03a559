"""Formulas as people type them, read by a parser of our own and evaluated in any arithmetic."""

from explorer.numerics.formula.formula import Formula, Operation
from explorer.numerics.formula.letters import MissingConstants
from explorer.numerics.formula.precise import context
from explorer.numerics.formula.printing import name_latex
from explorer.numerics.formula.tree import Node

__all__ = ["Formula", "MissingConstants", "Node", "Operation", "context", "name_latex"]
