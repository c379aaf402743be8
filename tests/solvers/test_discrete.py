from itertools import product

import numpy as np
import pytest

from sparsmith.solvers.discrete import lightest


@pytest.mark.parametrize("seed", range(10))
def test_it_equals_exhaustive_search_even_where_usage_has_no_pattern(seed):
    random = np.random.default_rng(seed)
    weights, table = np.sort(random.uniform(1, 9, (4, 5))), random.uniform(0.7, 2, (5, 5, 5, 5, 2))
    passing = [each for each in product(range(5), repeat=4) if table[each].max() <= 1]
    choice = lightest(weights, lambda options: table[tuple(options.T)], batch=7)
    assert choice.options == min(passing, key=lambda each: weights[range(4), each].sum())
    assert choice.passed
    assert choice.proven


def test_only_the_groups_that_may_grow_do_so_once_a_choice_passes():
    """A step of the first group weighs 1, and spares the second a step that weighs 3."""
    weights = [np.arange(60.0), 3 * np.arange(60.0)]

    def usage(choices):
        return (60 / np.maximum(choices.sum(axis=1), 1))[:, None]

    free, held = (lightest(weights, usage, [30, 30], budget=600, may_grow=each) for each in (True, False))
    assert (free.options, held.options) == ((59, 1), (30, 30))


def test_when_nothing_passes_it_says_so_and_fails_least():
    choice = lightest([[1, 2, 3], [1, 2]], lambda options: 9 / (1 + options), start=[0, 0])
    assert (choice.options, choice.passed) == ((2, 1), False)


def test_a_small_budget_is_kept_and_proves_nothing():
    sizes = np.arange(1.0, 41)
    choice = lightest([sizes] * 12, lambda options: (1 / sizes[options]).sum(1, keepdims=True), budget=200)
    assert choice.passed
    assert not choice.proven
    assert choice.analyses <= 210


def test_a_usage_that_is_no_number_fails():
    assert lightest([[1, 2]], lambda options: np.where(options, 0.5, np.nan)).options == (1,)
