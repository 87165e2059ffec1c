from fractions import Fraction

import pytest
from formats.samples import EFG, parsed, refusal

from lcpsolve.model.errors import InputWarning
from lcpsolve.model.tree import Infoset

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (EFG.replace("3/4", "0.7"), 2, "sum to 19/20, not 1"),
        (EFG.replace("1 7 0", "1 8 0"), 5, "information set 8 is new"),
        (EFG.replace("1 7 0", '1 7 "" { "L" } 0'), 5, "other actions"),
        (EFG.replace('t "" 2  t', 't "" 2 "" { 1 1 } t'), 7, "other payoffs"),
        (EFG.replace('t "" 2  t', 't "" 9 t'), 7, "outcome 9 is new"),
        (EFG.replace('"" 2 1 ""', '"" 3 1 ""'), 6, "no player 3"),
        (EFG.removesuffix('t "" 0\n'), 7, "cut short"),
        (EFG.replace("1/4", "-1/4").replace("3/4", "5/4"), 2, "negative"),
        (EFG.replace('"R" }', '"R"'), 3, "an action's name"),
        (EFG.replace("{ 8 0 }", "{ 8 0 1 }"), 4, "after the two players' payoffs"),
        (EFG.replace("{ 8 0 }", ""), 4, "'{' before the payoffs"),
        (EFG.replace("1 7 0", "1 7.5 0"), 5, "information set's number but found '7.5'"),
        (EFG.replace('p "" 1 7 0', 'x "" 1 7 0'), 5, "expected a node"),
    ],
)
def test_faults_are_located(content, line, cause):
    error = refusal(content)
    assert (error.line, cause in error.cause) == (line, True), error


def test_a_tree_is_flat_and_in_preorder():
    tree = parsed(EFG + "and a remark after it")
    assert [node.parent for node in tree.nodes] == [-1, 0, 1, 1, 0, 4, 5, 5, 4]
    assert [node.action for node in tree.nodes] == [0, 0, 0, 1, 1, 0, 0, 1, 1]
    assert [node.infoset for node in tree.nodes] == [0, 1, None, None, 1, 2, None, None, None]
    assert [node.payoffs[0] for node in tree.nodes] == [-1, 0, 8, 0, 0, 0, 8, 0, 0]
    assert tree.infosets[0] == Infoset(None, "", ("hi", "lo"), (Fraction(1, 4), Fraction(3, 4)))


def test_depth_has_no_limit():
    moves = "".join(f'p "" 1 {k} "" {{ "on" }} 0\n' for k in range(5000))
    tree = parsed(f'EFG 2 R "" {{ "" "" }}\n{moves}t "" 1 "" {{ 1 2 }}')
    assert tree.nodes[-1] == (4999, 0, None, (1, 2))


@pytest.mark.parametrize(
    "text",
    [
        EFG.replace('"" {', "{").replace('"fee" ', "").replace('"win" ', ""),
        EFG.replace('t ""', "t").replace('p ""', "p"),
        EFG.replace("{ ", "{").replace(" }", "}").replace('"" {', '""{'),
        EFG.replace("1/4", "1/4,").replace('"L"', '"L",'),
        "# From a book\n#\n" + EFG.replace("\np", ' # a "remark\n# t "" 0\np'),
    ],
)
def test_names_and_blanks_may_be_missing_and_comments_added(text):
    tree, full = parsed(text), parsed(EFG)
    assert (tree.nodes, tree.infosets) == (full.nodes, full.infosets)


def test_names_may_hold_braces_and_quotes():
    tree = parsed(EFG.replace('7 "" { "L"', r'7 "{a\"" { "}#"'))
    assert tree.infosets[1] == Infoset(0, '{a"', ("}#", "R"))


def test_nodes_after_the_tree_are_pointed_out():
    with pytest.warns(InputWarning, match="line 8: the tree is complete"):
        assert len(parsed(EFG + 't "" 2').nodes) == 9


def test_equal_payoffs_and_actions_are_stored_once():
    moves = "".join(f'p "" 1 {k} "" {{ "a" "b" }} 0 t "" {k} "" {{ .5 .5 }}\n' for k in (1, 2))
    tree = parsed(f'EFG 2 R "" {{ "" "" }}\n{moves}t "" 3 "" {{ 1/2 7 }}')
    assert tree.nodes[1].payoffs is tree.nodes[3].payoffs
    assert tree.nodes[1].payoffs[1] is tree.nodes[4].payoffs[0]
    assert tree.infosets[0].actions is tree.infosets[1].actions
