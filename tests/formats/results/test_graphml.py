from xml.etree import ElementTree

import networkx as nx
from truth import GAMES

import lcpsolve
from lcpsolve.formats.results.graphml import graphml


def test_every_edge_has_an_id_of_its_own():
    result = lcpsolve.equilibria(lcpsolve.read(GAMES / "chicken.nfg"), reachable=True)
    document = graphml(result, ["a", "b", "<c>"])
    ids = [edge.get("id") for edge in ElementTree.fromstring(document).findall(".//{*}edge")]
    assert len(set(ids)) == len(ids) == result.graph.number_of_edges() > 3

    def edges(graph):
        return sorted(
            (sorted(map(str, ends)), *data.values()) for *ends, data in graph.edges.data()
        )

    again = nx.parse_graphml(document)
    assert edges(again) == edges(result.graph)
    assert nx.get_node_attributes(again, "name") == {"0": "a", "1": "b", "2": "<c>"}
    assert not nx.get_node_attributes(result.graph, "name")
