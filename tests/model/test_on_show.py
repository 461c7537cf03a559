from explorer.model.marks import Curve, Dots
from explorer.model.on_show import Hiding, at_step
from explorer.model.panels import Column, Covered, Later, Plot, Table
from explorer.model.scene import LAST, Notice, Scene, Steps, Value, beside
from explorer.model.variable import Variable


def test_values_and_notices_follow_the_step():
    values = [Value("a", "A", 1).known_from(1), Value("b", "B", 2).known_from(), Value("c", "C", 3).so_far(7)]
    notices = [Notice("info", "late", from_step=LAST)]
    shown = [at_step(Scene(Plot([]), "", values=values, notices=notices, steps=Steps(k, 2))) for k in range(3)]
    assert ["".join(value.words for value in scene.values) for scene in shown] == ["––7", "1–7", "123"]
    assert [len(scene.notices) for scene in shown] == [0, 0, 1]


def slow_plot():
    return Plot([Dots([0], [1], gives_away="$p(x)$")])


def test_what_gives_a_hidden_entry_away_goes_with_it_in_the_users_letter():
    secret = {"gives_away": "$p(x)$"}
    plot = Plot([Curve([0], [0], label="$p(t)$"), Dots([0], [0], **secret)])
    table = Table("t", [Column("k"), Column("p", **secret)], [[1, 42]])
    scene = Scene(
        beside(plot, table, Plot([], **secret), Later(slow_plot, ())),
        "It is 42.",
        sentence_gives_away="$p(x)$",
        values=[Value("p", "P", 42, **secret)],
        notices=[Notice("info", "42", **secret)],
    )
    shown = Hiding(("$p(t)$",), Variable("t", "t")).in_scene(scene).with_later_panels(build=True)
    plot, table, covered, slow = shown.panels
    assert "42" not in shown.sentence and not shown.notices and not shown.actions
    assert (shown.values[0].value, shown.values[0].words) == (None, "?")
    assert (len(plot.marks), len(slow.marks), type(covered)) == (1, 0, Covered)
    assert (table.rows[0][0], table.rows[0][1].value) == (1, "?")


def test_a_secret_without_a_legend_entry_on_show_has_a_button():
    scene = Scene(Plot([]), "", values=[Value("p", "P", 42, gives_away="p")])
    (action,) = Hiding(("p", "q"), Variable()).in_scene(scene).actions
    assert action.changes == {"hidden": {"q"}}
