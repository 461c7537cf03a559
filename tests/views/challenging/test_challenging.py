"""A student works on challenges, and a lecturer sets one."""

import json

import pytest

from explorer.files.lectures import lecture_from
from explorer.lessons import lesson_named
from explorer.model.result import slide_result
from explorer.views.session.met import Met
from tests.driving import CONTROL, SHIFT


@pytest.fixture(autouse=True)
def nothing_met(tmp_path, monkeypatch, private_folders):
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path / "home"))


def enabled(driver):
    return {name for name, field in driver.window.side_panel.form.fields.items() if field.isEnabled()}


def test_a_student_meets_one_and_gets_the_own_problem_back(open_window):
    driver = open_window("runge", f="sin(x)", n=4)
    own, window, challenge = driver.lesson, driver.window, lesson_named("runge").challenges[0]
    ticks = window.side_panel.try_this.challenges
    assert "coach" not in vars(window)
    driver.key("G", CONTROL)
    strip, height = window.coach.strip, driver.canvas.height()
    assert enabled(driver) == {"nodes", "view", "at"}
    assert "Largest error: 1.916 (aim: below 0.11)" in strip.accessibleDescription()
    driver.right_click(driver.spots("node")[3])
    assert (driver.lesson.n, strip.message) == (11, "This challenge keeps “Number of nodes” fixed.")
    driver.key("H", CONTROL | SHIFT)
    assert strip.message == challenge.hint
    driver.choose("nodes", "Chebyshev")
    assert (strip.message, driver.canvas.height()) == (f"Met. {challenge.why}", height)
    assert [row.is_met for row in ticks.rows] == [True, False, False]
    assert Met().has(challenge, own)

    window.presenter.present(True, full_screen=False)
    assert strip.isHidden()
    window.presenter.present(False)
    strip.leave.click()
    assert (driver.lesson, strip.isHidden(), "f" in enabled(driver)) == (own, True, True)
    driver.key("Z", CONTROL)
    assert (driver.lesson.nodes, strip.isHidden(), "f" in enabled(driver)) == ("chebyshev", False, False)
    ticks.clear.click()
    assert not Met().has(challenge, own)


@pytest.mark.usefixtures("without_proofs")
def test_undo_crosses_an_opening_that_changes_no_value_and_fixed_handles_rest(open_window):
    driver = open_window("runge")
    driver.key("G", CONTROL)
    strip = driver.window.coach.strip
    driver.drag(driver.spots("node")[1], -20, 0)
    driver.key("Z", CONTROL)
    assert strip.isVisible()
    driver.key("Z", CONTROL)
    assert strip.isHidden()
    driver.open_challenge(driver.lesson.challenges[2])
    assert not driver.spots("node")
    driver.key("G", CONTROL | SHIFT)
    assert len(driver.spots("node")) == 11


def test_an_own_problem_that_would_meet_it_earns_no_tick(open_window):
    driver = open_window("runge", nodes="chebyshev")
    for key, modifiers in (("G", CONTROL), ("Z", CONTROL), ("Y", CONTROL), ("G", CONTROL | SHIFT)):
        driver.key(key, modifiers)
    assert driver.lesson.nodes == "chebyshev"
    assert not Met().has(driver.lesson.challenges[0], driver.lesson)


@pytest.mark.usefixtures("without_proofs")
def test_a_built_in_one_goes_on_a_slide_with_its_start(open_window):
    driver = open_window("runge")
    driver.key("G", CONTROL)
    driver.drag(driver.spots("node")[1], -20, 0)
    driver.key("L", CONTROL)
    (slide,) = driver.window.desk.slides
    assert (slide.lesson.nodes, slide.challenge.challenge.id) == ("equidistant", "eleven-nodes")
    driver.window.presenter.present(True, full_screen=False)
    assert driver.window.coach.strip.isVisible()


def test_a_lecturer_sets_a_sheet_whose_start_outlasts_an_attempt(open_window, tmp_path):
    driver = open_window("composite", f="x^2", a=0, b=1, rule="trapezoid", panels=1)
    window, path = driver.window, tmp_path / "sheet.lecture.json"
    driver.menu("Set a challenge…")
    setter = window.coach.setter
    setter.value.setCurrentIndex(setter.value.findData("value"))
    driver.type_into(setter.lines["target"], "")
    assert setter.message.text().startswith("Target: Give a number")
    driver.type_into(setter.lines["target"], "1")
    assert "at least one parameter" in setter.message.text()
    setter.free["panels"].click()
    setter.confirm.click()
    assert "meets this already" in setter.message.text()
    driver.type_into(setter.lines["target"], "0.34")  # The rule gives 1/3 + 1/(6n²), which is 0.34 at n = 5.
    strip = window.coach.strip
    assert (setter.isHidden(), strip.isVisible(), enabled(driver)) == (True, True, {"panels"})

    driver.type("panels", "4")
    assert not strip.standing.is_met
    driver.type("panels", "6")
    assert strip.standing.is_met
    driver.key("T", CONTROL)
    window.desk.show(0)
    driver.settle()
    assert (driver.lesson.panels, strip.standing.is_met) == (6, True)
    assert window.desk.save(path)
    stored = json.loads(path.read_bytes())["slides"][0]
    assert stored["parameters"]["panels"] == 1
    assert {"value": "value", "comparison": "<", "target": 0.34, "free": ["panels"]}.items() <= stored[
        "challenge"
    ].items()
    assert [it["met"] for it in slide_result(lecture_from(path.read_bytes())[0])["challenges"]] == [False]

    driver.menu("Set a challenge…")
    assert (driver.lesson.panels, setter.lines["target"].text(), "f" in enabled(driver)) == (1, "0.34", True)
    setter.remove.click()
    assert strip.isHidden()
    driver.key("Z", CONTROL)
    assert strip.isVisible()
    driver.menu("Set a challenge…")
    driver.session.switch("roots")
    assert setter.isHidden()


def test_the_arrows_rest_on_an_entry_that_a_challenge_has_just_fixed(open_window):
    driver = open_window("svd", A="[1 2; 3 4]", view="approximation", k=1)
    canvas = driver.canvas
    entry = next(found for found in canvas.spots() if found[1].edit)
    driver.menu("Set a challenge…")
    setter = driver.window.coach.setter
    setter.free["k"].click()
    driver.type_into(setter.lines["target"], "-1")
    assert setter.isHidden() and enabled(driver) == {"k"}
    canvas.setFocus()
    canvas.focus_on(entry, by_key=True)
    driver.key("Right", SHIFT)
    assert canvas.focused[1].key == ("entry", 0, 0, 0) and driver.lesson.A.array.tolist() == [[1, 2], [3, 4]]
