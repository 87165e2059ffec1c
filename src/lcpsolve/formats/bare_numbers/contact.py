"""The contact problems of lcpy: n, M by rows, q."""

from lcpsolve.formats.bare_numbers.sections import Sections
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.words import Words
from lcpsolve.model.problems import LCP


def contact_sections(words: Words) -> Sections | None:
    match words.leading_sizes(1):
        case [n] if len(words) == 1 + n * n + n:
            return Sections((1, 1 + n * n, len(words)), row=n)
    return None


def read_contact(words: Words) -> LCP:
    (n,) = words.sizes(0, 1, "sizes")
    check_shape(n, n, line=words.line_of(0))
    rows = words.rest(1, n * n + n, f"entries of M and q for an LCP with n = {n}").reshape(-1, n)
    return LCP(rows[:n], rows[n], exact=True, source="contact LCP: n, M by rows, then q")
