import subprocess
import sys
from pathlib import Path

PLANTED = """
import sys, time, warnings
from PySide6.QtCore import qWarning
from explorer.lessons.interpolation.runge import Runge
from explorer.views.canvas.items import Highlight
from tests.monkey import __main__ as monkey, actions, watch

def fail(*_):
    raise KeyError

def misbehave(player):
    player.window.side_panel.form.fields["n"].entry.setText("42")
    Highlight.show_spot = Highlight.show_point = fail
    Runge.scene = lambda lesson: 1 / 0
    warnings.warn("planted")
    qWarning("planted")
    start = time.process_time()
    while time.process_time() < start + 0.4:
        pass

def lose_slides(player):
    desk = player.window.desk
    desk.add(), desk.add()
    desk._edit(list.pop, 0)
    desk.begin()
    desk._renew_draft = lambda: None
    desk.add()

def choose(player, choose=actions.Monkey.choose, first=[misbehave, lose_slides]):
    return ("planted", lambda: first.pop()(player)) if first else choose(player)

monkey.CHECKED, watch.STALL, actions.Monkey.choose = 1, 0.3, choose
monkey.main(["--actions", "80", "--lessons", "runge", "--carry-on", "--folder", sys.argv[1], "--end", "inf"])
"""


def run(*arguments):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True)


def test_random_input_breaks_nothing():
    done = run("-m", "tests.monkey", "--actions", "200", "--round", "50", "--seed", "1")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "200 actions in" in done.stdout


def test_planted_faults_are_found(tmp_path):
    found = run("-c", PLANTED, str(tmp_path)).stdout
    for kind in ("KeyError", "ZeroDivisionError", "UserWarning", "Qt warning planted", "stall", "a NumberField shows"):
        assert f"FAULT {kind}" in found
    for kind in ("a slide has left the list", "slides were dropped", "a crash would lose a slide"):
        assert f"FAULT {kind}" in found
