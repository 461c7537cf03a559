"""Tries the Linux bundle as a student would get it: `python -m bundling.check [FOLDER]`. Needs Xvfb and xdotool."""

import json
import math
import shutil
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from PIL import Image
from scipy.io import mmwrite, savemat

import explorer
from bundling import NAME, ROOT, notices
from bundling.bench import Bench, Failure, require, wait_for
from bundling.systems import megabytes
from explorer.lessons import lesson_ids

_MOST_MEGABYTES, _MOST_START_RATIO = 250, 1.5
_LECTURE = ROOT / "resources" / "lectures" / "2-interpolation.lecture.json"


def size(bench: Bench) -> str:
    found = megabytes(bench.copy)  # In the copy a link has become its file, as on a memory stick.
    require(found <= _MOST_MEGABYTES, f"{found:.0f} MB")
    return f"{found:.0f} MB"


def papers(bench: Bench) -> str:
    inside = bench.copy / "_internal" / "explorer"
    shipped = [*ROOT.glob("docs/*.md"), *ROOT.glob("resources/**/*.*")]
    missing = [path.name for path in shipped if not (inside / path.relative_to(ROOT)).exists()]
    require(not missing, f"missing: {missing}")
    text = (bench.copy / notices.FILE).read_text(encoding="utf-8")
    for words in ("GNU LESSER GENERAL PUBLIC LICENSE", "The Qt Company", "flint", "SIL OPEN FONT LICENSE", "STIX"):
        require(words in text, f"the notices lack {words}")
    return f"{len(shipped)} pages and resources, and the notices"


def proof(bench: Bench) -> str:
    # The line through (0, 0) and (1, 1) is furthest from x³ at 1/√3.
    result = json.loads(bench.run("compute", "runge", *_settings("f=x^3", "a=0", "b=1", "n=2"), "--json"))
    error = result["values"]["max_error"]
    require(result["certainty"]["max_error"] == "proven", "the largest error is not proven")
    require(math.isclose(error, 2 / 27**0.5, rel_tol=1e-3), f"the largest error is {error}")
    return f"the largest error {error:.6f} is proven"


def lessons(bench: Bench) -> str:
    for lesson in lesson_ids():
        result = json.loads(bench.run("compute", lesson, "--json"))
        expected = json.loads(json.dumps(explorer.compute(lesson)))
        require(result == expected, f"{lesson} differs from the installed program's")
    return f"{len(lesson_ids())} give the installed program's results"


def scipy_parts(bench: Bench) -> str:
    bench.run("compute", "solvers", *_settings("arithmetic=single"))
    result = json.loads(bench.run("compute", "roots", *_settings("f=erf(x) - 1/2", "x0=0.5"), "--json"))
    require(math.isclose(math.erf(result["values"]["root"]), 0.5, rel_tol=1e-4), "erf is wrong")
    return "erf, and least squares in single precision"


def data(bench: Bench) -> str:
    matrix = np.array([[3.0, 0.0], [4.0, 5.0]])  # AᵀA has the eigenvalues 45 and 5.
    savemat(bench.home / "A.mat", {"A": matrix})
    mmwrite(bench.home / "A.mtx", matrix)
    pictures = ["A.png", "A.tiff", "A.bmp", "A.webp"]
    for name in pictures:
        Image.fromarray((50 * matrix).astype(np.uint8)).save(bench.home / name, lossless=True)
    for name in ["A.mat", "A.mtx", *pictures]:
        first, second = json.loads(bench.run("compute", "svd", "--set", f"A=@{name}", "--json"))["values"][
            "singular_values"
        ]
        require(math.isclose(first / second, 3), f"{name} was misread")
    workbook = Path(shutil.copy(ROOT / "tests" / "files" / "samples" / "pendulum.xlsx", bench.home))
    result = json.loads(bench.run("compute", "svd", "--set", f"A=@{workbook}", "--sheet", "Matrix", "--json"))
    require(result["parameters"]["A"] == [[1, 2], [3, 4]], "the workbook was misread")
    return "xlsx, mat, mtx, PNG, TIFF, BMP and WebP"


