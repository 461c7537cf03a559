"""Reads the window as a screen reader does."""

import re

from PySide6.QtGui import QAccessible

from explorer.model.panels import Matrices, Matrix, Plot, Table
from explorer.model.speech import aloud, spoken

ROLE, NAME = QAccessible.Role, QAccessible.Text.Name


def nodes(node, most=60):
    """It and everything in it, in reading order."""
    yield node
    for k in range(min(node.childCount(), most)):
        if child := node.child(k):
            yield from nodes(child, most)


def heard(driver):
    """The role and the name of everything in the picture."""
    driver.window.needs.narrate().catch_up()
    return [(node.role(), node.text(NAME)) for node in nodes(QAccessible.queryAccessibleInterface(driver.canvas))]


def assert_all_is_heard(driver):
    found, scene = heard(driver), driver.session.scene
    text, roles = "\n".join(name for _, name in found), [role for role, _ in found]
    wanted = [scene.statement, scene.sentence, *(notice.text for notice in scene.notices)]
    wanted += [f"{value.label}: " for value in scene.values if value.label]
    for panel in scene.panels:
        axes = (panel.x, panel.y) if isinstance(panel, Plot) else ()
        wanted += [panel.title, *(axis.label for axis in axes if not axis.hidden)]
        wanted += [column.title for column in panel.columns] if isinstance(panel, Table) else []
    assert not [words for words in map(spoken, wanted) if words not in text]
    assert not [spot.name for spot in driver.spots() if spot.is_handle and aloud(spot.name) not in text]
    assert not re.search(r"[\\$^⁰¹²³⁴-⁹₀-₉]", text)
    items = [item for panel in scene.panels if isinstance(panel, Matrices) for item in panel.items]
    grids = [it for it in (*scene.panels, *items) if isinstance(it, Table | Matrix)]
    assert roles.count(ROLE.Table) == len(grids)
    assert not grids or {ROLE.ColumnHeader, ROLE.RowHeader, ROLE.Cell} <= set(roles)
