"""Has numba optimise and assemble a unit once.

numba does so for each function together with all that it calls, so the innermost loops would be
built again for every level above them. This changes numba, so only the compiler process uses it.
"""

from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary


class _LinkOnlyLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Its functions get no machine code of their own, and are only ever linked into others."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 1  # Nothing calls it, but numba takes a null pointer for a failure.


def only_library(context: Any) -> Any:
    """A library for the unit. From now on, no other gets machine code."""
    context.refresh()
    codegen = context.codegen()
    codegen._library_class, codegen.set_env = _LinkOnlyLibrary, lambda *_: None
    return codegen.create_library("unit")


def object_code(library: Any) -> bytes:
    library.finalize()
    module = library._final_module
    for function in module.functions:
        # What Python does not call may be inlined and dropped.
        if not (function.is_declaration or function.name.startswith("_ZN7cpython")):
            function.linkage = llvm.Linkage.internal
    JITCodeLibrary._optimize_final_module(library)
    return bytes(library.codegen._tm.emit_object(module))
