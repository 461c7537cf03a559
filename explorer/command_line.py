"""The forms of the numerics-explorer command, and their options."""

import argparse
import gc
import json
import os
import re
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from explorer import __version__, api, system
from explorer.figure_flags import add_figure_flags, figure_options, with_signed_values
from explorer.files.figures import Saved, is_saved_state, open_saved
from explorer.files.lectures import kept_slides
from explorer.files.parameters import with_values
from explorer.lessons import FIRST_LESSON, lesson_ids, lesson_named, place_in_course
from explorer.model.figure import THEME_NAMES, read_size
from explorer.model.lecture import name_of
from explorer.model.lesson import Lesson
from explorer.model.result import slide_result
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.quick_imports import plain_imports
from explorer.streams import drop_output, is_closed_pipe, prepare_streams

_PROGRAM = "numerics-explorer"
_OTHER_FORMS = f"""other forms, each with its own --help:
  {_PROGRAM} list       the lessons, their parameters and presets
  {_PROGRAM} compute    a lesson's values
  {_PROGRAM} figure     a lesson's picture, as a file
  {_PROGRAM} gallery    a screenshot of every preset"""
_LONGEST_VALUE = 400
_DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".ods", ".mtx", ".npy", ".mat")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if message.startswith("unrecognized") and (setting := re.search(r" (\w+)=", message)):
            raise InputError(f"Write --set before each setting, as in --set {setting[1]}=VALUE.")
        raise InputError(f"{message}; see {self.prog} --help")


def obey(words: list[str]) -> int:
    name = words.pop(0) if words and words[0] in _COMMANDS else ""
    command = _COMMANDS.get(name, _window)
    if command is not _window:  # The window lets the collector run once its first scene is there.
        gc.enable()
    parser = _Parser(
        prog=f"{_PROGRAM} {name}".strip(),
        description=command.__doc__,
        epilog=None if name else _OTHER_FORMS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    is_unheard = sys.stderr is None
    prepare_streams()
    try:
        command(parser, words)
        sys.stdout.flush()
    except InputError as error:
        field = f"{error.parameter}: " if error.parameter else ""
        message = field + " ".join(str(error).split())
        print(f"{_PROGRAM}: {message}", file=sys.stderr)
        if is_unheard and command is _window and system.can_open_window():  # Else a double click would do nothing.
            from explorer.views.widgets.refusal import show_refusal

            show_refusal(message)
        return 2
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        drop_output()
    except KeyboardInterrupt:
        return 130
    return 0


def _window(parser: _Parser, words: list[str]) -> None:
    """Open the window."""
    parser.add_argument("--version", action="version", version=f"{_PROGRAM} {__version__}")
    _add_source(parser, is_optional=True)
    parser.add_argument("--present", action="store_true", help="start in present mode")
    parser.add_argument("--theme", type=str.lower, choices=THEME_NAMES)
    options = parser.parse_args(words)
    resume = options.source is None and options.preset is None and not options.set
    options.source = FIRST_LESSON if options.source is None else options.source
    saved = _source(options)
    first = next((slide for slide in saved.lecture if isinstance(slide, Snapshot)), None)
    system.check_screen()
    import_module("PySide6.QtCore")  # It brings the hook that `plain_imports` takes away.
    lecture = None if options.source in lesson_ids() else (saved, Path(options.source))
    with plain_imports():
        from explorer.views.window.app import run

        run(first or Snapshot(lesson_named(FIRST_LESSON)()), options.theme, options.present, lecture, resume)


def _list(parser: _Parser, words: list[str]) -> None:
    """List the lessons, their parameters and their presets."""
    parser.add_argument("--json", action="store_true")
    if parser.parse_args(words).json:
        print(json.dumps(api.catalogue(), indent=2))
        return
    for entry in api.catalogue():
        print(f"{entry['id']}: {entry['title']} ({place_in_course(lesson_named(entry['id']))})")
        print(f"    parameters: {' '.join(entry['parameters'])}")
        print(f"    presets: {'; '.join(entry['presets'])}")


def _compute(parser: _Parser, words: list[str]) -> None:
    """Print a lesson's values and notices."""
    _add_source(parser)
    parser.add_argument("--json", action="store_true", help="everything, tables too, as JSON")
    options = parser.parse_args(words)
    saved = _source(options)
    given = [setting.partition("=")[0].strip() for setting in options.set]
    results = [slide_result(slide, given) for slide in saved.lecture]
    if saved.is_figure and len(results) == 1:
        print(json.dumps(results[0], allow_nan=False) if options.json else _report(results[0]))
    elif options.json:
        print(json.dumps(results, allow_nan=False))
    else:
        names = map(name_of, saved.lecture)
        print("\n\n".join(f"Slide {k + 1}: {name}\n{_report(results[k])}" for k, name in enumerate(names)))


def _figure(parser: _Parser, words: list[str]) -> None:
    """Save a lesson's picture as PNG, SVG or PDF, its steps as GIF, or a lecture as a PDF handout."""
    _add_source(parser)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT")
    add_figure_flags(parser)
    options = parser.parse_args(with_signed_values(words))
    figure = figure_options(options)
    slides = _source(options).lecture
    system.check_qt_libraries(on_screen=False)
    from explorer.views.export.formats import save_figure, save_handout

    if len(slides) == 1 and isinstance(slides[0], Snapshot):
        save_figure(slides[0], options.output, figure, partial(print, file=sys.stderr))
    elif options.output.suffix.lower() == ".pdf":
        save_handout(slides, options.output, figure)
        sys.stderr.writelines(f"{report}\n" for report in kept_slides(slides))
    else:
        raise InputError(
            "A whole lecture is saved as a PDF handout; end the name in .pdf, or choose one with --slide N."
        )


def _gallery(parser: _Parser, words: list[str]) -> None:
    """Save a screenshot of the real window for every lesson and preset."""
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--size", default="1280x720", help="in pixels")
    parser.add_argument("--theme", type=str.lower, choices=THEME_NAMES, default="light")
    parser.add_argument("--present", action="store_true", help="in present mode")
    parser.add_argument("--only", action="append", metavar="LESSON", help="just this lesson; may be repeated")
    _add_state(parser)
    options = parser.parse_args(words)
    width, height = map(round, read_size(options.size, dpi=1, units=("px",)))
    lessons = {
        f"{kind.id} {number:02} {name}": _changed(kind.preset(name), options)
        for kind in map(lesson_named, options.only or lesson_ids())
        for number, name in enumerate([options.preset] if options.preset else kind.presets, start=1)
    }
    system.check_qt_libraries(on_screen=False)
    from explorer.views.window.gallery import save_gallery

    for path in save_gallery(lessons, options.folder, (width, height), options.theme, options.present):
        print(path)


_COMMANDS: dict[str, Callable[[_Parser, list[str]], None]] = {
    "list": _list,
    "compute": _compute,
    "figure": _figure,
    "gallery": _gallery,
}


def _add_source(parser: _Parser, is_optional: bool = False) -> None:
    about = "a lesson, a lecture, or a figure that was exported"
    parser.add_argument("source", nargs="?" if is_optional else None, metavar="LESSON|FILE", help=about)
    parser.add_argument("--slide", type=int, metavar="N", help="only this slide of a lecture")
    _add_state(parser)


def _add_state(parser: _Parser) -> None:
    parser.add_argument("--preset", metavar="NAME", help="start from this example")
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="change a parameter; KEY=@FILE reads a file"
    )
    parser.add_argument("--columns", help="of that file: names, or numbers from 1, with commas between")
    parser.add_argument("--sheet", metavar="NAME", help="of that file")


