"""Literal text in LaTeX: how it is escaped, where it may break, and how wide it is at most."""

import re
import unicodedata
from functools import lru_cache

from lcpsolve.views.blocks import FRACTION_BAR, Cell, Marked, entries

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
# Most capitals look like Latin ones, and so have no command. U+03A2 is no character.
_GREEK_CAPITALS = (
    "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P S Sigma T Upsilon Phi X Psi Omega"
)
_SIGNS = {
    "×": r"\times",
    "≈": r"\approx",
    "≤": r"\le",
    "≥": r"\ge",
    "∞": r"\infty",
    "−": "-",
    "⋮": r"\vdots",
    "⋱": r"\ddots",
    "…": r"\ldots",
    "·": r"\cdot",
    "\\": r"\backslash",
    "<": "<",
    ">": ">",
    "|": "|",
} | {
    chr(first + k): f"\\{name}" if len(name) > 1 else rf"\mathrm{{{name}}}"
    for first, names in ((0x3B1, _GREEK), (0x391, _GREEK_CAPITALS))
    for k, name in enumerate(names.split())
}
_ESCAPES = str.maketrans(
    {sign: f"${command}$" for sign, command in _SIGNS.items()}
    | {special: f"\\{special}" for special in "&%$#_{}"}
    # After the \\ that ends a row, a star or a bracket would be read as its argument.
    | {special: f"{{{special}}}" for special in "*[]`"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''", "–": "--"}
    | {FRACTION_BAR: "/"}
)
# Latin letters that the standard font lacks, or that LaTeX does not declare.
_MISSING_LETTERS = "«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ"
_PUNCTUATION = "—‘’“”€"
_MINUS = re.compile(r"(?<![^ (≈])-(?=\d)")
_FRACTION = re.compile(rf"(−?)(\d+){FRACTION_BAR}(\d+)")
# A piece cannot be broken, and has to fit a narrow column.
_LONGEST_PIECE, _MOST_STACKED_DIGITS = 14, 24
_PIECE = re.compile(rf"\S*{FRACTION_BAR}\S*|\S{{1,{_LONGEST_PIECE}}}")
# Upper bounds in ems, for Computer Modern. All else is taken to be as wide as an em.
_WIDTHS = (
    dict.fromkeys("abcdeghknopquvxyz", 0.56)
    | dict.fromkeys("0123456789$*/_{}?", 0.51)
    | dict.fromkeys("fjrstI()", 0.4)
    | dict.fromkeys("il.,:;!'[] -", 0.34)
    | dict.fromkeys("ABCDEFGHJKLNOPQRSTUVXYZw+−<>=≤≥≈×", 0.79)
    | {"W": 1.03, "…": 1.2}
)
_SCRIPT_DIGIT, _AROUND_FRACTION, _SPELLED_OUT = 0.47, 0.3, 2.2


def cell_text(cell: Cell) -> str:
    return ", ".join(map(_entry, entries(cell)))


def _entry(text: str) -> str:
    form = "%s"
    if isinstance(text, Marked):  # Under a fraction, a line alone is easily overlooked.
        form = r"\underline{\boldmath%s}" if FRACTION_BAR in text else r"\underline{%s}"
    words = ([form % _piece(each) for each in _PIECE.findall(word)] for word in _words(text))
    return " ".join(map(r"\allowbreak{}".join, words))


def _words(text: str) -> list[str]:
    words = _MINUS.sub("−", unicodedata.normalize("NFC", text)).split()
    return [word if _is_stacked(word) else word.replace(FRACTION_BAR, "/") for word in words]


def _is_stacked(word: str) -> bool:
    """A long fraction stays on the line, where it can be broken."""
    found = _FRACTION.search(word)
    return found is not None and max(len(found[2]), len(found[3])) <= _MOST_STACKED_DIGITS


def _piece(piece: str) -> str:
    if found := _FRACTION.search(piece):
        before, after = _piece(piece[: found.start()]), _piece(piece[found.end() :])
        return rf"{before}${'-' * len(found[1])}\frac{{{found[2]}}}{{{found[3]}}}${after}"
    # Two hyphens, as in a flag, would be joined into a dash.
    return "-{}-".join(part.translate(_ESCAPES) for part in piece.split("--"))


def pieces(cell: Cell) -> list[str]:
    """The parts between which a line may break."""
    return [piece for word in _words(", ".join(entries(cell))) for piece in _PIECE.findall(word)]


@lru_cache(maxsize=4096)
def ems(cell: Cell) -> float:
    text = " ".join(_words(", ".join(entries(cell))))
    stacked = (max(len(found[2]), len(found[3])) for found in _FRACTION.finditer(text))
    rest = _FRACTION.sub(r"\1", text)
    letters = (_SPELLED_OUT if unknown_to_latex(each) else _WIDTHS.get(each, 1) for each in rest)
    return sum(letters) + sum(_SCRIPT_DIGIT * digits + _AROUND_FRACTION for digits in stacked)


def unknown_to_latex(character: str) -> bool:
    """Whether pdflatex stops at it, unless a package or a declaration says what it is."""
    if ord(character) < 0x180:
        return character in _MISSING_LETTERS
    return ord(character) not in _ESCAPES and character not in _PUNCTUATION
