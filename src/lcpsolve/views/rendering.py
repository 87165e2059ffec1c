"""Blocks in a format that is given by name."""

from collections.abc import Iterable
from importlib import import_module

from lcpsolve.views.blocks import Block

HANDOUT_FORMATS = "markdown", "latex"


def render(blocks: Iterable[Block], format: str = "text") -> str:
    """`format` names a module in `writers`. Only that one is imported, to keep start-up short."""
    text: str = import_module(f"lcpsolve.views.writers.{format}").write(blocks)
    return text
