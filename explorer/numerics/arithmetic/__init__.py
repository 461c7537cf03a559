"""Exact, hardware and short decimal arithmetic behind one switch, so that each algorithm is written once."""

from explorer.numerics.arithmetic.operations import (
    all_finite,
    binary_exponent,
    dot,
    exact,
    is_finite,
    to_float,
    to_floats,
    whole_numbers,
)
from explorer.numerics.arithmetic.switch import (
    DOUBLE,
    EXACT,
    HALF,
    MAX_DIGITS,
    SINGLE,
    Arithmetic,
    arithmetic_named,
    decimal_arithmetic,
    machine_arithmetic,
)
from explorer.numerics.arithmetic.system import IEEE_FORMATS, ROUNDINGS, Short, System

__all__ = [
    "DOUBLE",
    "EXACT",
    "HALF",
    "IEEE_FORMATS",
    "MAX_DIGITS",
    "ROUNDINGS",
    "SINGLE",
    "Arithmetic",
    "Short",
    "System",
    "all_finite",
    "arithmetic_named",
    "binary_exponent",
    "decimal_arithmetic",
    "dot",
    "exact",
    "is_finite",
    "machine_arithmetic",
    "to_float",
    "to_floats",
    "whole_numbers",
]
