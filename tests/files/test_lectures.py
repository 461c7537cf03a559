import base64
import errno
import json
import os
import re
import zlib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import explorer
from explorer import InputError
from explorer.cli import main
from explorer.files.figures import open_saved
from explorer.files.lectures import kept_slides, lecture_bytes, lecture_from, save_lecture
from explorer.lessons import lesson_named
from explorer.model.lecture import KeptSlide
from explorer.model.markup import plain
from explorer.model.snapshot import Snapshot

VERSION_1 = Path(__file__).parent / "fixtures" / "version-1.lecture.json"
ONE = (Snapshot(lesson_named("runge")(n=7), caption="Seven"),)


def document(*slides, version=1):
    return json.dumps({"format": "numerics-explorer-lecture", "version": version, "slides": slides}).encode()


def test_version_1_opens_whole():
    lecture = open_saved(VERSION_1).lecture
    assert kept_slides(lecture) == []
    for slide, written in zip(lecture, json.loads(VERSION_1.read_text("utf-8"))["slides"], strict=True):
        assert (slide.lesson.id, plain(slide.caption)) == (written["lesson"], written["caption"])
        assert slide.lesson.stored().items() >= written["parameters"].items()
    first, second = lecture[:2]
    assert (first.lesson.n, first.pinned.n, first.zoom) == (15, 7, {0: ((3.0, 5.0), (-1.0, 8.0))})
    assert second.lesson.points.names == ("year", "<b>& $mean$")


def test_an_unknown_or_impossible_slide_is_kept_and_reported():
    slides = [
        {"lesson": "fourier", "parameters": {"modes": [1, 2]}, "extra": 1},
        {"lesson": "runge", "parameters": {"n": 0}},
    ]
    lecture = lecture_from(document(*slides))
    assert [type(slide) for slide in lecture] == [KeptSlide] * 2
    assert "'fourier'" in kept_slides(lecture)[0] and "n: " in kept_slides(lecture)[1]
    assert json.loads(lecture_bytes(lecture))["slides"] == slides


def test_a_slide_opens_no_other_file(tmp_path):
    (tmp_path / "data.csv").write_text("0,1\n1,2\n2,0\n")
    for value in (f"@{tmp_path}/data.csv", f"{tmp_path}/data.csv"):
        assert isinstance(lecture_from(document({"lesson": "spline", "parameters": {"points": value}}))[0], KeptSlide)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lecture_bytes(ONE)[:-30], "cut short"),
        (b'{"slides": []}', "no lecture"),
        (b"\xff\xfe\x00", "no lecture"),
        (b"[" * 100_000, "no lecture"),
        (document(version=3), "version 3"),
        (document(*[{}] * 501), "500 slides"),
        (b"<svg></svg>", "carries no lesson"),
    ],
    ids=range(7),
)
def test_a_cut_foreign_or_newer_file_is_refused_by_name(tmp_path, content, cause):
    (tmp_path / "theirs.json").write_bytes(content)
    with pytest.raises(InputError, match=f"theirs.json: .*{cause}"):
        open_saved(tmp_path / "theirs.json")


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_a_cut_figure_is_refused(qapp, tmp_path, suffix):
    path = explorer.figure("runge", tmp_path / f"cut.{suffix}")
    path.write_bytes(path.read_bytes()[:-5000])
    with pytest.raises(InputError, match="cut short"):
        open_saved(path)


def test_a_state_that_unpacks_beyond_the_limit_is_refused(qapp, tmp_path):
    path, huge = explorer.figure("runge", tmp_path / "f.svg"), base64.b64encode(zlib.compress(bytes(60 * 2**20), 1))
    path.write_bytes(re.sub(rb"(?<=<ne:explorerState>)[^<]*", lambda _: huge, path.read_bytes()))
    with pytest.raises(InputError, match="50 MB"):
        open_saved(path)


@pytest.mark.parametrize(("owner", "step", "code"), [(os, "fsync", errno.ENOSPC), (Path, "open", errno.EROFS)])
def test_a_full_disk_or_read_only_folder_leaves_the_old_file(tmp_path, monkeypatch, owner, step, code):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    path = tmp_path / "mine.lecture.json"
    save_lecture(ONE, path)
    with monkeypatch.context() as patch, pytest.raises(InputError, match=f"{os.strerror(code)}.*unchanged"):
        patch.setattr(owner, step, fail)
        save_lecture(ONE * 2, path)
    assert open_saved(path).lecture == ONE
    assert list(tmp_path.iterdir()) == [path]


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["1", "x", "y", "n", "f", "nodes"]), inner)
    ),
    max_leaves=6,
)


@given(st.dictionaries(st.sampled_from(["parameters", "zoom", "pinned", "caption", "lesson"]), ANY_JSON))
def test_any_slide_is_shown_or_kept(fields):
    assert len(lecture_from(lecture_bytes(lecture_from(document({"lesson": "runge", **fields}))))) == 1


def test_the_commands_take_lectures_and_figures(qapp, tmp_path, capsys):
    def run(*words):
        assert main(list(map(str, words))) == 0
        return capsys.readouterr().out

    lecture, handout, figure = tmp_path / "l.lecture.json", tmp_path / "handout.pdf", tmp_path / "one.svg"
    lecture.write_bytes(document({"lesson": "runge", "parameters": {"n": 7}}, {"lesson": "gone"}, {"lesson": "roots"}))
    results = json.loads(run("compute", lecture, "--json"))
    assert [result["lesson"] for result in results] == ["runge", "gone", "roots"]
    assert results[1]["notices"][0]["level"] == "error"
    run("figure", lecture, "-o", handout)
    assert len(re.findall(rb"/Type /Page\b", handout.read_bytes())) == 3
    assert json.loads(run("compute", handout, "--json")) == results
    run("figure", lecture, "--slide", 1, "--set", "a=-4", "-o", figure)
    assert json.loads(run("compute", figure, "--json")) == explorer.compute("runge", n=7, a=-4)
