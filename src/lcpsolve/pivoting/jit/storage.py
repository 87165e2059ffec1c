"""Keeps machine code between processes.

numba's own cache notices a change only in the file of the function itself, trusts a damaged
file, and shares one index among processes. Here each version is one file with a checksum, named
by all that went into it and written whole. Whatever goes wrong costs only a compilation.
"""

import hashlib
import inspect
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import serialize
from numba.core.compiler import CompileResult

_PACKAGE = Path(__file__).parents[2]
# An entry point may call into its own file, and into these folders.
_SHARED_SOURCES = "pivoting", "verify", "model"
_CHECKSUM_BYTES = 32


def load(function: Callable[..., object], dispatcher: Any, types: Any) -> bool:
    for folder in _folders():
        with suppress(Exception):
            content = (folder / _file_name(function, dispatcher, types)).read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if hashlib.sha256(payload).digest() == checksum:
                context = dispatcher.targetctx
                context.refresh()
                version = CompileResult._rebuild(context, *pickle.loads(payload))
                context.insert_user_function(version.entry_point, version.fndesc, [version.library])
                dispatcher.add_overload(version)
                return True
    return False


def save(function: Callable[..., object], dispatcher: Any, types: Any) -> None:
    for folder in _folders():
        draft = folder / f"{os.urandom(8).hex()}.part"
        try:
            payload = serialize.dumps(dispatcher.overloads[types]._reduce())
            name = _file_name(function, dispatcher, types)
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            draft.replace(folder / name)
        except Exception:
            with suppress(OSError):
                draft.unlink()
        else:
            return


def require_covered(caller: Callable[..., object], callee: Callable[..., object]) -> None:
    """A source outside the key could change, and leave stale machine code behind."""
    home = callee.__module__
    assert home == caller.__module__ or home.split(".")[1] in _SHARED_SOURCES, callee


def _folders() -> list[Path]:
    if named := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(named, "lcpsolve")]
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [Path(__file__).with_name("__pycache__"), Path(home, "lcpsolve")]


def _file_name(function: Callable[..., object], dispatcher: Any, types: Any) -> str:
    machine = dispatcher.targetctx.codegen().magic_tuple()
    versions = sys.version, numba.__version__, np.__version__
    own_source = Path(inspect.getfile(function)).read_bytes()
    key = repr((str(types), machine, versions, own_source, _shared_sources()))
    return f"{function.__qualname__}-{hashlib.sha256(key.encode()).hexdigest()[:24]}.nbc"


@cache
def _shared_sources() -> str:
    files = sorted(file for each in _SHARED_SOURCES for file in (_PACKAGE / each).rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
