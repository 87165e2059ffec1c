"""Gambit's workspaces: XML around the text of an .nfg or an .efg. Other XML is named."""

import re
from xml.parsers import expat

from lcpsolve.formats.text.decoding import line_at
from lcpsolve.formats.text.limits import MAX_NESTING
from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError

_ROOTS = ("document", "game")
_HOLDERS = ("nfgfile", "efgfile")
_HTML = "HTML; copy the table from the page into a text file"
_OTHER_ROOTS = {
    "gte": "the XML of Game Theory Explorer; give the game as .nfg, .efg or a table",
    "workbook": "an XML workbook; save it as .xlsx or CSV",
    "osil": "an optimisation problem in OSiL's XML; write the LP as MPS",
    **dict.fromkeys(["html", "body", "div", "table", "meta"], _HTML),
}
_GAME_TEXT = re.compile(r"(?s)(<([ne]fgfile)>)(.*?)(</\2>|\Z)")
_BARE_AMPERSAND = re.compile(r"(?s)(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!#?\w+;)")


def game_text(content: str) -> str:
    """The game's own text, below as many lines as stand above it in the file."""
    document = content.lstrip()
    lines_before = line_at(content, len(content) - len(document)) - 1
    reader = _Reader()
    try:
        reader.parser.Parse(_escaped(document).encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        cause = f"invalid XML ({expat.ErrorString(error.code)}); save the game from Gambit again"
        raise InputError(cause, line=lines_before + error.lineno) from None
    if reader.line is None:
        raise InputError("this XML has no <nfgfile> or <efgfile>, as Gambit's .gbt files do")
    return "\n" * (lines_before + reader.line - 1) + "".join(reader.pieces)


def _escaped(document: str) -> str:
    """Gambit writes a game's text as it is, with any `&` or `<` that a name has."""

    def game(found: re.Match[str]) -> str:
        is_marked_up = "<![CDATA[" in found[3] or not found[4]
        return found[0] if is_marked_up else found[1] + found[3].replace("<", "&lt;") + found[4]

    return _GAME_TEXT.sub(game, _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", document))


class _Reader:
    """Keeps the game's text alone, and the `line` where it starts."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.line: int | None = None
        self._open: list[str] = []
        # The text was decoded already, whatever its declaration says.
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda _: self._open.pop()
        self.parser.CharacterDataHandler = self._text

    def _doctype(self, name: str, *_: object) -> None:
        _check_root(name.rpartition(":")[2].lower())
        raise InputError("this XML has a DOCTYPE, whose entities are never expanded; remove it")

    def _start(self, qualified: str, _: object) -> None:
        name = qualified.rpartition(":")[2].lower()
        if not self._open:
            _check_root(name)
        self._open.append(name)
        if len(self._open) > MAX_NESTING:
            raise InputError(f"the XML is nested past the limit of {MAX_NESTING} levels")
        if name in _HOLDERS:
            if self.line is not None:
                raise InputError("this workspace holds more than one game; keep one in a file")
            self.line = self.parser.CurrentLineNumber

    def _text(self, text: str) -> None:
        if self._open[-1] in _HOLDERS:
            self.pieces.append(text)


def _check_root(name: str) -> None:
    if name not in _ROOTS:
        other = f"XML with the root {quoted(name)}, and the only XML that is read is Gambit's .gbt"
        raise InputError(f"this file is {_OTHER_ROOTS.get(name, other)}")
