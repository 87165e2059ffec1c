from fractions import Fraction

import pandas as pd
import pytest
from formats.samples import GAME, THE_LCP, A, B, numbers, parsed, refusal

from lcpsolve.formats.reading import read_bytes
from lcpsolve.model.errors import InputWarning

GAME_TABLES = {
    "unquoted pairs": "(4,0),(0,3),(1,-1)\n(0,1),(2,0),(1,-1)",
    "typed, bare pairs": "  L     M     R\nU 4, 0  0, 3  1, -1\nD 0, 1  2, 0  1, -1",
    "typed, tight pairs": "4,0 0,3 1,-1\n0,1 2,0 1,-1",
    "typed, long names": "Go up  4,0 0,3 1,-1\nStay  0,1 2,0 1,-1",
    "typed, captions": "Player 1\n4 0 1\n0 2 1\n\nPlayer 2\n0 3 -1\n1 0 -1",
    "typed, title with numbers": "A 2 by 3 game\n\n4 0 1\n0 2 1\n\n0 3 -1\n1 0 -1",
    "typed, equations": "A =\n4 0 1\n0 2 1\nB =\n0 3 -1\n1 0 -1",
    "comments between": "# A\n4,0,1\n0,2,1\n# B\n0,3,-1\n1,0,-1",
    "captions, no blank row": "A\n4,0,1\n0,2,1\nB\n0,3,-1\n1,0,-1",
    "B first": "B\n0,3,-1\n1,0,-1\n\nA\n4,0,1\n0,2,1",
    "side by side": "A,,,,B\n4,0,1,,0,3,-1\n0,2,1,,1,0,-1",
    "indented": ",,,,\n,,l,m,r\n,u,4,0,1\n,d,0,2,1\n,,,,\n,,l,m,r\n,u,0,3,-1\n,d,1,0,-1",
    "B in another order": ",l,m,r\nu,4,0,1\nd,0,2,1\n\n,r,l,m\nD,-1,1,0\nU,-1,0,3",
    "header once": ",1,2,3\n1,4,0,1\n2,0,2,1\n\n1,0,3,-1\n2,1,0,-1",
    "appended by pandas": ",0,1,2\n0,4,0,1\n1,0,2,1\n,0,1,2\n0,0,3,-1\n1,1,0,-1",
    "stray blank row": ",l,m,r\nu,4,0,1\n\nd,0,2,1\n\n,l,m,r\nu,0,3,-1\nd,1,0,-1",
    "players named": ";;Bo;;\n;;l;m;r\nAnn;u;4, 0;0, 3;1, -1\n;d;0, 1;2, 0;1, -1",
    "numeric labels of pairs": "Bid;1;2;3\n1;4, 0;0, 3;1, -1\n2;0, 1;2, 0;1, -1",
    "backslash in a name": ",l,m,r\na\\b,4,0,1\nd,0,2,1\n\n,l,m,r\na\\b,0,3,-1\nd,1,0,-1",
    "names that are pairs": ",(2,0),b,c\n(1,0),4,0,1\n(0,1),0,2,1\n\n(1,0),0,3,-1\n(0,1),1,0,-1",
    "names that are rates": ";1%;2%;3%\n5%;4,0;0,3;1,-1\n9%;0,1;2,0;1,-1",
    "note below": "(4,0) (0,3) (1,-1)\n(0,1) (2,0) (1,-1)\n\nFrom the lecture",
    "declared separator": "sep=;\n4;0;1\n0;2;1\n\n0;3;-1\n1;0;-1",
    "printed by R": "> A\n     [,1] [,2] [,3]\n[1,]    4    0    1\n[2,]    0    2    1\n"
    "> B\n     [,1] [,2] [,3]\n[1,]    0    3   -1\n[2,]    1    0   -1",
    "textbook": "          Player 2\n          l   m   r\nPlayer 1 u 4,0 0,3 1,-1\n d 0,1 2,0 1,-1",
    "semicolons inside pairs": ",l,m,r\nu,4;0,0;3,1;-1\nd,0;1,2;0,1;-1",
    "best replies marked": "||l|m|r|\n|-|-|-|-|\n|u|**4**, 0|0, <u>3</u>|*1*, \\-1|\n"
    "|d|(0, __1__)|**2**,0|**1**, **-1**|",
    "markdown": "## G\n\n||l|m|r|\n|:-|-:|-|-|\n|u|**4, 0**|$0,3$|`1,-1`|\nd | 0,1 | 2,0 | 1,-1",
}
LCP_TABLES = {
    "row labels": ",z1,z2,Q\nw1,2,1,-4\nw2,0,1/2,-1",
    "pandas": ",0,1,q\n0,2,1,-4\n1,0,.5,-1",
    "pandas, no index": "0,1,q\n2,1,-4\n0,.5,-1",
    "only q is headed": ",,q\n2,1,-4\n0,.5,-1",
    "numbered rows": "i,a,b,q\n1,2,1,-4\n2,0,.5,-1",
    "units": "a,b,q\nkg,kg,N\n2,1,-4\n0,.5,-1",
    "typed": "z1 z2  q\n2  1  -4\n0 1/2 -1",
    "q below": "M\n2 1\n0 .5\nq\n-4 -1",
    "numpy.savetxt with headers": "# M\n2 1\n0 .5\n# q\n-4 -1",
    "q as a column": "2,1\n0,.5\n\n-4\n-1",
    "q beside": "2,1,,-4\n0,.5,,-1",
}


