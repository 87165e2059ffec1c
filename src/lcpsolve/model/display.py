"""The one way up from data to the views. They are imported only when something is shown."""

from typing import Any


class Displayed:
    """A problem or a result. Its `repr` has the fields that are set, and a notebook shows it."""

    def __repr__(self) -> str:
        from lcpsolve.views.reprs import result_repr

        return result_repr(self)

    def _repr_html_(self) -> str:
        from lcpsolve.views.notebook import notebook_html

        return notebook_html(self)


def tree_picture(tree: Any, result: Any = None) -> str:
    """HTML to follow a tree or its result. Their classes import this file, so go unnamed here."""
    from lcpsolve.plots.notebook import tree_html

    return tree_html(tree, result)
