import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from mis_solve import InputError, SolverWarning, assign

SHIFTS = pd.DataFrame(
    [[4, 7, None], [3, None, 9], [0, 2, 8]],
    index=pd.Index(["Ann", "Bob", "Cy"], name="worker"),
    columns=["early", "late", "night"],
)


def best_by_brute_force(costs, score, is_feasible):
    cells = [cell for cell in np.ndindex(costs.shape) if np.isfinite(costs[cell])]
    sets = itertools.chain.from_iterable(itertools.combinations(cells, size) for size in range(len(cells) + 1))
    return max((score(chosen) for chosen in sets if is_feasible(chosen)), default=None)


def in_each_form(costs):
    rows, columns = np.nonzero(np.isfinite(costs))
    yield costs
    yield np.ma.masked_invalid(costs)
    yield scipy.sparse.coo_matrix((costs[rows, columns], (rows, columns)), costs.shape)
    yield pd.DataFrame(costs).astype("Float64")


@pytest.mark.parametrize("seed", range(60))
def test_against_brute_force(seed):
    rng = np.random.default_rng(seed)
    costs = np.where(rng.random((3, 3)) < 0.2, np.nan, rng.integers(-4, 20, (3, 3)) / 2)
    capacity, minimum = rng.integers(1, 3, (2, 3)), rng.integers(0, 5, (2, 3)) // 4
    required, excluded = [(0, seed % 3)] * (seed % 4 == 0), [(1, 1)] * (seed % 5 == 0)
    goal = [{}, {"objective": "size,weight"}, {"objective": "weight"}, {"cost_limit": 3.25}][seed // 2 % 4]

    def is_feasible(chosen):
        counts = np.array([np.bincount([cell[side] for cell in chosen], minlength=3) for side in (0, 1)])
        within = np.all((minimum <= counts) & (counts <= capacity))
        return within and set(required) <= set(chosen) and not set(excluded) & set(chosen)

    def score(chosen):
        total = sum(costs[cell] for cell in chosen)
        if "cost_limit" in goal:
            return 0, 3.25 * len(chosen) - total
        return len(chosen) * (goal.get("objective") != "weight"), total if goal else -total

    best = best_by_brute_force(costs, score, is_feasible)
    conditions = {"capacity": tuple(capacity), "minimum": tuple(minimum), "require": required, "exclude": excluded}
    for form in in_each_form(costs):
        if best is None:
            with pytest.raises(InputError, match="cannot be met"):
                assign(form, **goal, **conditions)
            continue
        result = assign(form, **goal, **conditions)
        chosen = list(zip(result.rows.tolist(), result.columns.tolist()))
        assert is_feasible(chosen) and score(chosen) == best and result.optimal and not result.stopped
        assert result.weight == result.weight_bound == sum(costs[cell] for cell in chosen)


def test_a_frame_as_a_matrix_keeps_its_labels():
    result = assign(SHIFTS, exclude=[("Cy", "late")], capacity=({"Cy": 2}, 1))
    assert pickle.loads(pickle.dumps(result)).to_frame().to_dict("list") == {
        "worker": ["Ann", "Cy", "Cy"], "column": ["late", "early", "night"], "weight": [7, 0, 8],
    }
    assert result.elements.tolist() == [1, 6, 8]


def test_a_frame_of_pairs_gives_its_own_rows(samples):
    ranks = pd.read_csv(samples / "ranks.csv").rename(index=lambda i: f"wish {i}").assign(note="=1+1")
    ranks.loc["wish 0", "rank"] = np.nan
    result = assign(ranks, pairs=("student", "project", "rank"), capacity=(1, np.inf), minimum=(1, {"Mill": 1}))
    assert result.weight == 7
    pd.testing.assert_frame_equal(result.to_frame(), ranks.iloc[[1, 2, 4, 7, 8]])
    shortage = r"1 project \(Mill\) needs 3, but can get only 2, from 2 students \(Bob, Di\)"
    with pytest.raises(InputError, match=shortage):
        assign(ranks, pairs=("student", "project", "rank"), capacity=(1, 5), minimum=(0, {"Mill": 3}))


def test_whole_costs_are_exact():
    costs = np.array([[2**60, 2**60 + 1], [2**60 + 1, 2**60 + 3]])
    assert assign(costs).weight == 2**61 + 2


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (2, 0)])
def test_an_empty_table(shape):
    assert assign(np.zeros(shape), capacity=(2, 2)).to_frame().empty


def test_a_capacity_for_an_unknown_label_is_a_warning():
    with pytest.warns(SolverWarning, match="such as 'erly'") as caught:
        assert assign(SHIFTS, capacity=(1, {"erly": 2})).size == 3
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "costs, keywords, message",
    [
        ([1, 2], {}, "two dimensions"),
        ([["1", "2"]], {}, "real numbers"),
        ([[1j]], {}, "real numbers"),
        ([[-np.inf]], {}, "would beat all others"),
        (SHIFTS.reset_index(), {}, "pass pairs="),
        (SHIFTS, {"pairs": ("early", "dusk")}, "one column 'dusk'"),
        (SHIFTS, {"pairs": ("early", "late")}, "no value in the row 'Bob'"),
        (SHIFTS, {"capacity": 2}, "a value for each side"),
        (SHIFTS, {"capacity": (1.5, 1)}, "whole numbers"),
        (SHIFTS, {"capacity": ([1, 2], 1)}, "2 numbers for 3 workers"),
        (SHIFTS, {"minimum": ({"Di": 1}, 0)}, "no worker 'Di'"),
        (SHIFTS, {"require": [("Di", "late")]}, "no worker 'Di'"),
        (SHIFTS, {"require": [("Bob", "late")]}, r"1 worker \(Bob\) and 1 column \(late\) are no pair"),
        (SHIFTS, {"require": [("Ann", "early"), ("Bob", "early")]}, r"2 workers \(Ann, Bob\)"),
        (SHIFTS, {"objective": "best"}, "must be one of"),
        (SHIFTS, {"objective": "weight", "cost_limit": 1}, "give one of them"),
        (SHIFTS, {"time_limit": 0}, "above 0"),
    ],
)
def test_errors(costs, keywords, message):
    with pytest.raises(InputError, match=message):
        assign(costs, **keywords)
