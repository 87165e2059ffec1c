"""What one cell of a table is: a number, a pair, a damaged number, or text."""

import re

from lcpsolve.formats.text.messages import quoted

_SIGN = "[-+−–‒‐‑]?"
GROUPING = "'’\u00a0\u2009\u202f"
"""Thousands separators that cannot be taken for anything else."""


def _number_pattern(unsigned: str, mark: str, grouping: str) -> re.Pattern[str]:
    plain = rf"{_SIGN}(?:{unsigned})(?:[eEdD]{_SIGN}\d+)?"
    grouped = rf"{_SIGN}[1-9]\d{{0,2}}(?:[{grouping}{GROUPING}]\d{{3}})+(?:[{mark}]\d+)?"
    ratio = rf"{_SIGN}\d+ ?[/⁄] ?{_SIGN}\d+" if mark == "," else rf"{plain} ?[/⁄] ?{plain}"
    return re.compile(rf"{plain}|{ratio}|{grouped}", re.ASCII)


NUMBER = {
    ".": _number_pattern(r"\d+(?:\.\d*)?|\.\d+", ".", ","),
    ",": _number_pattern(r"\d+(?:,\d+)?", ",", "."),
}
"""By decimal mark; the other mark may separate thousands."""

_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}(?:[ T][\d:.]+)?|\d+:\d\d[\d:.]*|\d+月\d+日"
    rf"|\d\d?[-. /]{{1,2}}{_MONTH}(?:[- /]\d{{2,4}})?|{_MONTH}[- /]\d{{1,4}}",
    re.IGNORECASE,
)
_R_LABEL = re.compile(r"\[(?:\d+,|,\d+)\]")
_MISSING = re.compile(rf"{_SIGN}(?:nan|inf|infinity|∞)|n/?a|null|#[A-Z/0]+[!?]|#N/A|#{{2,}}", re.I)


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in NUMBER.values())


def halves(cell: str) -> tuple[str, str] | None:
    """The two parts of `4, 0`, `(4,0)` or `(1,5; 2)`, which need not be numbers."""
    bracketed = cell[:1] + cell[-1:] == "()"
    inside = cell[1:-1] if bracketed else cell
    parts = inside.split(";" if ";" in inside else ", " if ", " in inside else ",")
    if bracketed and len(parts) == 1:
        parts = inside.split()
    return (parts[0].strip(), parts[1].strip()) if len(parts) == 2 else None


def is_pair(cell: str) -> bool:
    parts = halves(cell)
    return parts is not None and all(map(is_number, parts))


def is_sure_pair(cell: str) -> bool:
    """A pair that, unlike `4,0`, is no number under either decimal mark."""
    return is_pair(cell) and not is_number(cell)


def is_value(cell: str) -> bool:
    return is_number(cell) or is_pair(cell)


def is_numeric(cell: str) -> bool:
    """Whether a value was meant. In `50%` and `2-Jan` it was, so they must not pass as names."""
    if cell.startswith("'") or _R_LABEL.fullmatch(cell):
        return False
    if cell.startswith("=") or is_value(cell) or _DATE.fullmatch(cell) or _MISSING.fullmatch(cell):
        return True
    return any(map(str.isnumeric, cell)) and not any(map(str.isalpha, cell))


def is_text(cell: str) -> bool:
    return bool(cell) and not is_numeric(cell)


def counts_up(cells: list[str], first: int) -> bool:
    return all(cell == str(number) for number, cell in enumerate(cells, first))


def is_index(cells: list[str]) -> bool:
    return counts_up(cells, 0) or counts_up(cells, 1)


def fault(cell: str) -> str:
    """Why the cell is no number, and what to do."""
    shown = quoted(cell)
    if _DATE.fullmatch(cell):
        return (
            f"{shown} is a date or a time, which is what a spreadsheet makes of a fraction such "
            "as 1/2; format the cells as text and type the number again"
        )
    if cell.endswith("%"):
        return f"{shown} is a percentage; write the plain number that is meant, such as 0.5 or 50"
    if cell.startswith("="):
        return (
            f"{shown} is a formula with no stored value; open the file in a spreadsheet program "
            "and save it again, or type the number"
        )
    if _MISSING.fullmatch(cell):
        return f"{shown} is not a finite number; fill in the value"
    if cell.startswith("[") or cell.endswith("]"):
        return f"{shown} is not a number; write a row to a line, with no square brackets"
    return f"{shown} is not a number; write it like 3, -0.5, 1e-3 or 1/3, with no unit"
