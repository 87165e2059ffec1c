"""The Lemke–Howson graph as GraphML."""

import io
from collections.abc import Iterable

from lcpsolve.model.results import EquilibriaResult


def graphml(result: EquilibriaResult, names: Iterable[str]) -> bytes:
    """The result's graph, with `names[k]` on the node of equilibrium k."""
    import networkx as nx

    assert result.graph is not None
    graph, document = nx.MultiGraph(), io.BytesIO()
    graph.add_nodes_from(result.graph.nodes(data=True))
    nx.set_node_attributes(graph, dict(enumerate(names)), "name")
    # An edge's key becomes its id. networkx counts keys for each pair of nodes, but GraphML wants
    # an id to be unique in the whole graph.
    for number, (one, other, data) in enumerate(result.graph.edges(data=True)):
        graph.add_edge(one, other, key=f"e{number}", **data)
    nx.write_graphml(graph, document)
    return document.getvalue()
