"""What the random-input tester types, pastes and drops."""

import io
import re
from contextlib import suppress

from PIL import Image

from explorer.model import kinds
from explorer.numerics.errors import InputError

ORDINARY = "0 1 2 3 4 5 7 10 12 25 -1 -2 0.5 0.1 -0.3 1.5 1/3 pi 1e-3 1e-8 100".split()  # noqa: SIM905
EXTREME = (  # noqa: SIM905
    "-0 1e300 -1e300 1e-300 -1e-300 5e-324 1e-320 1.7e308 1e154 1e-160 1e16 -1e16 1e-16 1e30 65504 1e999 1e-999 inf "
    "-inf nan 1+1e-15 0.9999999999999999 1.0000000000000002 2^53+1 2^-1074 1000 99999 1e9 sqrt(2) 1/0 9^9^9 "
    "123456789012345678901234567890 0.1234567890123456789012345"
).split()
FORMULAS = (  # noqa: SIM905
    "0 1 x -x x^2 x^3-2x+2 x^2+1 (x-1)^7 x^50 x^1000 1/x 1/x^2 1/(x-0.3) sqrt(x) sqrt(-1-x^2) x^(1/3) ln(x) ln(|x|) "
    "|x| floor(x) sign(x) sin(x) tan(x) sin(1/x) sin(1000x) sin(x)/x cos(x)-x e^x e^(-x^2) e^(1000x) e^(-1000x^2) "
    "e^(e^(e^x)) x^x x^-x 1e300x 1e-300x 1e308 1e308sin(x) 1e-320 x-x 0/0 1/0 atan(1e9x) asin(x) tanh(50x) 2^x "
    "(1-cos(x))/x^2 sqrt(x+1)-sqrt(x) x+1e16 max(x,0) gamma(x) erf(x) sin(sin(sin(sin(x)))) sin(e^x) x^0.5^x"
).split()
RUBBISH = [
    *"- . e 1e ( ) [ ] [] [[ ; , $ $x$ \\ \\frac{ { } % & <b> ^ x^ sin( 1,5 1..2 ' \" # _ * none y".split(),  # noqa: SIM905
    *("", " ", "1 2", "[1 2; 3]", "π", "−1", "x²", "√x", "١٢", "😀", "a\tb", "\0", "9" * 400, "(" * 300, "x+" * 200),
]
_LARGE = [(200, 2), (1000, 2), (3000, 2), (30_000, 2), (500, 1), (120, 120), (300, 20)]


def number(random, wildness=0.35):
    return random.choice(EXTREME if random.random() < wildness else ORDINARY)


def formula(random):
    first, second = random.choices(FORMULAS, k=2)
    shapes = [first] * 5 + [f"({first}){random.choice('+-*/^')}({second})", f"{number(random)}*({first})"]
    return random.choice(shapes)


def rows(random, height, width):
    scale = random.choice(["", "", "", "", "e300", "e-300", "e150", "e-170", "e15", "e-320"])
    entry = random.choice(
        [
            lambda i, j: f"{random.randint(-9, 9)}{scale}",
            lambda i, j: f"{random.uniform(-5, 5):.4f}{scale}",
            lambda i, j: f"{random.uniform(-5, 5):.4f}{scale * (j > 0)}",
            lambda i, j: f"{(i + 1) ** (j + 1)}{scale}",
            lambda i, j: f"{i * (j == 0)}{scale}",
            lambda i, j: f"{(i + 1) * (j + 1)}{scale}",
            lambda i, j: f"{4 * (i == j) - (abs(i - j) == 1)}{scale}",
            lambda i, j: f"1/{i + j + 1}",
            lambda i, j: f"{1 + i * 2.0**-52 if j == 0 else i % 2}",
            lambda i, j: number(random, 0.1),
            lambda i, j: "0",
        ]
    )
    return [[entry(i, j) for j in range(width)] for i in range(height)]


def matrix(random, height=None, width=None):
    height = height or random.choice([1, 2, 2, 3, 3, 4, 5, 9, 14])
    width = width or random.choice([height, height, height, 1, 2, 3])
    return "[" + "; ".join(map(" ".join, rows(random, height, width))) + "]"


