import pytest
from formats.samples import EFG, GBT, NFG, numbers, parsed, refusal

GAME = f"<nfgfile>\n{NFG}</nfgfile>"


def test_a_workspace_holds_a_tree_among_other_things():
    text = GBT.format(f"<efgfile>\n{EFG}</efgfile><analysis><profile>1,0</profile></analysis>")
    tree = parsed(f"\n{text}".encode("utf-16"))
    assert (numbers(tree), "workspace" in tree.source) == (numbers(parsed(EFG)), True)


@pytest.mark.parametrize("inside", [NFG.replace("Ann", "É &amp; &lt;"), "<![CDATA[{}]]>"])
def test_names_are_unescaped(inside):
    inside = inside.replace("{}", NFG.replace("Ann", "É & <"))
    assert parsed(GBT.format(f"<nfgfile>{inside}</nfgfile>")).players[0] == "É & <"


@pytest.mark.parametrize("name", ["R&D", "Smith & Sons", "p < 2"])
def test_names_as_gambit_writes_them(name):
    assert parsed(GBT.format(GAME.replace("Ann", name))).players[0] == name


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GBT.format(GAME.replace("0 3", "0 x")), "line 6: 'x' is not a number"),
        (GBT.format(GAME)[:-9], "invalid XML"),
        (GBT.format(GAME * 2), "more than one game"),
        (GBT.format(""), "no <nfgfile>"),
        (GBT.format("<nfgfile>1 2</nfgfile>"), "neither .nfg nor .efg"),
        (GBT.format(GAME.replace("Ann", "&a;")), "undefined entity"),
        (f'<!DOCTYPE game [<!ENTITY a "b">]><game>{GAME}</game>', "never expanded"),
    ],
)
def test_faults(text, cause):
    assert cause in str(refusal(text))