def _source(options: argparse.Namespace) -> Saved:
    """The slides that the command works on. A lesson counts as a figure of one slide."""
    name, number = options.source, options.slide
    if name in lesson_ids() or not (set(name) & set("./\\") or os.path.isfile(name)):  # noqa: PTH113
        saved = Saved((Snapshot(lesson_named(name)()),), is_figure=True)
    else:
        saved = _opened(Path(name))
    if number is None and options.preset is None and not (options.set or options.columns or options.sheet):
        return saved
    if not (1 <= number <= len(saved.lecture) if number is not None else len(saved.lecture) == 1):
        if len(saved.lecture) == 1:
            raise InputError(f"Leave out --slide: {name} is a single picture.")
        raise InputError(f"Choose one slide with --slide N, from 1 to {len(saved.lecture)}.")
    slide = saved.lecture[(number or 1) - 1]
    if not isinstance(slide, Snapshot):
        raise InputError(f"This slide cannot be shown: {slide.reason}")
    slide = slide if options.preset is None else Snapshot(slide.lesson.preset(options.preset))
    return Saved((replace(slide, lesson=_changed(slide.lesson, options)),), is_figure=True)


def _opened(path: Path) -> Saved:
    if path.suffix.lower() in _DATA_SUFFIXES and not is_saved_state(path):
        raise InputError(f"{path.name} holds data; name a lesson to read it into, as in: fit --set points=@{path}")
    return open_saved(path)


def _changed(lesson: Lesson, options: argparse.Namespace) -> Lesson:
    values: dict[str, object] = {}
    for setting in options.set:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"Write --set KEY=VALUE, not --set {setting}.")
        values[key.strip()] = Path(os.path.expanduser(value[1:])) if value.startswith("@") else value  # noqa: PTH111
    if (options.columns or options.sheet) and not any(isinstance(value, Path) for value in values.values()):
        raise InputError("--columns and --sheet belong to a file; add one with --set points=@FILE.")
    return with_values(lesson, values, options.columns, options.sheet)


def _report(computed: dict[str, Any]) -> str:
    lines = [computed[key] for key in ("statement", "sentence") if computed[key]]
    for name, value in computed["values"].items():
        text = value if isinstance(value, str) else json.dumps(value).replace('"', "").replace("null", "none")
        is_long = isinstance(value, list) and len(text) > _LONGEST_VALUE
        lines.append(
            f"{name} = {text[:_LONGEST_VALUE].rpartition(',')[0] + ', … (--json has all)' if is_long else text}"
        )
    for certainty, heading in (("proven", "proven"), ("estimate", "estimates")):
        if names := [name for name, word in computed["certainty"].items() if word == certainty]:
            lines.append(f"{heading}: {', '.join(names)}")
    for challenge in computed["challenges"]:
        if challenge["met"] or "task" in computed:
            lines.append(f"challenge {'met' if challenge['met'] else 'not met'}: {challenge['text']}")
    return "\n".join(lines + [f"{notice['level']}: {notice['text']}" for notice in computed["notices"]])