def table(random):
    height = random.choice([1, 2, 3, 3, 4, 5, 8, 12, 30, 60])
    width = random.choice([1, 2, 2, 2, 2, 3] + [height] * 3)
    cells = rows(random, *(random.choice(_LARGE) if random.random() < 0.08 else (height, width)))
    if random.random() < 0.2:
        cells.insert(0, [random.choice(["t", "cost $", "a_b", "<i>", "größe", "", "\\x"]) for _ in range(width)])
    if random.random() < 0.1:
        random.choice(cells)[-1] = random.choice(RUBBISH)
    return "\n".join(map(random.choice(",;\t ").join, cells))


def file(random):
    """The content and the suffix of a table, which may be misnamed, or of a picture."""
    if random.random() < 0.9:
        return table(random).encode(), random.choice([".csv"] * 9 + [".xlsx", ".mtx", ".png"])
    size, content = random.choice([(1, 1), (40, 1), (3, 200), (64, 48), (300, 200)]), io.BytesIO()
    pixels = random.choice([random.randbytes, bytes])(size[0] * size[1])
    Image.frombytes("L", size, pixels).save(content, "PNG")
    return content.getvalue(), ".png"


def text_for(random, parameter, value):
    """Mostly something that this parameter could take."""
    core = parameter.core if parameter else None
    if random.random() < 0.1:
        return random.choice([*RUBBISH, formula(random), matrix(random)])
    if isinstance(core, kinds.PlaneEquation):
        in_y = re.sub(r"\bx\b", "y", formula(random))
        return f"{formula(random)} {random.choice('=+-*/')} {random.choice(['y', in_y])}"
    if isinstance(core, kinds.Function):
        return formula(random)
    if isinstance(core, kinds.Integer) and random.random() < 0.8:
        ends = [core.low, core.low + 1, core.high, core.high + 1, *(core.slider or ())]
        return str(random.choice([*ends, *(random.randint(core.low, min(core.high, core.low + 30)) for _ in ends)]))
    if isinstance(core, kinds.Real) and random.random() < 0.2:
        return repr(random.choice([core.low, core.high]))
    if isinstance(core, kinds.Vector):
        return matrix(random, 1, random.choice([None, *getattr(value, "shape", [2])[:1] * 3]))
    if isinstance(core, kinds.GridKind):
        return matrix(random)
    return number(random)


def words(random):
    """For a slide: paragraphs, items and mathematics, whole and broken."""
    pieces = [
        "$",
        "$$",
        "\\",
        "{",
        "}",
        "^",
        "\n",
        "\n- ",
        "\n# ",
        "\nA. ",
        " so ",
        "$x_k^2$",
        r"$$\frac{1}{n}$$",
        "W" * 90,
    ]
    return "".join(random.choices([*pieces, *RUBBISH[:5]], k=random.choice([0, 1, 3, 10, 40]))) * random.choice(
        [1, 1, 9]
    )


def strange(random, lesson):
    """This lesson or one of its presets, with those of a few random changes that it accepts."""
    lesson = random.choice([lesson, lesson.preset(random.choice([*lesson.presets] or [None]))])
    parameters = [parameter for parameter in lesson.declared().values() if parameter.label or parameter.name == "step"]
    for parameter in random.choices(parameters, k=random.randint(2, 9)):
        options = list(getattr(parameter, "options", getattr(parameter.core, "options", ())))
        if isinstance(parameter.core, kinds.Switch):
            options = ["on", "off"]
        elif isinstance(parameter.core, kinds.Precision):
            options = ["exact", "double", "single", "half", "1", "3", "16", "100"]
        typed = text_for(random, parameter, getattr(lesson, parameter.name))
        if isinstance(parameter.core, kinds.Points):
            typed = matrix(random, None, len(parameter.core.columns))
        with suppress(InputError):
            lesson = lesson.replace(**{parameter.name: random.choice([*options, typed])})
    return lesson
