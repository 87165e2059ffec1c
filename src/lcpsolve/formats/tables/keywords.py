"""Every word that the table reader knows. Structure decides first, and these only add to it."""

import re

CORNER = re.compile(r"(?i)[\w ]+\\[\w ]+|strateg(?:y|ies)|unnamed: 0(?:\.\d)?|.*[↓→].*")
"""Corner cells that cannot be the name of a strategy."""
INDEX_HEAD = re.compile(rf"{CORNER.pattern}|index|id|#|no\.|row|name|label")
"""Headers that cannot stand over payoffs."""
AXIS_TITLE = re.compile(
    r"(?i)(?:price|bid|quantity|year|effort|offer|unit|output|action|payoff)s?|"
    r"index|name|label|player.*|.+/.+"
)
"""Headers over amounts. They never raise a question, but make one too serious for a warning."""
CAPTION = re.compile(r"(?i)\w+ ?=|(?:player|matrix) [a-z]+:?|[a-z]+ (?:player|payoffs):?")
"""Typed lines whose words are one caption, and not the names of columns."""

_FILLER = r"(?:matrix|vector|table|player|payoffs?|of|for|to|the|p(?=[12])|['’]s|[\W_])*"
ROLE = re.compile(rf"(?i){_FILLER}([abmq12]|ii?|row|col|column|first|second){_FILLER}")
"""Captions that say which matrix or player a table belongs to, and no more."""
PLAYER_NUMBERS = {"i": "1", "row": "1", "first": "1"}
PLAYER_NUMBERS |= {"ii": "2", "col": "2", "column": "2", "second": "2"}
REVERSED_ROLES = (("b", "a"), ("2", "1"), ("q", "m"))
REVERSED_WORDS = (("y", "x"), ("two", "one"), ("б", "а"), ("乙", "甲"), ("二", "一"))
ROW = re.compile("row|zeile|fila|ligne|linha|riga|rij|строк|行")
COLUMN = re.compile("[ck]ol|spalte|столб|列")
PLAYER = re.compile(
    r"(?i)player|spieler|joueur|jugador|jogador|giocatore|speler|gracz|игрок|玩家|プレイヤー|firm|"
    r"empresa|agent|(?<![a-z])(?:row|col|column)(?![a-z])|^\W*[a-z]?_?\w\W*$|"
    r"^(?:sheet|tabelle|feuil|hoja|foglio|planilha|лист) ?\d*$"
)
"""Captions of a player's own table, and those that say nothing: a symbol, or a sheet's default."""

SUMMARY = re.compile(
    r"(?i)(?:(?:grand|row|column) )?(?:totals?|totale|sum|summe|gesamt|mean|average|"
    r"minim(?:um|a)|maxim(?:um|a)|maximin|minimax|probabilit(?:y|ies)):?|"
    r"(?:row|col|column) (?:min|max)"
)
"""Names that no strategy has."""
SUGGESTIVE = re.compile(r"(?i)tot|s[uo]mm?|m[ií]n|m[aá]x|avg|m[eé]di|prob|expect|rank|^all$|[Σ∑%]")
"""Parts of the names of summaries, which the numbers must bear out."""
RIGHT_HAND_SIDE = ("rhs", "const")
DASHES = ("-", "--", "---", "–", "—", "−")
PLACEHOLDERS = ("", "x", "×", "*", ".", "_", "__", "\\", "/", "n/a", "na", "nan", *DASHES)
"""How people write that there is no number."""
MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
