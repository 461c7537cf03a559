"""Text and mathematics as a screen reader should get them: no LaTeX, and no raised or lowered letters."""

import re
import unicodedata
from functools import lru_cache

from explorer.model.markup import pieces, plain

_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\[A-Za-z]+|\\.|'+|\d+(?:\.\d+)?|.", re.DOTALL)
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵀᵏ]+")
_LOWERED = re.compile("[₀-₉₊₋₌₍₎ᵢⱼₖₙₘₚ]+")
_POWERS = {"2": "squared", "3": "cubed", "T": "transposed", "∗": "star", "∘": "degrees"}
_SIGNS = {"‖": "norm", "′": "prime", "″": "double prime", "‴": "triple prime", "√": "root", "∑": "sum", "∏": "product"}
_SIGNS |= {"∫": "integral", "∞": "infinity", "\u0304": "bar", "\u0302": "hat", "\u0303": "tilde", "\u0307": "dot"}
_SAID = {ord(sign): f" {word} " for sign, word in _SIGNS.items()} | {0x202F: ""}  # Grouped digits are one number.
_AFTER = {"bar": "bar", "overline": "bar", "hat": "hat", "widehat": "hat", "tilde": "tilde", "dot": "dot"}
_WORDS = {"text", "mathrm", "operatorname", "mathsf", "textrm"}
_SILENT = {"lit", "mathbf", "mathbb", "mathcal", "boldsymbol", "underbrace", "displaystyle", "limits", "bigg", "Bigg"}
_SILENT |= {"left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "!", ",", ";", ":", " "}
_PAUSES = {"&": ",", "\\\\": ";", r"\quad": ",", r"\qquad": ",", "~": ""}


@lru_cache(maxsize=1024)
def spoken(text: str) -> str:
    """Text with `$…$`."""
    return aloud("".join(run.text if run.face == "text" else _formula(run.text) for run in pieces(text)))


def aloud(text: str) -> str:
    """Text that is plain already."""
    text = re.sub(r"(?<=\S)\^", " to the power ", re.sub(r"(?<=\b\w)_", " sub ", text))
    text = _RAISED.sub(lambda found: f" {_power(_level(found[0]))} ", text)
    text = _LOWERED.sub(lambda found: f" sub {_level(found[0])} ", text).translate(_SAID)
    return re.sub(r" (?=[,;:.)\]](?!\d))|(?<=[(\[]) ", "", " ".join(text.split()))


def _level(letters: str) -> str:
    return unicodedata.normalize("NFKC", letters)


def _power(exponent: str) -> str:
    is_index = re.fullmatch(r"\(\w+\)", exponent)  # A derivative or an iterate.
    return _POWERS.get(exponent) or f"{'superscript' if is_index else 'to the power'} {exponent}"


def _formula(latex: str) -> str:
    return _group(_TOKEN.findall(latex)[::-1])


def _group(tokens: list[str], end: str = "}") -> str:
    """Read up to the end. `tokens` is reversed, so that the next one is popped."""
    words: list[str] = []
    has_limits = False
    while tokens and (token := tokens.pop()) != end:
        if token == "_":
            below = _argument(tokens)
            limit = f"from {below}" if tokens[-1:] == ["^"] else f"over {below} of"
            words.append(limit if has_limits else f"sub {_fenced(below)}")
        elif token == "^":
            words.append(f"to {_argument(tokens)} of" if has_limits else _power(_fenced(_argument(tokens))))
        elif not token.isspace():
            has_limits = token in (r"\sum", r"\prod", r"\int")
            words.append(_atom(token, tokens))
    return " ".join(filter(None, words))


def _argument(tokens: list[str]) -> str:
    while tokens and tokens[-1].isspace():
        tokens.pop()
    if tokens and tokens[-1][0].isdigit() and len(number := tokens[-1]) > 1:  # As in \frac12.
        tokens[-1:] = [number[1:], number[0]]
    return _atom(tokens.pop(), tokens) if tokens else ""


def _fenced(words: str) -> str:
    words = re.sub(r"^− (?=\w+$)", "−", words)
    return f"({words})" if " " in words and not re.fullmatch(r"\([^()]*\)", words) else words


def _atom(token: str, tokens: list[str]) -> str:
    name = token[1:] if token[0] == "\\" else ""
    if token == "{":
        return _group(tokens)
    if token in _PAUSES:
        return _PAUSES[token]
    if name.startswith(("begin{", "end{")):
        return "end " * name.startswith("end") + ("cases" if "cases" in name else "matrix") if "al" not in name else ""
    if name in ("frac", "tfrac", "dfrac", "binom"):
        return f"{_fenced(_argument(tokens))} {'choose' if name == 'binom' else 'over'} {_fenced(_argument(tokens))}"
    if name == "sqrt":
        degree = _group(tokens, "]")[1:].strip() if tokens[-1:] == ["["] else ""
        return f"{f'root {degree}' if degree else 'square root'} of {_fenced(_argument(tokens))}"
    if name in _AFTER:
        return f"{_argument(tokens)} {_AFTER[name]}"
    if name in _WORDS and tokens[-1:] == ["{"] and "}" in tokens:
        return re.sub(r"\\([A-Za-z]+|[,;: ])|[\\{]", " ", "".join(iter(tokens.pop, "}"))).strip()
    if name in _SILENT or name in _WORDS:
        return ""
    return plain(f"${token}$").strip() or name
