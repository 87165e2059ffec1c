"""Turns text of any kind into a table."""

import re

from lcpsolve.formats.tables.sources.rows import Table
from lcpsolve.formats.tables.sources.splitting import split_table
from lcpsolve.formats.text.hints import Hints

_LATEX = re.compile(r"\\(?:begin\s*\{|k?bordermatrix)|&[^&\n]*\\\\(?:\s|\\hline)")
# The start of a line, perhaps a name and a call, and then a list in a list, or MATLAB's rows.
_LITERAL = re.compile(
    r"""(?mx) ^ (?: (?:In|Out) \[\d++\] (?://\w++)? )?
    (?: [^\n,;|\t"\[{]{0,80} (?: [=:(*] | <- | \w\[ ) | [ \t>]*+ -? ) [ \t]*+ (?:
        [\[{(] \s*+ (?: (?:\w+\.)? array\( )? [\[{(] \s*+ [-+−.\d"'A-Za-z\[{(]
      | \[ [ \t]*+ (?: [%#].*+ )? \n
      | \[ [ \t]*+ [-+−.\d] [^\[\]\n]*+
        (?: \n | (?<!,) \] [ \t']*+ (?: [%#] | $ | ;[ \t;]*+ (?!\[) ) )
    )"""
)
_HEAD = 2**16
"""Characters searched for LaTeX or brackets, so that a large CSV file is not searched whole."""


def read_text_table(content: str, hints: Hints) -> Table:
    head = content[:_HEAD]
    if _LATEX.search(head):
        from lcpsolve.formats.tables.sources.latex import latex_table

        return latex_table(content)
    if any(sign in head for sign in ("[", "{", "((")) and _LITERAL.search(head + "\n"):
        from lcpsolve.formats.tables.sources.brackets import bracket_table

        if table := bracket_table(content):
            return table
    return split_table(content, hints.mark)
