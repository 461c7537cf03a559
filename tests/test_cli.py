import json
import os
import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtGui import QImage

import explorer
from explorer.cli import main


def command(*words, **environment):
    screenless = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    return subprocess.run(
        [sys.executable, *map(str, words)], env=screenless | environment, capture_output=True, text=True
    )


def test_the_command_and_python_give_the_same_data(capsys):
    assert main(["list", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == explorer.catalogue()
    assert main(["compute", "elimination", "--set", "A=[2 1; 1 3]", "--set", "b=[1 0]", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed == explorer.compute("elimination", A=[[2, 1], [1, 3]], b=[1, 0])
    assert printed["values"]["x"] == ["3/5", "-1/5"]


def test_points_come_from_chosen_columns_of_a_file(capsys, tmp_path):
    path = tmp_path / "data.csv"
    path.write_text("year,other,mean\n1,9,1\n2,8,4\n4,6,16\n")
    assert main(["compute", "polynomial", "--set", f"points=@{path}", "--columns", "year,3", "--set", "at=3"]) == 0
    assert "\nvalue = 9" in capsys.readouterr().out
    assert explorer.read_table(path, ["year", "mean"]).tolist() == [[1, 1], [2, 4], [4, 16]]


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("compute rung", "did you mean runge?"),
        ("compute runge --set f=sin(", "f: "),
        ("compute runge --set n=501", "1 to 500"),
        ("compute runge --set m=1", "no parameter 'm'"),
        ("compute runge --set n", "KEY=VALUE"),
        ("compute runge --preset nothing", "choose from"),
        ("compute spline --set points=@missing.csv", "missing.csv"),
        ("compute runge --set n=@some.csv", "type this value"),
        ("figure runge -o out.bmp", "out.bmp"),
        ("figure runge -o out.png --size 6", "6x4in"),
        ("figure runge -o out.png --size 900x900in", "pixels"),
        ("figure runge -o out.png --panel 9", "1 to 3"),
        ("figure runge -o no/such/folder/out.png", "Could not save"),
        ("figure runge", "--output"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(qapp, capsys, monkeypatch, tmp_path, words, advice):
    monkeypatch.chdir(tmp_path)
    assert main(words.split()) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert advice in err
    assert not list(tmp_path.iterdir())


def test_computing_never_loads_qt():
    program = "import explorer, sys; explorer.catalogue(); explorer.compute('runge'); print('PySide6' in sys.modules)"
    assert command("-c", program).stdout == "False\n"


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
def test_only_the_window_needs_a_display(tmp_path):
    refused = command("-m", "explorer")
    assert refused.returncode == 2 and "figure" in refused.stderr
    drawn = command("-m", "explorer", "figure", "runge", "-o", tmp_path / "p.png", "--size", "6x4in", "--dpi", 100)
    assert (drawn.returncode, drawn.stderr) == (0, "")
    assert QImage(str(tmp_path / "p.png")).size().toTuple() == (600, 400)


def test_the_gallery_has_a_screenshot_of_each_preset(qapp, tmp_path):
    assert main(["gallery", str(tmp_path), "--only", "polynomial"]) == 0
    presets = next(entry["presets"] for entry in explorer.catalogue() if entry["id"] == "polynomial")
    assert [QImage(str(path)).size().toTuple() for path in tmp_path.iterdir()] == [(1280, 720)] * len(presets)


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("compute runge n=5", "--set n="),
        ("compute runge --slide 2", "Leave out --slide"),
        ("compute data.csv", "points=@data.csv"),
        ("compute fit --set points=data.csv", "with @ before it"),
    ],
)
def test_a_near_miss_is_told_the_right_form(capsys, words, advice):
    assert main(words.split()) == 2
    assert advice in capsys.readouterr().err


def test_a_preset_may_be_cut_short_inside_a_word():
    assert explorer.compute("roots", "Example 6.1: bis")["parameters"]["method"] == "bisection"


def test_python_values_as_people_have_them(tmp_path):
    x = np.arange(3)
    given = explorer.compute("polynomial", points=zip(x, x**2, strict=True), at=np.array(3.0))
    assert given["values"]["value"] == pytest.approx(9)
    (tmp_path / "t.csv").write_text("a,b,c\n1,2,3\n4,5,6\n")
    assert explorer.read_table(tmp_path / "t.csv", np.array([1, 3])).tolist() == [[1, 3], [4, 6]]


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: explorer.compute("runge", a=0, n=None), "^n: "),
        (lambda: explorer.compute("spline", points=([1, 2, 3], [4, 5, 6])), r"zip\(x, y\)"),
        (lambda: explorer.compute("spline", points="data/run.csv"), "pathlib.Path"),
        (lambda: explorer.compute("hermite", points="[0 1 2; 3]"), "at least x and y"),
        (lambda: explorer.read_table(None), "by its name"),
        (lambda: explorer.figure("runge", None), "by its name"),
        (lambda: explorer.figure("runge", "a.png", theme="blue"), "light, dark"),
        (lambda: explorer.figure("runge", "a.png", dpi="fine"), "^dpi: "),
    ],
)
def test_python_is_told_what_to_change(call, advice):
    with pytest.raises(explorer.InputError, match=advice):
        call()


def test_python_chooses_the_size_of_a_figure(qapp, tmp_path):
    image = QImage(str(explorer.figure("runge", tmp_path / "a.png", figsize=(3, 2), dpi=100, theme="dark", panel=1)))
    assert (image.width(), image.height()) == (300, 200) and image.pixelColor(0, 0).lightness() < 60
    assert not {"figsize", "dpi", "theme", "panel"} & {n for entry in explorer.catalogue() for n in entry["parameters"]}


def test_a_read_only_file_is_not_saved_over(qapp, tmp_path, monkeypatch):
    path = tmp_path / "kept.svg"
    path.write_text("mine")
    monkeypatch.setattr(os, "access", lambda *_: False)  # The superuser may write to any file.
    with pytest.raises(explorer.InputError, match="read-only"):
        explorer.figure("runge", path)
    assert path.read_text() == "mine"


def test_the_window_opens_without_the_readers_and_the_prover():
    code = "import sys, explorer.command_line, explorer.views.window.window; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "explorer.views.window.window" in loaded and not {"explorer.tabular.entered", "flint"} & set(loaded)
