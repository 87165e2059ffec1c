"""Matrices pasted from LaTeX and from code."""

from fractions import Fraction

import pytest
from formats.samples import THE_LCP, parsed, refusal
from formats.tables.readings import reading, zero_sum

A, B = [[6, -1], [8, 3]], [[4, 9], [2, 7]]
GAME, ONE = [A, B], zero_sum(A)
SYMMETRIC = [A, [[6, 8], [-1, 3]]]
THIRDS = zero_sum([[Fraction(1, 3), Fraction(-1, 2)], [8, 3]])

LATEX = {
    "textbook": (
        r"""\begin{table}[h] \centering % from 2 sources
\setlength{\extrarowheight}{2pt}
\begin{tabular}{cc|c|c|}
  & \multicolumn{1}{c}{} & \multicolumn{2}{c}{Player $2$}\\
  & \multicolumn{1}{c}{} & \multicolumn{1}{c}{$L$}  & \multicolumn{1}{c}{$R$} \\\cline{3-4}
  \multirow{2}*{Player $1$}  & $U$ & $(6,4)$ & $(-1,\underline{9})$ \\\cline{3-4}
  & $D$ & $(\mathbf{8},2)$ & $(3^*,7^{*})$ \\\cline{3-4}
\end{tabular}
\caption{Game 1} \label{tab:1}
\end{table}""",
        GAME,
    ),
    "booktabs": (
        r"""\begin{tabular}{@{}lrr@{}}
\toprule
\diagbox{Ann}{Bo} & 10 & 20 \\
\midrule
10 & 6 & --1 \\[2pt]
30 & 8 & \phantom{-}3 \\
\bottomrule
\end{tabular}""",
        ONE,
    ),
    "sgame": (
        r"""\begin{game}{2}{2}[Player~1][Player~2]
    & $L$ & $R$\\
$U$ & $6,4$ & $-1,9$\\
$D$ & $8,2$ & $3,7$
\end{game}""",
        GAME,
    ),
    "sgamevar": (
        r"\begin{game}{2}{2} \> L \> R \\ U \> 6,4 \> -1,9 \\ D \> 8,2 \> 3,7 \end{game}",
        GAME,
    ),
    "two on a line": (
        r"\[ B = \begin{pmatrix} 4 & 9 \\ 2 & 7 \end{pmatrix}, \qquad "
        r"A = \left[\begin{array}{rr} 6 & -1 \\ 8 & 3 \end{array}\right]. \]",
        GAME,
    ),
    "aligned": (
        "\\begin{align*}\n"
        "\\mathbf{M} &= \\begin{bmatrix} 2 & 1 \\\\ 0 & \\tfrac12 \\end{bmatrix} \\\\\n"
        "q &= \\begin{bmatrix} -4 \\\\ -1 \\end{bmatrix}\n\\end{align*}",
        THE_LCP,
    ),
    "in a sentence": (
        r"Consider the game with payoffs $\begin{pmatrix}6&-1\\8&3\end{pmatrix}$ and solve it.",
        ONE,
    ),
    "fractions": (
        r"\begin{bmatrix*}[r] \frac{1}{3} & -\dfrac{1}{2} \\ 8 & 3 \end{bmatrix*}",
        THIRDS,
    ),
    "rows alone": (" & L & R \\\\\nU & 6, 4 & -1, 9 \\\\\nD & 8, 2 & 3, 7 \\\\", GAME),
    "decimal commas": (r"\begin{matrix} 6{,}0 & -1 \\ 8{,}0 & 3 \end{matrix}", ONE),
    "bordered": (r"\bordermatrix{ & L & R \cr U & 6 & -1 \cr D & 8 & 3 \cr}", ONE),
    "percentages": (
        r"\begin{tabular}{lcc} & L & R \\ U & 6\% & -1\% \\ D & 8\,\% & 3\% \end{tabular}",
        ONE,
    ),
    "transposed": (r"$A = \begin{pmatrix}6&-1\\8&3\end{pmatrix}$, $B = A^\top$", SYMMETRIC),
    "in Markdown": ("||L|R|\n|-|-|-|\n|U|$\\frac{1}{3}$|$-\\frac12$|\n|D|8|3|", THIRDS),
}
CODE = {
    "a script": (
        "import numpy as np\nimport nashpy as nash\n\n# 2 players\n"
        "A = np.array([[6, -1],  # up\n              [8, 3]])\n"
        "B = np.array([[4., 9.], [2., 7.]], dtype=float)\ngame = nash.Game(A, B)",
        GAME,
    ),
    "B first": ("B = [[4, 9], [2, 7]]; A = [[6, -1], [8, 3]]", GAME),
    "printed": ("array([[ 6, -1],\n       [ 8,  3]])", ONE),
    "printed back": (">>> A = np.array([[6, -1], [8, 3]])\n>>> A\narray([[6, -1], [8, 3]])", ONE),
    "a notebook": ("In [3]: A\nOut[3]: \narray([[6, -1],\n       [8, 3]])", ONE),
    "printed twice": ("[[ 6 -1]\n [ 8  3]]\n[[4 9]\n [2 7]]", GAME),
    "a tuple of arrays": ("(array([[6, -1], [8, 3]]), array([[4, 9], [2, 7]]))", GAME),
    "a call": ("nash.Game([[6, -1], [8, 3]], [[4, 9], [2, 7]])", GAME),
    "tuples": ("((6, -1), (8, 3))", ONE),
    "pairs": ("payoffs = [\n    [(6, 4), (-1, 9)],\n    [(8, 2), (3, 7)],\n]", GAME),
    "fractions": ("[[Fraction(1, 3), '-1/2'], [np.int64(8), 3]]", THIRDS),
    "comments as captions": ("# B\n[[4, 9], [2, 7]]\n# A\n[[6, -1], [8, 3]]", GAME),
    "zero-sum": ("A = [[6, -1], [8, 3]]\nB = -A", ONE),
    "symmetric": ("A = np.array([[6, -1], [8, 3]])\nB = A.T", SYMMETRIC),
    "MATLAB": ("% game 1\nA = [6, -1; ...\n 8, 3];\nB = [4 9 % first\n     2 7];", GAME),
    "MATLAB, symmetric": ("A = [6 -1; 8 3];\nB = A';", SYMMETRIC),
    "MATLAB, a column": ("M = [2 1; 0 1/2]; q = [-4 -1]';", THE_LCP),
    "an LCP": ("M = [[2, 1], [0, 0.5]]\nq = [-4, -1]", THE_LCP),
    "Julia": ("A = [1//3 -1//2\n     8 3]", THIRDS),
    "Sage": ("[ 6 -1]\n[ 8  3]\n\n[4 9]\n[2 7]", GAME),
    "SymPy": ("Matrix([\n[1/3, -1/2],\n[  8,    3]])", THIRDS),
    "Mathematica": (
        "(* 2 players *)\na = {{6, -1}, {8, 3}};\nb = {{4, 9}, {2, .7*^1}} // MatrixForm",
        GAME,
    ),
}


