"""The built-in picture. Its horizon and tower are cheap in rank; its beam, moon and stars are dear."""

from functools import cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.tabular.grid import Grid

_ROWS, _COLUMNS = 360, 440
_HORIZON = 250
_TOWER, _LAMP = 318, 84


@cache
def lighthouse() -> Grid:
    y, x = np.arange(_ROWS, dtype=np.float64)[:, None], np.arange(_COLUMNS, dtype=np.float64)[None, :]
    random = np.random.RandomState(7)
    picture = _sky(x, y, random)
    _hills(picture, x, y, random)
    # Each is painted only on the rows or columns that it can reach.
    _sea(picture[_HORIZON:], x, y[_HORIZON:], random)
    _boat(picture[200:300], x, y[200:300])
    _tower(picture[:, _TOWER - 40 : _TOWER + 40], x[:, _TOWER - 40 : _TOWER + 40], y)
    _rock(picture[270:], x, y[270:], random)
    return Grid(np.rint(255 * np.clip(picture, 0, 1)))


def _paint(picture: Floats, grey: Floats | float, *depths: Floats) -> None:
    """Fills the shape in which all `depths` are positive. They are in pixels, which gives it a smooth edge."""
    cover = np.clip(np.minimum.reduce(np.broadcast_arrays(*depths)) + 0.5, 0, 1)
    picture += cover * (grey - picture)


def _ripples(x: Floats, y: Floats | float, random: np.random.RandomState, longest: float) -> Floats:
    """Waves in all directions, the shorter the weaker. Their sum is of about size 1."""
    total = np.zeros(np.broadcast_shapes(np.shape(x), np.shape(y)))
    for i in range(10):
        angle, phase = random.uniform(0, 2 * np.pi, 2)
        total += 0.5 * 0.75**i * np.sin((x * np.cos(angle) + y * np.sin(angle)) * 1.4**i / longest + phase)
    return total


def _sky(x: Floats, y: Floats, random: np.random.RandomState) -> Floats:
    moon = np.hypot(x - 96, y - 150)
    sky = 0.1 + 0.55 * (y / _HORIZON) ** 2 + 0.35 * np.exp(-moon / 70)
    across, down, brightness = random.uniform((0, 0, 0.25), (_COLUMNS, 140, 0.9), (70, 3)).T
    sky += (brightness * np.exp(-((y - down) ** 2) / 1.2)) @ np.exp(-((x - across[:, None]) ** 2) / 1.2)
    disc = np.s_[110:190, 56:136]
    _paint(sky[disc], 0.95 + 0.05 * _ripples(x[:, disc[1]], y[disc[0]], random, 9), 36 - moon[disc])
    slant = np.arctan2(_LAMP - y, _TOWER - x) - 0.17
    sky += 0.6 * np.exp(-np.square((slant / 0.085) ** 2) - np.abs(_TOWER - x) / 330)
    return np.asarray(sky + 0.6 * np.exp(-np.hypot(x - _TOWER, y - _LAMP) / 24))


def _hills(picture: Floats, x: Floats, y: Floats, random: np.random.RandomState) -> None:
    for height, grey in ((36, 0.46), (15, 0.3)):
        ridge = _HORIZON - height * (1 + 0.6 * _ripples(x, 0, random, 30))
        _paint(picture, grey + 0.003 * (y - ridge), y - ridge)


def _sea(picture: Floats, x: Floats, y: Floats, random: np.random.RandomState) -> None:
    near = np.maximum(y - _HORIZON, 0)
    waves = _ripples(x / (1 + near / 70), 260 * np.log1p(near / 30), random, 7)
    glitter = np.exp(-(((x - 96 + 14 * waves) / (20 + 0.3 * near)) ** 2))
    _paint(picture, 0.4 - 0.002 * near + 0.08 * waves + glitter * (0.42 + 0.3 * waves), y - _HORIZON)


def _boat(picture: Floats, x: Floats, y: Floats) -> None:
    across = x - 186
    _paint(picture, 0.05, y - 288, 298 - y, 30 - np.abs(across) - (y - 288))
    _paint(picture, 0.05, 1 - np.abs(across), y - 208, 290 - y)
    _paint(picture, 0.97 + 0.004 * across, -2 - across, across + 0.42 * (y - 210), 284 - y)
    _paint(picture, 0.84, across - 2, 0.4 * (y - 220) - across, 284 - y)


def _tower(picture: Floats, x: Floats, y: Floats) -> None:
    across, half = x - _TOWER, 16 + 0.075 * (y - 102)
    off = np.abs(across)
    stripes = np.clip(6 * np.sin((y - 0.35 * across) / 9), -1, 1)
    rounded = 0.8 - 0.2 * across / half - 0.12 * (across / half) ** 2
    _paint(picture, (0.7 + 0.42 * stripes) * rounded, half - off, y - 102, 310 - y)
    for level in (142, 198, 255):
        _paint(picture, 0.05, 3.5 - off, 6 - np.abs(y - level))
    _paint(picture, 1, 13 - off, y - 72, 98 - y)
    _paint(picture, 0.08, 1 - np.abs(np.abs(off - 9) - 4), y - 72, 98 - y)
    _paint(picture, 0.06, 24 - off, y - 97, 103 - y)
    _paint(picture, 0.06, 0.7 * (y - 52 - off), 72 - y)


def _rock(picture: Floats, x: Floats, y: Floats, random: np.random.RandomState) -> None:
    top = 288 + (np.minimum(x - 345, (x - 345) / 2) / 16) ** 2 + 7 * _ripples(x, 0, random, 12)
    _paint(picture, 0.11 + 0.07 * _ripples(x, y, random, 9) + 0.25 * np.exp(-np.abs(y - top) / 5), y - top)