def figures(bench: Bench) -> str:
    for name in ("Größe.pdf", "Größe.svg", "Größe.png"):
        bench.run("figure", "runge", "--set", "n=7", "--title", r"$\frac{1}{1+x^2}$", "-o", name)
        require(json.loads(bench.run("compute", name, "--json"))["parameters"]["n"] == 7, f"{name} does not reopen")
    require((bench.home / "Größe.pdf").read_bytes().startswith(b"%PDF"), "that is no PDF")
    bench.run("figure", "roots", "--size", "640x400px", "--dpi", "72", "-o", "steps.gif")
    with Image.open(bench.home / "steps.gif") as film:
        require(getattr(film, "n_frames", 1) > 1, "the GIF does not move")
    bench.run("figure", shutil.copy(_LECTURE, bench.home), "--per-page", "3", "-o", "handout.pdf")
    pages = (bench.home / "handout.pdf").read_bytes().count(b"/Type /Page\n")
    slides = len(json.loads(_LECTURE.read_bytes())["slides"])
    require(pages == math.ceil(slides / 3), f"{slides} slides took {pages} pages")
    return f"PDF, SVG and PNG that reopen, a GIF, and a handout of {pages} pages"


def lecture(bench: Bench) -> str:
    path = shutil.copy(_LECTURE, bench.home / "Woche 3 ü.lecture.json")
    with bench.window(path) as process:
        wait_for("the lecture's name in the title", lambda: "Woche 3 ü" in bench.titles())
        loaded = Path(f"/proc/{process.pid}/maps")
        wait_for("the warm-up", lambda: "QtTest" in loaded.read_text())
        time.sleep(2)
        for place in (ROOT, Path(sys.prefix) / "lib" / "python"):
            require(f" {place}" not in loaded.read_text(), f"it uses files in {place}")
        bench.press("ctrl+q")
        wait_for("the end", lambda: process.poll() is not None)
        require(process.returncode == 0, f"it ended with {process.returncode}")
    return "opens as the argument, and the window quits cleanly"


def window(bench: Bench) -> str:
    """A proof or a painter that fails shows in the picture, and not always on standard error."""
    copies, pictures = [], []
    bench.xdotool("mousemove", "0", "0")  # The pointer is part of the picture.
    for installed in (True, False):
        with bench.window("roots", installed=installed, fresh=True):
            first = bench.still_picture()
            bench.xdotool("mousemove", "600", "400", "click", "4", "mousemove", "0", "0")
            zoomed = bench.still_picture()
            bench.press("F4")
            pictures.append([first, zoomed, with_code := bench.still_picture()])
            require(np.mean(zoomed != first) > 0.002, "the wheel does not zoom")
            require(np.mean(with_code != zoomed) > 0.02, "F4 shows no code")
            bench.press("ctrl+shift+c")
            copies.append(wait_for("the code on the clipboard", bench.clipboard))
    require("def " in copies[1] and copies[0] == copies[1], f"it copied {copies[1]}")
    differing = np.mean(np.array(pictures[0]) != pictures[1], axis=(1, 2)).max()
    require(differing < 0.0001, f"{differing:.2%} of the pixels differ from the installed program's")
    return "looks, zooms, and shows and copies the code as the installed program does"


def start(bench: Bench) -> str:
    seconds: dict[bool, list[float]] = {False: [], True: []}
    for installed in [False, True] * 6:
        begun = time.perf_counter()
        with bench.window("runge", installed=installed):
            seconds[installed].append(time.perf_counter() - begun)
        time.sleep(0.1)
    ours, theirs = min(seconds[False]), min(seconds[True])
    found = f"{ours / theirs:.2f} times the installed program's ({ours:.2f} s against {theirs:.2f} s)"
    require(ours / theirs <= _MOST_START_RATIO, found)
    return found


def _settings(*settings: str) -> list[str]:
    return [word for setting in settings for word in ("--set", setting)]


def main(arguments: list[str]) -> int:
    bundle = Path(arguments[0]) if arguments else ROOT / "dist" / NAME
    if sys.platform != "linux" or not (shutil.which("Xvfb") and shutil.which("xdotool")):
        sys.exit("This check needs Linux, with Xvfb and xdotool.")
    if not (bundle / NAME).is_file():
        sys.exit(f"There is no bundle in {bundle}. Make it with: python run.py bundle")
    failures = 0
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        bench = Bench(bundle, Path(folder), stack)
        for check in (size, papers, proof, scipy_parts, data, figures, lecture, window, start, lessons):
            try:
                print(f"ok      {check.__name__}: {check(bench)}", flush=True)
            except Failure as failure:
                print(f"FAILED  {check.__name__}: {failure}", flush=True)
                failures += 1
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
