"""The formats that a document can be written in, by name."""

from collections.abc import Iterable

from lcpsolve.views.blocks import Block
from lcpsolve.views.html import as_html
from lcpsolve.views.latex import as_latex
from lcpsolve.views.markdown import as_markdown
from lcpsolve.views.text import as_text

_RENDERERS = {"text": as_text, "markdown": as_markdown, "latex": as_latex, "html": as_html}


def render(blocks: Iterable[Block], format: str) -> str:
    return _RENDERERS[format](blocks)
