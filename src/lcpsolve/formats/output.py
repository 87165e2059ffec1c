"""Output that does no harm: files written whole, and names that stay text."""

import csv
import io
import numbers
import os
import re
import stat
from collections.abc import Iterable
from contextlib import suppress

from lcpsolve.formats.tables.guard import guarded
from lcpsolve.formats.text.messages import blaming, plain
from lcpsolve.formats.text.numerals import decimal_text
from lcpsolve.formats.text.source import Path, display_name
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import number_text, parse_number

__all__ = ["check_destination", "csv_lines", "csv_text", "number_cell", "plain", "write_whole"]

_FILE_EXISTS = "the file exists; use --force (overwrite=True) to replace it"

_NUMBER = re.compile(r"-?\d+(?:/[1-9]\d*|(?:\.\d+)?(?:[eE][-+]?\d+)?)", re.ASCII)
# A spreadsheet keeps this many digits of a number.
_SPREADSHEET_DIGITS = 15


def check_destination(path: Path, *, overwrite: bool) -> None:
    """Refuse now what `write_whole` would refuse, before any time goes into the content."""
    if os.path.isfile(path) and not overwrite:
        raise InputError(_FILE_EXISTS, display_name(path))
    if not os.path.isdir(os.path.dirname(path) or os.curdir):
        raise InputError("its folder does not exist; check the name", display_name(path))


def write_whole(path: Path, data: bytes | str, *, overwrite: bool = False) -> None:
    """Writes the file whole or not at all: it appears under its name only once it is complete."""
    with blaming(display_name(path)):
        try:
            content = data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data
            _write(os.fspath(path), content, overwrite)
        except FileExistsError:
            raise InputError(_FILE_EXISTS) from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"cannot be written ({reason}); check the name and folder") from None


def _write(path: str, content: bytes, overwrite: bool) -> None:
    existing = os.stat(path) if os.path.exists(path) else None
    if existing and not stat.S_ISREG(existing.st_mode):
        # A device or a pipe, such as /dev/stdout, must be written to and not replaced.
        with open(path, "wb") as stream:
            stream.write(content)
        return
    if existing and not overwrite:
        raise FileExistsError
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".lcpsolve-{os.urandom(8).hex()}.part")
    try:
        with open(draft, "xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if existing:
            os.chmod(draft, stat.S_IMODE(existing.st_mode))
        _publish(draft, target, overwrite)
    finally:
        with suppress(OSError):
            os.unlink(draft)


def _publish(draft: str, target: str, overwrite: bool) -> None:
    if not overwrite:
        # Unlike a rename, a link fails if the name has been taken in the meantime.
        try:
            return os.link(draft, target)
        except OSError:
            # Either that, or the file system has no links.
            if os.path.exists(target):
                raise FileExistsError from None
    return os.replace(draft, target)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which numbers stay numbers and all else stays text; `None` is an empty cell."""
    return csv_lines(map(_cell, row) for row in rows)


def csv_lines(rows: Iterable[Iterable[str]]) -> str:
    """CSV of cells that are safe already."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, numbers.Rational | float) and not isinstance(value, bool):
        return number_cell(number_text(value))
    text = "" if value is None else str(value)
    return number_cell(text) if not text or _NUMBER.fullmatch(text) else guarded(text)


def number_cell(text: str) -> str:
    """A written number, respelled if a spreadsheet would take it for a date.

    1/2 becomes 0.5. A fraction with no short decimal gets a leading blank, which keeps it text
    there and which number parsers skip.
    """
    if "/" not in text:
        return text
    if len(text) < 3 * _SPREADSHEET_DIGITS:
        value = parse_number(text)
        for places in range(_SPREADSHEET_DIGITS + 1):
            digits = value * 10**places
            if digits.denominator == 1 and abs(digits) < 10**_SPREADSHEET_DIGITS:
                return decimal_text(value, places)
    return f" {text}"
