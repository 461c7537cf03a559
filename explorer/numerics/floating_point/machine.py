"""An expression as a program computes it, with each number and each operation rounded."""

from dataclasses import dataclass

from explorer.numerics.arithmetic import System, machine_arithmetic
from explorer.numerics.floating_point.encoding import Word, encode
from explorer.numerics.formula import Formula, Node, rounded


@dataclass(frozen=True)
class Result:
    tree: Node
    word: Word


def machine_run(expression: Formula, system: System) -> list[Result]:
    """What is stored on the way, in order. A whole exponent only counts factors, and the e of e^u is never stored."""
    steps, arithmetic = expression.steps, machine_arithmetic(system)
    values = rounded.values(steps, arithmetic.number(0), arithmetic)
    used = {len(steps) - 1}
    for k, step in reversed(list(enumerate(steps))):
        if k not in used:
            continue
        if step.node.operator == "^" and steps[step.inputs[0]].node.operator == "e":
            used.add(step.inputs[1])
        else:
            used.update(step.inputs[:1] if rounded.whole_exponent(step, steps) is not None else step.inputs)
    return [Result(steps[k].node, encode(values[k], system)) for k in sorted(used)]
