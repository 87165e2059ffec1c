"""The formats that a document can be written in, by name."""

from collections.abc import Iterable

from lcpsolve.model.views.blocks import Block
from lcpsolve.model.views.html import as_html
from lcpsolve.model.views.latex import as_latex
from lcpsolve.model.views.markdown import as_markdown
from lcpsolve.model.views.text import as_text

_RENDERERS = {"text": as_text, "markdown": as_markdown, "latex": as_latex, "html": as_html}


def render(blocks: Iterable[Block], format: str) -> str:
    return _RENDERERS[format](blocks)
