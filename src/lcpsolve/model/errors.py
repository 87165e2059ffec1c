"""The one error that bad input raises."""


class InputError(ValueError):
    """A problem, file or argument that cannot be used as given.

    `cause` says what is wrong and what to do; `file` and `line` say where, when they are known.
    """

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause

    def in_file(self, file: str) -> "InputError":
        """The same error, naming `file` unless it names one already."""
        return InputError(self.cause, self.file or file, self.line)
