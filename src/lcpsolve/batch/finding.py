"""Turns the names of files and folders into the names of files, one at a time."""

import os
from collections.abc import Collection, Iterable, Iterator

from lcpsolve.formats.text.source import Path, display_name
from lcpsolve.model.errors import InputError


def files_in(paths: Path | Iterable[Path]) -> Iterator[str]:
    """A list is checked at once; an iterator, which may be endless, only as it is used."""
    if isinstance(paths, str | bytes) or not isinstance(paths, Iterable):
        paths = [paths]
    if isinstance(paths, Collection):
        for path in paths:
            file_name(path)
    names = map(file_name, paths)
    return (file for name in names for file in (_walk(name) if os.path.isdir(name) else [name]))


def file_name(path: Path) -> str:
    name = display_name(path)
    if os.fspath(path) in ("", "-") or "\0" in name:
        raise InputError(f"a batch needs named files to resume from, and {path!r} names none")
    return name


def _walk(folder: str) -> Iterator[str]:
    """Unlike `os.walk`, this never holds the list of a folder's entries."""
    try:
        with os.scandir(folder) as entries:
            for entry in entries:
                if entry.name.startswith("."):
                    continue
                if entry.is_dir(follow_symlinks=False):
                    yield from _walk(entry.path)
                elif os.path.isfile(entry) or not os.path.exists(entry):
                    # A broken link is worth a line. A pipe is not: reading it could wait for ever.
                    yield entry.path
    except OSError:
        yield folder  # Reading it fails too, and that becomes its line.
