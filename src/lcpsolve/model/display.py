"""The one way up from data to the views. They are imported only when something is shown."""


class Displayed:
    """A problem or a result. Its `repr` has the fields that are set, and a notebook shows it."""

    def __repr__(self) -> str:
        from lcpsolve.views.reprs import result_repr

        return result_repr(self)

    def _repr_html_(self) -> str:
        from lcpsolve.views.notebook import notebook_html

        return notebook_html(self)
