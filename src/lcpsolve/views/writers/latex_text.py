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
_MINUS = re.compile(r"(?<![^ (])-(?=\d)")
# A longer word or fraction could not be broken, and might not fit a narrow column.
_LONGEST_PIECE = 14
_FRACTION = re.compile(rf"(−?)(?<!\d)(\d{{1,24}}){FRACTION_BAR}(\d{{1,24}})(?!\d)")
_PIECE = re.compile(rf"{_FRACTION.pattern},?|\S{{1,{_LONGEST_PIECE}}}")
# Upper bounds in ems, for Computer Modern. All else is taken to be as wide as an em.
_WIDTHS = (
    dict.fromkeys("abcdeghknopquvxyz", 0.56)
    | dict.fromkeys("0123456789$*/_{}?", 0.51)
    | dict.fromkeys("fjrstI()", 0.4)
    | dict.fromkeys("il.,:;!'[] -", 0.34)
    | dict.fromkeys("ABCDEFGHJKLNOPQRSTUVXYZw+−<>=≤≥≈×", 0.79)
    | {"W": 1.03, "…": 1.2}
)
_SCRIPT_DIGIT, _AROUND_FRACTION, _SPELLED_OUT = 0.44, 0.3, 2.2


def cell_text(cell: Cell) -> str:
    return ", ".join(map(_entry, entries(cell)))


def _entry(text: str) -> str:
    # An underline cannot break, so each piece has its own.
    form = r"\underline{%s}" if isinstance(text, Marked) else "%s"
    words = ([form % _piece(each) for each in _pieces_of(word)] for word in _words(text))
    return " ".join(map(r"\allowbreak{}".join, words))


def _words(text: str) -> list[str]:
    return _MINUS.sub("−", unicodedata.normalize("NFC", text)).split()


def _pieces_of(word: str) -> list[str]:
    return [found[0] for found in _PIECE.finditer(word)]


def _piece(piece: str) -> str:
    if found := _FRACTION.match(piece):
        sign, above, below = found.groups()
        return rf"${'-' * len(sign)}\frac{{{above}}}{{{below}}}${piece[found.end() :]}"
    # Two hyphens, as in a flag, would be joined into a dash.
    return "-{}-".join(part.translate(_ESCAPES) for part in piece.split("--"))


def pieces(cell: Cell) -> list[str]:
    """The parts between which a line may break."""
    return [piece for word in _words(", ".join(entries(cell))) for piece in _pieces_of(word)]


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
