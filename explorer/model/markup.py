"""Text with inline mathematics between dollar signs, as used in every sentence, label and heading.

Letters, symbols, accents, subscripts and superscripts are set directly, fast enough for a drag. Anything richer, such
as a fraction, goes to the typesetter, which is too slow for numbers that change.
"""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

Face = Literal["text", "upright", "italic", "typeset"]


@dataclass(frozen=True)
class Run:
    text: str
    face: Face = "text"
    scripts: str = ""
    """The `_` and `^` that lead from the baseline to this run."""


def _table(pairs: str) -> dict[str, str]:
    words = pairs.split()
    return dict(zip(words[::2], words[1::2], strict=True))


_SYMBOLS = _table(
    """alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ pi π
    rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Pi Π Sigma Σ Phi Φ Omega Ω
    ell ℓ infty ∞ partial ∂ nabla ∇ cdot · times × pm ± mp ∓ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ sim ∼ equiv ≡
    ll ≪ gg ≫ to → rightarrow → leftarrow ← gets ← leftrightarrow ↔ mapsto ↦ Rightarrow ⇒ in ∈ notin ∉ subset ⊂ perp ⊥
    ldots … dots … cdots ⋯ vdots ⋮ ddots ⋱ sum ∑ prod ∏ int ∫ ast ∗ star ⋆ top T prime ′ dagger † circ ∘ propto ∝
    langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ lvert | rvert | vert | mid | lVert ‖ rVert ‖ Vert ‖ | ‖ div ÷
    oplus ⊕ ominus ⊖ otimes ⊗ lesssim ≲ gtrsim ≳ { { } } % % # # & & _ _"""
)
COMMANDS = {symbol: name for name, symbol in reversed(_SYMBOLS.items()) if not symbol.isascii()}
"""A LaTeX command for each symbol."""
_NO_BREAK = "\u00a0"
_SPACES = {",": "\u2009", ";": " ", ":": " ", " ": " ", "quad": "\u2003", "qquad": "\u2003\u2003", "!": ""}
_ACCENTS = {"bar": "\u0304", "overline": "\u0304", "hat": "\u0302", "tilde": "\u0303", "dot": "\u0307"}
_NAMES = {"sin", "cos", "tan", "exp", "ln", "log", "max", "min", "det", "lim", "sup", "inf", "dim", "arctan", "deg"}
_UPRIGHT = {"text", "mathrm", "operatorname", "mathsf", "textrm"}
_SIZES = {"left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr"}
_RELATIONS = set("=<>≤≥≠≈∼≡≪≫→←↔↦⇒∈∉⊂∝≲≳")
_OPERATORS = set("+−±∓×÷⊕⊖⊗")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|'+|.", re.DOTALL)
_PIECE = re.compile(r"((?:\\[\\$]|[^$])+)|\$([^$]+)\$|(\$)", re.DOTALL)
_ESCAPE = re.compile(r"\\([\\$])")
_SCRIPT_LETTERS = {
    "^": dict(zip("0123456789+−=()niTk′∗", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵀᵏ′*", strict=True)),
    "_": dict(zip("0123456789+−=()ijknmp∗", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ᵢⱼₖₙₘₚ*", strict=True)),
}


class _TooRich(Exception):
    pass


def verbatim(text: str) -> str:
    """Wrap every piece of a user's text in this, so that it stays text."""
    return text.replace("\\", "\\\\").replace("$", "\\$")


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def pieces(text: str) -> list[Run]:
    """The words, and the LaTeX between them."""
    return [
        Run(latex, "typeset") if latex else Run(_ESCAPE.sub(r"\1", words) if "\\" in words else words or stray)
        for words, latex, stray in _PIECE.findall(text)
    ]


@lru_cache(maxsize=1024)
def _math_runs(latex: str) -> tuple[Run, ...]:
    try:
        return tuple(_merged(_math(_TOKEN.findall(latex)[::-1], "")))
    except _TooRich:
        return (Run(latex, "typeset"),)


@lru_cache(maxsize=1024)
def runs(text: str) -> tuple[Run, ...]:
    found: list[Run] = []
    for piece in pieces(text):
        found += [piece] if piece.face == "text" else _math_runs(piece.text)
    return tuple(found)


@lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """The text in plain Unicode, for the terminal, JSON, menus and screen readers."""
    if "$" not in text and "\\" not in text:
        return _spaced(text)
    groups: list[Run] = []
    for run in runs(text):
        words = _flattened(run.text) if run.face == "typeset" else run.text
        if groups and groups[-1].scripts == run.scripts:
            words = groups.pop().text + words
        groups.append(Run(words, scripts=run.scripts))
    return _spaced("".join(map(_plain_script, groups)))


def _spaced(text: str) -> str:
    return text.replace(_NO_BREAK, " ").replace("\u2009", " ")


def _plain_script(run: Run) -> str:
    if not run.scripts:
        return run.text
    letters = _SCRIPT_LETTERS[run.scripts[-1]]
    if all(letter in letters for letter in run.text):
        return "".join(letters[letter] for letter in run.text)
    return run.scripts[-1] + (run.text if run.text.isalnum() or len(run.text) == 1 else f"({run.text})")


def _flattened(latex: str) -> str:
    latex = re.sub(r"\\[dt]?frac(\w)(\w)", r"\1/\2", latex)
    latex = re.sub(r"\}\{", ")/(", latex.replace("\\sqrt", "√"))
    latex = re.sub(r"\\([A-Za-z]+|.)", lambda match: _SYMBOLS.get(match[1], match[1] * (match[1] in _NAMES)), latex)
    return re.sub(r"\((\w+)\)(?=/)|(?<=/)\((\w+)\)", r"\1\2", latex.replace("{", "(").replace("}", ")"))


def _math(tokens: list[str], scripts: str) -> list[Run]:
    """Read up to the closing brace. `tokens` is reversed, so that the next one is popped."""
    found: list[Run] = []
    while tokens and (token := tokens.pop()) != "}":
        if token in "_^":
            found += _argument(tokens, scripts + token)
            continue
        atom = _atom(token, tokens, scripts)
        sign = atom[0].text if len(atom) == 1 and not scripts else ""
        follows_operand = bool(found) and found[-1].text[-1:] not in f"([{{,{_NO_BREAK}"
        if sign in _RELATIONS or (sign in _OPERATORS and follows_operand):
            atom = [Run(f"{_NO_BREAK * bool(found)}{sign}{_NO_BREAK * bool(tokens)}", "upright")]
        elif sign == ",":
            atom = [Run("," + _NO_BREAK, "upright")]
        found += atom
    return found


def _argument(tokens: list[str], scripts: str) -> list[Run]:
    while tokens and tokens[-1] == " ":
        tokens.pop()
    return _atom(tokens.pop(), tokens, scripts) if tokens else []


def _atom(token: str, tokens: list[str], scripts: str) -> list[Run]:
    if token == "{":
        return _math(tokens, scripts)
    if token.isspace():
        return []
    if token[0] == "'":
        return [Run("′″‴⁗"[min(len(token), 4) - 1], "upright", scripts)]
    if token[0] == "\\" or token == "κ":
        return _command("kappa" if token == "κ" else token[1:], tokens, scripts)
    letter = {"-": "−", "*": "∗", "~": _NO_BREAK}.get(token, token)
    is_variable = letter.isalpha() and (letter.isascii() or "GREEK SMALL" in unicodedata.name(letter, ""))
    return [Run(letter, "italic" if is_variable else "upright", scripts)]


def _command(name: str, tokens: list[str], scripts: str) -> list[Run]:
    if name == "kappa" and not scripts:  # In the mathematical face it is too like x.
        return [Run("κ")]
    if name in _SYMBOLS:
        symbol = _SYMBOLS[name]
        return [Run(symbol, "italic" if "α" <= symbol <= "ω" else "upright", scripts)]
    if name in _SPACES:
        return [Run(_SPACES[name], "upright", scripts)]
    if name in _NAMES:
        gap = "" if tokens and tokens[-1] in ("(", "_", "^", "\\left", "}") else "\u2009"
        return [Run(name + gap, "upright", scripts)]
    if name in _SIZES:
        return []
    if name in _UPRIGHT and tokens[-1:] == ["{"] and "}" in tokens:
        words = "".join(iter(tokens.pop, "}"))[1:]
        if "\\" not in words:
            return [Run(words, "upright", scripts)]
    if name in _ACCENTS or name in ("sqrt", "mathbb"):
        inner = _argument(tokens, scripts)
        if name == "sqrt" and inner and all(run.text.isalnum() and run.scripts == scripts for run in inner):
            return [Run("√", "upright", scripts), *inner]
        if name == "mathbb" and [run.text for run in inner] == ["R"]:
            return [Run("ℝ", "upright", scripts)]
        if name in _ACCENTS and len(inner) == 1:
            return [replace(inner[0], text=inner[0].text + _ACCENTS[name])]
    raise _TooRich


def _merged(atoms: list[Run]) -> list[Run]:
    merged: list[Run] = []
    for run in atoms:
        if merged and (merged[-1].face, merged[-1].scripts) == (run.face, run.scripts):
            run = replace(run, text=merged.pop().text + run.text)
        merged.append(run)
    return merged