@pytest.mark.parametrize("layout", GAME_TABLES)
def test_game_layouts(layout):
    assert numbers(parsed(GAME_TABLES[layout])) == GAME


@pytest.mark.parametrize("layout", LCP_TABLES)
def test_lcp_layouts(layout):
    assert numbers(parsed(LCP_TABLES[layout])) == THE_LCP


@pytest.mark.parametrize("names", [{}, {"index": ["u", "d"], "columns": ["l", "m", "r"]}])
@pytest.mark.parametrize("export", ["to_csv", "to_string"])
def test_what_pandas_writes(names, export):
    frames = [pd.DataFrame(payoffs, **names) for payoffs in (A, B)]
    game = parsed("\n\n".join(getattr(frame, export)() for frame in frames))
    assert numbers(game) == GAME
    assert game.columns == tuple(map(str, frames[0].columns))


@pytest.mark.parametrize(
    "table",
    [
        '"V1" "V2"\n"1" 5 6\n"2" 7 8',
        '"V1","V2"\n"1",5,6\n"2",7,8',
        '"","V1","V2"\n"1",5,6\n"2",7,8',
        "id,V1,V2\n1,5,6\n2,7,8",
        "No,V1,V2\n1,5,6\n2,7,8",
        "Ann,0,1\n1,5,6\n2,7,8",
        "  | 1 | 2\n--+---+--\n1 | 5 | 6\n2 | 7 | 8",
        "      1    2\n--  ---  ---\n 1    5    6\n 2    7    8",
        "P1\\P2,10,20\n1,5,6\n2,7,8",
        "| Bid | 1 | 2 |\n|---|---|---|\n| 1 | 5 | 6 |\n| 2 | 7 | 8 |",
    ],
)
def test_one_block_with_numbered_rows_is_zero_sum(table):
    game = parsed(table)
    assert (numbers(game), game.rows) == ([[[5, 6], [7, 8]], [[-5, -6], [-7, -8]]], ("1", "2"))
    assert "zero-sum" in game.source


def test_names_and_title_are_kept():
    game = parsed('Entry game\n\n,=1+1,"say ""hi"""\n[red]x,1,2\n\'tis,3,4\n')
    assert (game.title, game.columns) == ("Entry game", ("=1+1", 'say "hi"'))
    assert game.rows == ("[red]x", "'tis")


