"""Makes text that came from a file safe to show."""

import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

from lcpsolve.model.errors import InputError, warning_about

# Controls, format characters (bidi overrides among them), surrogates and line separators.
_HIDDEN_CATEGORIES = ("Cc", "Cf", "Cs", "Zl", "Zp")
# Emoji and several scripts need the joiners, which move nothing.
_JOINERS = "\u200c\u200d"
_NOT_IN_XML = "\ufffe\uffff"


def plain(name: str) -> str:
    r"""`name` with controls, escapes and bidi overrides spelled out, as in `\x1b` or `\u202e`."""
    return name if name.isprintable() else "".join(map(_visible, name))


def _visible(character: str) -> str:
    hidden = unicodedata.category(character) in _HIDDEN_CATEGORIES and character not in _JOINERS
    return ascii(character)[1:-1] if hidden or character in _NOT_IN_XML else character


def quoted(text: str) -> str:
    """A piece of a file, short enough for a message."""
    return f"'{plain(text if len(text) <= 40 else text[:37] + '...')}'"


@contextmanager
def blaming(file: str) -> Iterator[None]:
    """Errors raised inside name `file`, unless they name one already, and are safe to print."""
    try:
        with warning_about(plain(file)):
            yield
    except InputError as error:
        cause, offers = plain(error.cause), tuple(map(plain, error.offers))
        raise InputError(cause, plain(error.file or file), error.line, offers) from None
    except MemoryError:
        raise InputError("there is not enough free memory for this file", plain(file)) from None
