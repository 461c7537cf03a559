"""Formulas in x as people type them, read by a parser of our own and evaluated in any arithmetic."""

from explorer.numerics.formula.formula import Formula, Operation
from explorer.numerics.formula.precise import context
from explorer.numerics.formula.tree import Node

__all__ = ["Formula", "Node", "Operation", "context"]
