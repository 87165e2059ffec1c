"""Where a format would have its sections in a run of words, to set against the line breaks."""

from typing import NamedTuple

import numpy as np

from lcpsolve.formats.text.words import Words


class Sections(NamedTuple):
    """The count of words at the end of the header and of each later section.

    After the header come rows of `row` numbers; 1 stands for a format with no such rows.
    """

    ends: tuple[int, ...]
    row: int = 1

    def fits_line_breaks(self, words: Words) -> bool:
        """Whether every line holds whole rows, or every row fills whole lines."""
        header, last = self.ends[0], self.ends[-1]
        breaks = words.line_ends[(words.line_ends > header) & (words.per_line > 0)] - header
        after_rows = np.count_nonzero(breaks % self.row == 0)
        return after_rows in (len(breaks), (last - header) // self.row)
