"""ziamath lays out each row twice, the first time to size its brackets, so the work doubles with each level of nesting.

Most rows have nothing that stretches, and need no first time.
"""

from typing import Any
from xml.etree.ElementTree import Element

from ziamath.nodes.mrow import Mrow
from ziamath.nodes.nodetools import elementtext
from ziamath.operators import get_params


def _may_stretch(element: Element) -> bool:
    if element.tag != "mo":
        return element.tag == "mfenced"
    usual = (get_params(elementtext(element), form) for form in ("prefix", "infix", "postfix"))
    return any(element.get("stretchy", it.get("stretchy", "false")) != "false" for it in usual)


class QuickRow(Mrow, tag="mrow"):  # type: ignore[misc, call-arg]
    """Naming the tag puts it in the place of ziamath's own."""

    def _get_height_nostretch(self, line: list[Element], **options: Any) -> Any:
        if any(_may_stretch(element) for child in line for element in child.iter()):
            return super()._get_height_nostretch(line, **options)
        return 0, 0
