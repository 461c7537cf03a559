"""A change of variable in a formula."""

import re

from explorer.numerics.formula import Formula


def substituted(f: Formula, inner: str, times: str = "") -> Formula:
    """f(inner), times a factor. Raises InputError if that is too long."""
    text = re.sub(r"\bx\b", f"({inner})", f.printed)
    return Formula(f"({text})*({times})" if times else text)
