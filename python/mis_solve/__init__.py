"""Matching, assignment and matroid intersection, with a proved bound on every answer.

`assign`, `intersect` and `solve` return a `Result`. The other functions stand in for those of the same names in
SciPy and NetworkX. All the work is done by the command mis-solve, in a child process.
"""

from ._assign import assign
from ._errors import Error, InputError, ProcessError, SolverWarning
from ._files import solve
from ._intersect import intersect
from ._matroids import Gammoid, Graphic, Laminar, Linear, Matroid, Partition, Transversal, Uniform
from ._networkx import max_weight_matching, maximum_branching, min_weight_matching, minimum_spanning_arborescence
from ._result import Result
from ._scipy import (
    linear_sum_assignment,
    maximum_bipartite_matching,
    min_weight_full_bipartite_matching,
    structural_rank,
)

__all__ = [
    "Error",
    "Gammoid",
    "Graphic",
    "InputError",
    "Laminar",
    "Linear",
    "Matroid",
    "Partition",
    "ProcessError",
    "Result",
    "SolverWarning",
    "Transversal",
    "Uniform",
    "assign",
    "intersect",
    "linear_sum_assignment",
    "max_weight_matching",
    "maximum_bipartite_matching",
    "maximum_branching",
    "min_weight_full_bipartite_matching",
    "min_weight_matching",
    "minimum_spanning_arborescence",
    "solve",
    "structural_rank",
]
