"""How long work stays in touch: it reports to a listener, and lets a budget stop it."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

Callback = TypeVar("Callback")

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)
_check: ContextVar[Callable[[], None] | None] = ContextVar("check", default=None)


def report(message: str) -> None:
    if (listener := _listener.get()) is not None:
        listener(message)


def checkpoint() -> None:
    """For loops that know of no budget, such as a check or an exact solve. It may raise."""
    if (check := _check.get()) is not None:
        check()


def listening(listener: Callable[[str], None]) -> AbstractContextManager[None]:
    return _holding(_listener, listener)


def checked_by(check: Callable[[], None] | None) -> AbstractContextManager[None]:
    return _holding(_check, check)


@contextmanager
def _holding(variable: ContextVar[Callback], callback: Callback) -> Iterator[None]:
    token = variable.set(callback)
    try:
        yield
    finally:
        variable.reset(token)
