"""Turns text of any kind into rows of cells."""

import re

from lcpsolve.formats.tables.sources.markdown import has_markdown_table
from lcpsolve.formats.tables.sources.splitting import split_document
from lcpsolve.formats.tables.table import Document
from lcpsolve.formats.text.decoding import line_at
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.messages import LayoutError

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
# A brace, then a key in quotes or brackets whose value holds numbers.
_DICTIONARY = re.compile(r"""\{\s*+["'(][^\n:]{1,80}+: *+[\[({]? ?-?\d""")
_HEAD = 2**16  # Characters that are searched, so that a large CSV file is not searched whole.


def read_text_table(content: str, hints: Hints) -> Document:
    head = content[:_HEAD]
    if has_markdown_table(head):
        return split_document(content, hints.mark, "|")
    if _LATEX.search(head):
        from lcpsolve.formats.tables.sources.latex import latex_document

        return latex_document(content)
    if any(sign in head for sign in ("[", "{", "((")) and _LITERAL.search(head + "\n"):
        from lcpsolve.formats.tables.sources.brackets import bracket_document

        if document := bracket_document(content, hints.cells):
            return document
    if found := _DICTIONARY.search(head):
        # Numbers side by side, before it or after it, may be the table that is meant.
        outside = head[: found.start()] + head.rpartition("}")[2]
        if not re.search(r"\d\W{1,20}\d", outside):
            cause = "found a dictionary in braces, which is not read; write the payoffs as a table"
            raise LayoutError(cause, line=line_at(head, found.start()))
    return split_document(content, hints.mark)
