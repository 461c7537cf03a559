"""Turns Unicode and LaTeX into plain spelling. The length stays the same, so that a fault keeps its place."""

import re
import unicodedata

from explorer.numerics.errors import InputError

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau upsilon phi chi psi "  # noqa: SIM905
        "omega Delta Theta Lambda Xi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξρστυφχψωΔΘΛΞΣΦΨΩ",
        strict=True,
    )
)
LETTER = f"[A-Za-z{''.join(GREEK.values())}]"
INEQUALITY = "[<>≤≥≠∈]|[!~]=(?!=)"

_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict(zip("⊕⊖⊗⊙⊘", "+-**/", strict=True)),
    **dict.fromkeys("\u200b\u2060\u2061\u2062\ufeff⎨⎩⎪", " "),
    **dict.fromkeys("⩽≦", "≤"),
    **dict.fromkeys("⩾≧", "≥"),
    **dict.fromkeys("º˚◦", "°"),
    **{"ˆ": "^", "∣": "|", "٫": ".", "⎧": "{", "∆": "Δ", "′": "'", "≔": "=", "∧": "&", "Π": "π"},
}
_COMMANDS = {
    **GREEK,
    **{"var" + name: GREEK[name] for name in ("epsilon", "theta", "phi", "rho")},
    **dict.fromkeys(("left", "right", "middle", "quad", "qquad", "displaystyle", "textstyle", "rm"), ""),
    **{size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")},
    **dict.fromkeys(",;:! ()[]", ""),
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), "\\frac"),
    **dict.fromkeys(("vert", "lvert", "rvert"), "|"),
    **dict.fromkeys(("le", "leq", "leqslant"), "≤"),
    **dict.fromkeys(("ge", "geq", "geqslant"), "≥"),
    **{"ne": "≠", "neq": "≠", "lt": "<", "gt": ">", "in": "∈", "land": "&", "lor": "∨", "mapsto": "↦", "div": "/"},
    **{"lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "{": "{", "}": "}", "lbrace": "{", "rbrace": "}"},
    **{"oplus": "+", "ominus": "-", "otimes": "*", "odot": "*", "oslash": "/"},
    **{"pi": "π", "Gamma": "Γ", "infty": "∞", "degree": "°", "sqrt": "\\sqrt", "\\": ";"},
}
_CASES = re.compile(r"\\begin\{(?:[dr]?cases\*?|array\}\s*\{[lcr ]*)\}(.*?)\\end\{(?:[dr]?cases\*?|array)\}", re.DOTALL)
_AMOUNT = re.compile(r"(=\s*-?)\\?[$£]\s?([0-9]{1,3}(?:,[0-9]{3})+(?![0-9])|[0-9]+)")
_REWRITES = {
    r"\\(?:text|textrm|mbox|mathrm|mathit|operatorname)\s*\{([^{}]*)\}": r"\1 ",
    r"\^\s*(?:\\circ|∘|\{\s*\\circ\s*\})": "°",
    r"\\right\s*\.": "}",
    r"\\\\\[[0-9.]+[a-z]{2}\]": ";",
    r"~(?!=)": "",
    r"^\s*>>>?": "",
    r"(?<=\s)\|\|(?=\s[^|]*[<>≤≥])|(?<=\))\s*\|\|?(?=\s*\([^()|]*[<>≤≥])": "∨",
}


def plain(typed: str) -> str:
    text = _without_currency("".join(map(_plain, typed)))
    if text.count("$") % 2 == 0:
        text = text.replace("$", " ")
    text = _CASES.sub(_braced, text)
    for pattern, replacement in _REWRITES.items():
        text = _replaced(pattern, replacement, text)
    return re.sub(r"\\([A-Za-z]+|.)", _command, text)


def raised(character: str) -> str:
    """What a superscript stands for; nothing for any other character."""
    is_raised = character and unicodedata.decomposition(character).startswith("<super>")
    return unicodedata.normalize("NFKC", character).replace("−", "-") if is_raised else ""


def _plain(character: str) -> str:
    """One character for one. Normalising the whole text would turn 2³ into 23."""
    if character.isascii() or character in _LOOKALIKES or raised(character):
        return _LOOKALIKES.get(character, character)
    if character.isdecimal():
        return str(int(character))
    normal = unicodedata.normalize("NFKC", character)
    return _LOOKALIKES.get(normal, normal) if len(normal) == 1 else character


def _without_currency(text: str) -> str:
    """In `A = $185,000` the comma parts thousands. Any other dollar sign shows that they all belong to LaTeX."""
    bare = _AMOUNT.sub(lambda found: found[1] + found[2].replace(",", "").rjust(len(found[0]) - len(found[1])), text)
    return text if "$" in bare else bare


def _replaced(pattern: str, replacement: str, text: str) -> str:
    return re.sub(pattern, lambda match: match.expand(replacement).rjust(len(match[0])), text)


def _braced(cases: re.Match[str]) -> str:
    rows = cases[1].replace("&", ",").replace("\n", " ")
    return "{".ljust(cases.start(1) - cases.start()) + rows + "}".ljust(cases.end() - cases.end(1))


def _command(match: re.Match[str]) -> str:
    """Padded on the left, so that a subscript still follows its letter."""
    if match[1] in ("int", "sum", "prod", "lim"):
        raise InputError(f"Remove “{match[0]}” and its limits: type only the function.", position=match.start())
    return _COMMANDS.get(match[1], match[0]).rjust(len(match[0]))
