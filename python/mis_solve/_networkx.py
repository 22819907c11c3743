"""Stand-ins for NetworkX's functions, with their arguments, results and kinds of exception."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Array
from ._errors import InputError
from ._matroids import Graphic, Partition, encode
from ._request import call, options

Edge = tuple[Any, Any, dict[Any, Any]]


def _edge_arrays(graph: Any, edges: Sequence[Edge], key: Hashable, default: float) -> dict[str, Array]:
    places = {node: place for place, node in enumerate(graph)}
    weights = _arrays.numbers([data.get(key, default) for _, _, data in edges], "the weights")
    if weights.dtype.kind == "i" and np.abs(weights, dtype=float).sum() >= 2**62:  # a whole total has 63 bits
        weights = weights.astype(np.float64)
    return {
        "u": np.array([places[u] for u, _, _ in edges], np.uint32),
        "v": np.array([places[v] for _, v, _ in edges], np.uint32),
        "weights": weights,
    }


def _matching(graph: Any, objective: str, weight: Hashable) -> set[tuple[Any, Any]]:
    import networkx

    if graph.is_directed() or graph.is_multigraph():
        kind = "multigraph" if graph.is_multigraph() else "directed"
        raise networkx.NetworkXNotImplemented(f"not implemented for {kind} type")
    edges = list(graph.edges(data=True))
    header = {"kind": "matching", **options(objective, gap=0)}
    _, answer = call(header, _edge_arrays(graph, edges, weight, 1), warn=False)
    return {edges[e][:2] for e in answer["elements"].tolist()}


def max_weight_matching(G: Any, maxcardinality: bool = False, weight: Hashable = "weight") -> set[tuple[Any, Any]]:
    """Finds the heaviest matching of an undirected graph, as networkx.max_weight_matching does.

    With maxcardinality it is the heaviest of the largest. An edge without the attribute `weight` weighs 1.
    """
    return _matching(G, "size,weight" if maxcardinality else "weight", weight)


def min_weight_matching(
    G: Any, maxcardinality: bool | str | None = None, weight: Hashable = "weight"
) -> set[tuple[Any, Any]]:
    """Finds the lightest of the largest matchings, as networkx.min_weight_matching does.

    NetworkX 3 has no maxcardinality, so a text in its place is taken for `weight`.
    """
    import networkx

    if isinstance(maxcardinality, str):
        weight = maxcardinality
    elif maxcardinality not in (True, None):
        raise networkx.NetworkXError("maxcardinality cannot be false for a matching of the least weight")
    return _matching(G, "size,cost", weight)


def _branching(
    graph: Any, objective: str, attr: Hashable, default: float, preserve_attrs: bool, partition: Hashable
) -> Any:
    import networkx

    edges = list(graph.edges(data=True))
    ends = _edge_arrays(graph, edges, attr, default)
    header, arrays = encode((Graphic(ends["u"], ends["v"]), Partition(ends["v"])))
    arrays["weights"] = ends["weights"]
    if partition is not None:
        for name, mark in (("require", networkx.EdgePartition.INCLUDED), ("exclude", networkx.EdgePartition.EXCLUDED)):
            arrays[name] = np.array([e for e, edge in enumerate(edges) if edge[2].get(partition) == mark], np.int64)
    try:
        _, answer = call({**header, **options(objective, gap=0)}, arrays, warn=False)
    except InputError as error:
        raise networkx.NetworkXException(str(error)) from None
    branching = graph.__class__()
    branching.add_nodes_from(graph)
    for e in answer["elements"].tolist():
        u, v, data = edges[e]
        kept = dict(data) if preserve_attrs else {}
        if attr is not None:
            kept[attr] = data.get(attr, default)
        branching.add_edges_from([(u, v, kept)])
    return branching


def maximum_branching(
    G: Any, attr: Hashable = "weight", default: float = 1, preserve_attrs: bool = False, partition: Hashable = None
) -> Any:
    """Finds the heaviest forest with at most one arc into each node, as networkx.maximum_branching does.

    Args:
        G: A directed graph or multigraph.
        attr, default: The attribute that has an arc's weight, and the weight of an arc without it.
        preserve_attrs: Whether the result keeps the arcs' other attributes.
        partition: An attribute that marks arcs as networkx.EdgePartition.INCLUDED or EXCLUDED.

    Returns:
        A graph of the same class, with all its nodes.
    """
    return _branching(G, "weight", attr, default, preserve_attrs, partition)


def minimum_spanning_arborescence(
    G: Any, attr: Hashable = "weight", default: float = 1, preserve_attrs: bool = False, partition: Hashable = None
) -> Any:
    """Finds the lightest tree that reaches every node from a root, as networkx.minimum_spanning_arborescence does.

    It has the arguments of `maximum_branching`, and raises networkx.NetworkXException if there is no such tree.
    """
    import networkx

    branching = _branching(G, "size,cost", attr, default, preserve_attrs, partition)
    if not networkx.is_arborescence(branching):
        raise networkx.NetworkXException("No minimum spanning arborescence in G.")
    return branching
