"""Text on its way to another program."""

import re

_CONTROL = re.compile("[\\x00-\\x1f\\x7f-\\x9f\\u2028\\u2029]")


def without_controls(text: str) -> str:
    return _CONTROL.sub(" ", text)


def cell_text(text: str) -> str:
    """Text that a spreadsheet keeps in one cell, and does not run as a formula."""
    text = without_controls(text)
    return f"'{text}" if re.match(r"[\s\"]*[-=+@＝＋－＠]", text) else text