@pytest.mark.parametrize("name", LATEX)
def test_latex(name):
    text, meant = LATEX[name]
    assert reading(text) == (meant, "", {})


@pytest.mark.parametrize("name", CODE)
def test_code(name):
    text, meant = CODE[name]
    assert reading(text) == (meant, "", {})


def test_latex_names():
    game = parsed(LATEX["textbook"][0])
    assert (game.rows, game.columns) == (("U", "D"), ("L", "R"))


def test_lists_that_are_pairs_or_two_matrices():
    offered = reading("[[[6, -1], [8, 3]], [[4, 9], [2, 7]]]").offered
    pairs = [[[6, 8], [4, 2]], [[-1, 3], [9, 7]]]
    assert offered == {"--cells pairs": pairs, "--cells numbers": GAME}


def test_code_that_is_not_a_matrix_is_mentioned():
    taken, message, _ = reading("u1 = [[6, -1], [8, 3]]\nu2 = 10 - u1")
    assert (taken, "line 2: 'u2 = 10 - u1' is not a matrix" in message) == (ONE, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A = 2 * [[6, 1], [8, 3]]", "nothing is calculated"),
        ("A = -np.array([[6, 1], [8, 3]])", "nothing is calculated"),
        ("A = np.array([[6, 1], [8, 3]]) / 2", "nothing is calculated"),
        ("A = np.array([[6, 1], [8, 3]]).T", "nothing is calculated"),
        ("A = np.transpose([[6, 1], [8, 3]])", "nothing is calculated"),
        ("A = [6 1; 8 3]\nA = [4 9; 2 7]", "A is given twice"),
        (r"B^T = \begin{pmatrix}6&1\\8&3\end{pmatrix}", "nothing is calculated"),
        ("A = [6 1; 8 3]';", "nothing is calculated"),
        ("A = [6 1; 8 3];\nA(1, 1) = 5;", "line 2: 'A(1, 1) = 5' would change"),
        ("A = [[6, 1], [8, 3]]\nB = 10 - A", "nothing is calculated"),
        ("[[6, 1], [8, 2 + 1]]", "'+' is not a number"),
        ("[[6, 1], [__import__('os'), 3]]", "not a number"),
        ("[[6, 1], [x, 3]]", "'x' is not a number"),
        ("[[6, 1],\n [8]]", "line 2: a row has 1 entries"),
        ("[[6, 1], [8, 3]", "not closed"),
        ("[[6, 1], [8, 3)]", "closed by"),
        ("[[6, , 1], [8, , 3]]", "missing between"),
        ("[[6 1 ... 2]\n [8 3 ... 4]]", "not printed"),
        ("[[(6, 1, 2), (1, 1, 1)]]", "three players"),
        ("[[[[1]]]]", "nested 4 deep"),
        pytest.param("[" * 100_000 + "1", "limit of 32", id="deep"),
        pytest.param(r"\begin{array}{c}" * 1000, "limit of 32", id="deep LaTeX"),
        (r"\frac{1}{2}\begin{pmatrix}6&1\\8&3\end{pmatrix}", "nothing is calculated"),
        ("A = 2\n\\begin{pmatrix}6&1\\\\8&3\\end{pmatrix}", "nothing is calculated"),
        (r"A = -\left(\begin{matrix}6&1\\8&3\end{matrix}\right)", "nothing is calculated"),
        (r"\begin{pmatrix}6&1\\8&3\end{pmatrix}^T", "nothing is calculated"),
        (r"\begin{pmatrix}\pi&1&2\\\sqrt{2}&3&4\end{pmatrix}", "not a number"),
        (r"\begin{pmatrix}6&1\frac{1}{2}\\8&3\end{pmatrix}", "not a number"),
        (r"\begin{pmatrix}6&2^{3}\\8&3\end{pmatrix}", "not a number"),
        (r"\begin{pmatrix}6&1\\8&3", "missing"),
    ],
)
def test_refusals(text, cause):
    assert cause in str(refusal(text))
