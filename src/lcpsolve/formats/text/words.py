"""Text as a run of words between blanks, for the formats in which line breaks mean nothing."""

from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.numerals import Numerals, whole_number
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array


class Words:
    """The words of `content`, which starts on line `first_line` of its file."""

    def __init__(self, content: str, numerals: Numerals, first_line: int = 1) -> None:
        self.all: list[str] = []
        self.per_line: list[int] = []
        for line in content.split("\n"):
            words = line.split()
            self.all += words
            self.per_line.append(len(words))
        self.numerals = numerals
        self._first_line = first_line

    def __len__(self) -> int:
        return len(self.all)

    @cached_property
    def line_ends(self) -> list[int]:
        """For each line, the number of words up to its end."""
        return list(accumulate(self.per_line))

    def line_of(self, index: int) -> int:
        return self._first_line + bisect_right(self.line_ends, min(index, len(self) - 1))

    def error(self, index: int, cause: str) -> InputError:
        return InputError(cause, line=self.line_of(index))

    def leading_sizes(self, count: int) -> list[int]:
        """The first `count` words as positive integers, or nothing if they are not."""
        sizes = [size for size in map(whole_number, self.all[:count]) if size]
        return sizes if len(sizes) == count else []

    def sizes(self, start: int, count: int, what: str) -> list[int]:
        self.need(start, count, what)
        sizes = []
        for index in range(start, start + count):
            size = whole_number(self.all[index])
            if size is None:
                found = quoted(self.all[index])
                raise self.error(index, f"expected a whole number among the {what}, not {found}")
            sizes.append(size)
        return sizes

    def numbers(self, start: int, count: int, what: str) -> Array:
        self.need(start, count, what)
        return self.numerals.array(
            self.all[start : start + count], lambda index, cause: self.error(start + index, cause)
        )

    def rest(self, start: int, count: int, what: str) -> Array:
        """The numbers from `start` on, of which there must be exactly `count`."""
        self.need_exactly(start, count, what)
        return self.numbers(start, count, what)

    def need_exactly(self, start: int, count: int, what: str) -> None:
        if len(self) > start + count:
            raise self.error(
                start + count,
                f"expected {count:,} {what} but found {len(self) - start:,}; "
                "remove the surplus or correct the sizes",
            )
        self.need(start, count, what)

    def need(self, start: int, count: int, what: str) -> None:
        if len(self) < start + count:
            raise self.error(
                len(self),
                f"expected {count:,} {what} but found {max(len(self) - start, 0):,}; "
                "add the missing ones or correct the sizes (is the file cut short?)",
            )
