"""The pivot loop, with the methods and the two default rules, handed to numba as they are."""

from lcpsolve.pivoting import loop
from lcpsolve.pivoting.jit.bridge import (
    entry_point,
    methods_callable_when_compiled,
)
from lcpsolve.pivoting.methods import survey as survey_method
from lcpsolve.pivoting.methods.complementary import ComplementaryPath
from lcpsolve.pivoting.methods.simplex import Simplex
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.rules.wolfe import Wolfe

for part in (ComplementaryPath, Simplex, Lex, Wolfe):
    methods_callable_when_compiled(part)

pivot = entry_point(loop.pivot)
survey = entry_point(survey_method.survey)