@pytest.mark.parametrize(
    ("row", "decimal", "values"),
    [
        ("1,5;2", None, ["1.5", "2"]),
        ('"1,5",2', None, ["1.5", "2"]),
        ("1.234,5;2.000", None, ["1234.5", "2000"]),
        ('"1,234.5","2,000"', None, ["1234.5", "2000"]),
        ("1\u00a0234,5;2", None, ["1234.5", "2"]),
        ("1.234,2", None, ["1.234", "2"]),
        ("1.5;2.250", None, ["1.5", "2.25"]),
        ("1,234;2", "comma", ["1.234", "2"]),
        ("1,234;2", "point", ["1234", "2"]),
        ("1.234;2", "comma", ["1234", "2"]),
        ("4,0;0,3", "comma", ["4", "0.3"]),
        ("4,0;0,3", "point", ["4", "0"]),
        ("4,0 0,3", "comma", ["4", "0.3"]),
        ("(1,5; 2)\t(0,25; 1)", None, ["1.5", "0.25"]),
    ],
)
def test_decimal_marks(row, decimal, values):
    game = parsed(f"{row}\n{row}\n", decimal=decimal)
    assert game.A[0].tolist() == list(map(Fraction, values))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("4,0;0,3\n0,1;2,0", "--decimal comma"),
        ("1,234;2\n3;4", "thousands separator"),
        ("1.234;2\n3;4", "thousands separator"),
        ("1,5;2.5\n3;4", "one mark"),
        ("(1,2);3\n(4,5);(6,7)", "'3' is not a pair"),
        ("2,1,-4\n0,0.5,-1", "--as lcp"),
        ("a,b,q\n2,1,-4", "n rows of n + 1"),
        ("1,2\n3,", "line 2: column 2: the cell is empty"),
        ("1,,2\n3,,4", "the cell is empty"),
        ("a,b\n1,2\n,4", "line 3: column 1: the cell is empty"),
        (",a,b,c\nu,1,2\nd,3,4", "the cell is empty"),
        (",a,b\n,1,2\nd,3,4", "name is missing"),
        (",a,b\nu,4,0,0\nd,0,1,2", "the header has 3"),
        (",a,b\nu,1,2\nd,,", "numbers are missing"),
        ("A\n1,2\n3,4\n\nB", "cut short"),
        ("1,2\n3,4\n\n5,6", "--as lcp"),
        ("1,2\n3,4\n\n5,6\n7,8\n\n1,1\n2,2", "3 blocks"),
        (",a,b\nu,1,2\nd,3,4\n\n,a,b\nx,1,3\ny,2,4", "B has the strategy 'x'"),
        ("|a|b|\n|-|-|\n|2*3*4|1|\n|5|6|", "is not a number"),
        (",L,R\nU,3 3,0 5\nD,5 0,1 1", "'3 3' is not a number"),
        ("1 1/2,2\n2 1/2,4", "line 1"),
        pytest.param("1,2\n3," + "4" * 100_000 + "x", "is not a number", id="long"),
        ("x,2\n3,4", "'x' is not a number"),
        ("n/a,2\nn/a,4", "not a finite number"),
        ("#DIV/0!,2\n3,4", "not a finite number"),
        ("50%,2\n25%,4", "percentage"),
        ("02-Jan,03-Jan\n1,2", "is a date"),
        ("1,2\n3,1/2/2026", "is a date"),
        ('1,2\n3,"4', "line 2: a quote is not closed"),
    ],
)
def test_what_would_be_a_guess_is_refused(table, cause):
    assert cause in str(refusal(table))


@pytest.mark.parametrize("corner", ["     ", "Ann  "])
def test_typed_column_names_may_hold_a_blank(corner):
    text = f"{corner}   Opera   Ball game\nOpera   3, 2    0, 0\nBall game   0, 0    2, 3\n"
    game = read_bytes(text.encode(), "typed.txt")
    assert game.columns == game.rows == ("Opera", "Ball game")
    assert game.A.tolist() == [[3, 0], [0, 2]]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Row player", "Column player"),
        ("Player 1's payoffs", "Player 2's payoffs"),
        ("Payoffs to the first player:", "Payoffs to the second player:"),
        ("Player I", "Player II"),
        ("P1", "P2"),
        ("# A", "# B"),
        ("### Player 1", "### Player 2"),
    ],
)
def test_captions_say_whose_block_it_is(first, second):
    a, b = f"{first}\n4,0,1\n0,2,1\n", f"{second}\n0,3,-1\n1,0,-1\n"
    assert numbers(parsed(f"{a}\n{b}")) == numbers(parsed(f"{b}\n{a}")) == GAME


