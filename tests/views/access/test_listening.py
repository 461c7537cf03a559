"""What a screen reader gets. `tests/every_lesson` reads the tree of each lesson."""

import numpy as np
import pytest
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QTest

from explorer.model.cards import QuestionCard
from explorer.model.snapshot import Snapshot
from tests.listening import NAME, ROLE, heard, nodes


@pytest.fixture
def said(monkeypatch):
    """A reader is running, and this is what it was told to say."""
    messages = []
    monkeypatch.setattr(QAccessible, "isActive", lambda: True)
    monkeypatch.setattr(QAccessible, "updateAccessibility", lambda event: messages.append(event.message()))
    return messages


def names(driver, role=None):
    return [name for its_role, name in heard(driver) if role in (None, its_role)]


def test_the_tree_is_not_painted_and_keeps_the_pictures_secrets(open_window):
    driver = open_window("runge", f="x^2", a=0, b=2, n=3)
    before = driver.picture()
    assert {"node 1: (0, 0)", "node 2: (1, 1)", "node 3: (2, 4)", "Degree at most: 2"} <= set(names(driver))
    assert np.array_equal(driver.picture(), before)
    tree = nodes(QAccessible.queryAccessibleInterface(driver.canvas))
    next(node for node in tree if node.text(NAME) == "Hide p").object().click()
    driver.settle()
    assert {"Show p", "Largest error: hidden"} <= set(names(driver))

    driver.session.open(Snapshot(QuestionCard().replace(question="Why?", answer="Because of $x^2$.")))
    driver.settle()
    assert "Why?" in names(driver) and "Because" not in str(names(driver))
    driver.key("End")
    assert "Because of x squared." in names(driver)


def test_a_matrix_is_a_table_whose_unknowns_wait_for_their_step(open_window):
    driver = open_window("substitution", A="[2 1; 0 4]", b="[4; 8]", step=0)
    assert names(driver, ROLE.Cell)[:8] == ["2", "1", "0", "4", "not known yet", "not known yet", "4", "8"]
    driver.key("End")
    assert names(driver, ROLE.Cell)[4:6] == ["1", "2"]


def test_it_speaks_once_a_reader_runs_and_the_hand_rests(open_window, said):
    driver = open_window("runge")
    needs = driver.window.needs
    assert needs.narrator is None
    needs._look_for_reader()
    needs.narrator.catch_up()
    assert said.pop().startswith("Runge and Chebyshev.")
    driver.key("Tab")
    needs.narrator.catch_up()
    assert said.pop() == "node 1: (−5, 0.038462)."  # 1/26
    driver.press(driver.spots()[1])
    driver.move(25, 0)
    QTest.qWait(200)
    assert not said
    driver.release()
    needs.narrator.catch_up()
    assert len(said) == 1 and said[0].startswith("node 2: (−3.")
    driver.type("f", "sin(")
    assert said[-1] == driver.complaint("f")


def test_the_buttons_of_a_message_are_found(open_window):
    driver = open_window("products")
    driver.window.banner.say("info", "Slides were left unsaved.", {"Restore": print})
    assert {"Restore", "Close the message"} <= set(names(driver, ROLE.Button))


def test_a_question_keeps_the_whole_picture_while_the_notes_are_open(open_window):
    driver = open_window("products")
    driver.key("F3")
    driver.window.desk.begin((Snapshot(QuestionCard()),))
    driver.settle()
    assert len(driver.canvas.panels) == 1
