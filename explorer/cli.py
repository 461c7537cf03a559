"""The numerics-explorer command."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from explorer import api, system
from explorer.files.parameters import with_values
from explorer.lessons import FIRST_LESSON, lesson_ids, lesson_named
from explorer.model.figure import THEME_NAMES, FigureOptions, read_size
from explorer.model.lesson import Lesson
from explorer.model.result import result
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError

_PROGRAM = "numerics-explorer"
_OTHER_FORMS = f"""other forms, each with its own --help:
  {_PROGRAM} list       the lessons, their parameters and presets
  {_PROGRAM} compute    a lesson's values
  {_PROGRAM} figure     a lesson's picture, as a file
  {_PROGRAM} gallery    a screenshot of every preset"""
_LONGEST_VALUE = 400


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    name = words.pop(0) if words and words[0] in _COMMANDS else ""
    command = _COMMANDS.get(name, _window)
    parser = _Parser(
        prog=f"{_PROGRAM} {name}".strip(),
        description=command.__doc__,
        epilog=None if name else _OTHER_FORMS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    for stream in (sys.stdout, sys.stderr):
        # A console that lacks λ or − must not end the program.
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    try:
        command(parser, words)
        sys.stdout.flush()
    except InputError as error:
        field = f"{error.parameter}: " if error.parameter else ""
        print(f"{_PROGRAM}: {field}{' '.join(str(error).split())}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _window(parser: _Parser, words: list[str]) -> None:
    """Open the window."""
    parser.add_argument("lesson", nargs="?", default=FIRST_LESSON, metavar="LESSON")
    _add_state(parser)
    parser.add_argument("--theme", choices=THEME_NAMES)
    options = parser.parse_args(words)
    snapshot = Snapshot(_lesson(options))
    system.check_screen()
    from explorer.views.app import run

    run(snapshot, options.theme)


def _list(parser: _Parser, words: list[str]) -> None:
    """List the lessons, their parameters and their presets."""
    parser.add_argument("--json", action="store_true")
    if parser.parse_args(words).json:
        print(json.dumps(api.catalogue(), indent=2))
        return
    for entry in api.catalogue():
        print(f"{entry['id']}: {entry['title']} (§{entry['section']})")
        print(f"    parameters: {' '.join(entry['parameters'])}")
        print(f"    presets: {'; '.join(entry['presets'])}")


def _compute(parser: _Parser, words: list[str]) -> None:
    """Print a lesson's values and notices."""
    parser.add_argument("lesson", metavar="LESSON")
    _add_state(parser)
    parser.add_argument("--json", action="store_true", help="everything, tables too, as JSON")
    options = parser.parse_args(words)
    computed = result(_lesson(options))
    print(json.dumps(computed, allow_nan=False) if options.json else _report(computed))


def _figure(parser: _Parser, words: list[str]) -> None:
    """Save a lesson's picture."""
    parser.add_argument("lesson", metavar="LESSON")
    _add_state(parser)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT")
    parser.add_argument("--panel", type=int, metavar="N", help="only this panel, in reading order from 1")
    parser.add_argument("--size", help="such as 6x4in, 12x8cm or 1280x720px")
    parser.add_argument("--dpi", type=int, default=FigureOptions.dpi)
    parser.add_argument("--theme", choices=THEME_NAMES, default="light")
    options = parser.parse_args(words)
    size = read_size(options.size, options.dpi) if options.size else None
    figure = FigureOptions(size, options.dpi, options.theme, options.panel)
    snapshot = Snapshot(_lesson(options))
    system.check_qt_libraries(on_screen=False)
    from explorer.views.export import save_figure

    save_figure(snapshot, options.output, figure)


def _gallery(parser: _Parser, words: list[str]) -> None:
    """Save a screenshot of the real window for every lesson and preset."""
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--size", default="1280x720", help="in pixels")
    parser.add_argument("--theme", choices=THEME_NAMES, default="light")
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
    from explorer.views.gallery import save_gallery

    for path in save_gallery(lessons, options.folder, (width, height), options.theme):
        print(path)


_COMMANDS: dict[str, Callable[[_Parser, list[str]], None]] = {
    "list": _list,
    "compute": _compute,
    "figure": _figure,
    "gallery": _gallery,
}


def _add_state(parser: _Parser) -> None:
    parser.add_argument("--preset", metavar="NAME", help="start from this example")
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="change a parameter; KEY=@FILE reads a file"
    )
    parser.add_argument("--columns", help="of that file: names, or numbers from 1, with commas between")
    parser.add_argument("--sheet", metavar="NAME", help="of that file")


def _lesson(options: argparse.Namespace) -> Lesson:
    return _changed(lesson_named(options.lesson).preset(options.preset), options)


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
    lines = [computed["sentence"]]
    for name, value in computed["values"].items():
        text = value if isinstance(value, str) else json.dumps(value).replace('"', "").replace("null", "none")
        is_long = isinstance(value, list) and len(text) > _LONGEST_VALUE
        lines.append(
            f"{name} = {text[:_LONGEST_VALUE].rpartition(',')[0] + ', … (--json has all)' if is_long else text}"
        )
    return "\n".join(lines + [f"{notice['level']}: {notice['text']}" for notice in computed["notices"]])