@pytest.mark.parametrize("note", ["Source: lecture notes", "The row player wants more, not less."])
def test_a_note_under_a_lone_block(note):
    assert parsed(f",l,m,r\nu,4,0,1\nd,0,2,1\n\n{note}\n").A.tolist() == A


@pytest.mark.parametrize(
    ("table", "rows", "columns"),
    [
        ("No,Yes\n1,7\n2,5", ("", ""), ("No", "Yes")),
        ("Bid,Pass\n1,7\n2,5", ("", ""), ("Bid", "Pass")),
        ("Bid 1,1,7\nBid 2,2,5", ("Bid 1", "Bid 2"), ("", "")),
        (",Min,Max\nu,1,7\nd,2,5", ("u", "d"), ("Min", "Max")),
        ("Index,1,7\nBonds,2,5", ("Index", "Bonds"), ("", "")),
        ("   A  B\n\nA  1  7\nB  2  5", ("A", "B"), ("", "")),
        ("No,1,7\nYes,2,5", ("No", "Yes"), ("", "")),
        ("Strategy,10,20\nu,1,7\nd,2,5", ("u", "d"), ("10", "20")),
        ("Price,10,20\n10,1,7\n20,2,5", ("10", "20"), ("10", "20")),
        ("    10  20\n10   1   7\n20   2   5", ("10", "20"), ("10", "20")),
        ("      L    R\n--  ---  ---\nu     1    7\nd     2    5", ("u", "d"), ("L", "R")),
        ("+-+-+-+\n| |L|R|\n+=+=+=+\n|u|1|7|\n+-+-+-+\n|d|2|5|\n+-+-+-+", ("u", "d"), ("L", "R")),
    ],
)
def test_names_are_told_from_payoffs(table, rows, columns):
    game = parsed(table)
    assert (game.A.tolist(), game.rows, game.columns) == ([[1, 7], [2, 5]], rows, columns)


def test_a_strategy_may_be_named_max():
    with pytest.warns(InputWarning, match="'Max' may hold something other .* with --skip none"):
        assert parsed(",None,Some,Max\nu,1,2,1\nd,4,3,3").shape == (2, 3)


@pytest.mark.parametrize(
    ("corner", "rows", "columns"),
    [
        ("", ("10", "20"), ("Stay in", "Go out")),
        ("", ("0", "1"), ("Bid 1", "Bid 2")),
        ("", ("Bid 1", "Bid 2"), ("L", "R")),
        ("Player 1", ("Bid 1", "Bid 2"), ("Bid 1", "Bid 2")),
        ("Strategy", ("u", "d"), ("Plan A", "Plan B")),
    ],
)
@pytest.mark.parametrize("cell", ["{}", "({}, 0)"])
def test_aligned_columns_keep_names_of_several_words(corner, rows, columns, cell):
    payoffs = [[1, 7], [2, 5]]
    body = [[name, *map(cell.format, row)] for name, row in zip(rows, payoffs, strict=True)]
    flags = {"zero_sum": rows == columns and cell == "{}"}
    game = parsed(
        "\n".join("{:10}{:>9}{:>9}".format(*row) for row in [[corner, *columns], *body]), **flags
    )
    assert (game.A.tolist(), game.rows, game.columns) == (payoffs, rows, columns)


def test_a_payoff_close_to_a_name_is_no_part_of_it():
    assert parsed("L  M  R\nu -4  0  1\nd -1  2  1").A.tolist() == [[-4, 0, 1], [-1, 2, 1]]


@pytest.mark.parametrize("header", ["", "  L R\n"])
def test_one_decimal_comma_in_a_typed_row_is_no_separator(header):
    with pytest.warns(InputWarning, match="'1,5' may be pairs.* with --cells numbers"):
        game = read_bytes(f"{header}U 1,5 0\nD 0 2,5\n".encode(), "typed.txt")
    assert game.A.tolist() == [[Fraction(3, 2), 0], [0, Fraction(5, 2)]]


def test_an_indented_header_of_numbers_is_not_the_sizes_of_an_lrsnash_game():
    rows = b"1  3\n1  3  0\n3  5  1\n"
    assert read_bytes(b"   " + rows, "typed.txt").A.tolist() == [[3, 0], [5, 1]]
    assert read_bytes(rows, "typed.txt").A.tolist() == [[1, 3, 0]]
