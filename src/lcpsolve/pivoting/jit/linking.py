"""Spares numba from making machine code for functions that only other compiled code calls.

numba optimises and assembles each function together with all that it calls, so the innermost
loops would be built once for every level above them. Only an entry point's code ever runs.
"""

from types import SimpleNamespace
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# The library below overrides private steps. With a later numba, compiling is merely slower.
_LAST_CHECKED = (0, 68)


class _LinkOnlyLibrary(JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> Any:
        # With no machine code, there is no place for numba to note the function's environment.
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class LinkOnlyCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        if numba.version_info.short <= _LAST_CHECKED:
            codegen = self.state.targetctx.codegen()
            self.state.library = _LinkOnlyLibrary(codegen, function.__qualname__)
        return super().compile_extra(function)
