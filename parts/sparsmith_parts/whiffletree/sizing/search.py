"""Choosing the lightest lever for a place, and the lightest tree for a wing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

import numpy as np

from sparsmith.extend import DesignError
from sparsmith.strength.levers import PIVOT_ARM
from sparsmith_parts.whiffletree.sizing.bars import Bar
from sparsmith_parts.whiffletree.sizing.lever_checks import CRUSHING, fits, lever_modes
from sparsmith_parts.whiffletree.sizing.loads import Array, Loading
from sparsmith_parts.whiffletree.sizing.rig import (
    ANY,
    Leasts,
    Lever,
    Node,
    clamp_of,
    hang,
    span_of,
    spar_points,
)
from sparsmith_parts.whiffletree.sizing.stock import Stock
from sparsmith_parts.whiffletree.spec.trees import Tree, leaves

Option = tuple[Bar, float | None]
"""A bar, and its length if that is fixed."""

LIGHTEST_TROLLEYS = 1.5
"""kg: no three trolleys of the usual sizes weigh less. It ends the search through ever heavier bars."""
_WIDEST = 2
"""So many larger pivot trolleys are tried against crushing, before a heavier bar."""
_MISFITS_TRIED = 4
"""A heavier bar seldom mends a lack of room, so the search gives up after so many."""
_USUAL_STRESS = 0.6
"""The share of yield that bending reaches in a sized lever, once crushing and buckling have had theirs."""
_TROLLEY_ROOM = 60.0
"""mm from one usual trolley's middle to the next."""
_ALIKE = 1.1
"""A cross lever may weigh so much more than it must, with its trolleys and hangers, to be like another."""
_PENALTY = 1e3
"""kg: more than any sound tree weighs, so that cramped or overloaded levers rank last."""


class Verdict(IntEnum):
    GOOD = 0
    MISFIT = 1
    WEAK = 2


@dataclass(frozen=True, slots=True)
class Trial:
    lever: Lever
    verdict: Verdict


def _attempt(
    stock: Stock, loading: Loading, nodes: tuple[Node, Node], option: Option, least: Leasts, narrow: bool
) -> Trial | None:
    first = None
    for wider in range(_WIDEST + 1):
        if (lever := hang(stock, loading, nodes, *option, narrow=narrow, wider=wider, least=least)) is None:
            return None
        first = first or lever
        if any(force > rated.capacity for rated, _, force in lever.trolleys()):
            break
        failing = next((mode for mode in lever_modes(stock.criteria, lever) if mode.usage > 1), None)
        if failing is None:
            fitting = all(fit.verification.passed for fit in fits(stock, lever))
            return Trial(lever, Verdict.GOOD if fitting else Verdict.MISFIT)
        # A longer clamp spreads its force over more wall; it helps against nothing else.
        if failing.name not in CRUSHING:
            break
    assert first
    return Trial(first, Verdict.WEAK)


def trial(
    stock: Stock, loading: Loading, nodes: tuple[Node, Node], option: Option, least: Leasts = ANY
) -> Trial | None:
    """One option in one place, with the trolleys that suit it best. None if it cannot be hung at all."""
    usual = _attempt(stock, loading, nodes, option, least, narrow=False)
    if usual and usual.verdict == Verdict.MISFIT and not option[0].paired:
        narrow = _attempt(stock, loading, nodes, option, least, narrow=True)
        if narrow and narrow.verdict == Verdict.GOOD:
            return narrow
    return usual


def own_mass(lever: Lever) -> float:
    """Of a lever with its trolleys and the hangers below it."""
    return lever.mass - lever.left.below.mass - lever.right.below.mass


def could_carry(stock: Stock, loading: Loading, nodes: tuple[Node, Node], bar: Bar) -> bool:
    """A quick test that no adequate bar fails. Pulling down, the rig's weight relieves the lever."""
    left, right = nodes
    if loading.sense < 0 and min(left.pull, right.pull) < 1000:
        return True
    moment = left.pull * PIVOT_ARM(Za=left.pull, Zb=right.pull, l=span_of(nodes))
    share = 0.5 if loading.sense < 0 else 1
    is_strong = bar.section.modulus * stock.criteria.metal.yield_strength >= share * moment
    return bool(is_strong and stock.most_load(bar) >= share * (left.pull + right.pull))


def unjoinable(loading: Loading) -> DesignError:
    """The error for a place where no allowed lever takes the hangers that the loads need."""
    problem = f'no lever allowed for wing "{loading.name}" has a trolley that fits its turnbuckles'
    remedy = (
        "Allow wider sections or channels, or set turnbuckle, trolleys.clamp and trolleys.saddle to auto."
    )
    return DesignError("sections", problem, remedy)


def best_lever(stock: Stock, loading: Loading, nodes: tuple[Node, Node], options: Sequence[Option]) -> Trial:
    """The lightest that passes; else the lightest that is strong enough; else the strongest."""
    span, density = span_of(nodes), stock.criteria.metal.density * 1e-9
    best: Trial | None = None
    misfits = 0
    for bar, length in options:
        if best and best.verdict == Verdict.GOOD:
            rest = best.lever.left.hanger.mass + best.lever.right.hanger.mass + LIGHTEST_TROLLEYS
            if bar.section.area * span * density + rest >= own_mass(best.lever):
                break
        elif misfits >= _MISFITS_TRIED and length is None:
            break
        if not could_carry(stock, loading, nodes, bar):
            continue
        found = trial(stock, loading, nodes, (bar, length))
        if found is None or found.verdict == Verdict.WEAK:
            continue
        misfits += found.verdict == Verdict.MISFIT
        if best is None or (found.verdict, found.lever.mass) < (best.verdict, best.lever.mass):
            best = found
    if best:
        return best
    for option in sorted(options, key=lambda option: -option[0].section.modulus):
        if found := trial(stock, loading, nodes, option):
            return found
    raise unjoinable(loading)


def grow(loading: Loading, tree: Tree, place: Callable[[tuple[Node, Node]], Lever]) -> Node:
    """Build a tree from its clamps towards the hook; `place` supplies each lever."""
    if isinstance(tree, int):
        return place(spar_points(loading, tree - 1)) if loading.chords else clamp_of(loading, tree - 1)
    return place((grow(loading, tree[0], place), grow(loading, tree[1], place)))


def _ranked_splits(stock: Stock, loading: Loading) -> dict[tuple[int, int], list[int]]:
    """For each run of clamps, where to split it, the most promising first.

    This is a dynamic programme over every tree, with a weightless rig and a rough rule for each lever's mass.
    """
    count, metal = len(loading.positions), stock.criteria.metal
    forces, positions = np.array(loading.forces), np.array(loading.positions)
    totals, centres, costs = (np.zeros((count, count)) for _ in range(3))
    for first in range(count):
        totals[first, first:] = np.cumsum(forces[first:])
        centres[first, first:] = np.cumsum((forces * positions)[first:]) / totals[first, first:]
    moduli = np.maximum.accumulate([bar.section.modulus for bar in stock.bars])
    areas = np.array([bar.section.area for bar in stock.bars])
    # All three are indexed by a run's first and last clamp; a split is the last clamp of its left branch.
    ranked = {}
    for size in range(1, count):
        for first in range(count - size):
            last, splits = first + size, np.arange(first, first + size)
            left, right = totals[first, splits], totals[splits + 1, last]
            span = centres[splits + 1, last] - centres[first, splits]
            arm: Array = PIVOT_ARM(Za=left, Zb=right, l=span)
            modulus = left * arm / (_USUAL_STRESS * metal.yield_strength)
            cramped = np.maximum(0, 1 - np.minimum(arm, span - arm) / _TROLLEY_ROOM)
            overload = np.log(np.maximum(1, modulus / moduli[-1]))
            mass = np.interp(modulus, moduli, areas) * (span + _TROLLEY_ROOM) * metal.density * 1e-9
            # Branches of unequal depth need a longer hanger, and heavier loads need heavier trolleys.
            extras = 0.3 * np.abs(np.log2((splits + 1 - first) / (last - splits))) + (left + right) / 1000
            branches = costs[first, splits] + costs[splits + 1, last]
            cost = branches + mass + extras + _PENALTY * (cramped + overload)
            ranked[first, last] = splits[np.argsort(cost.round(9), kind="stable")].tolist()
            costs[first, last] = cost.min()
    return ranked


def _cross_levers(stock: Stock, loading: Loading, options: Sequence[Option]) -> list[Trial]:
    """One for each station, of few distinct sizes."""
    pairs = [spar_points(loading, index) for index in range(len(loading.chords))]
    chosen = [best_lever(stock, loading, pair, options) for pair in pairs]
    sizes: list[Option] = []
    for index in sorted(
        range(len(pairs)), key=lambda index: (-span_of(pairs[index]), -loading.forces[index])
    ):
        own = chosen[index].lever
        for found in (trial(stock, loading, pairs[index], size) for size in reversed(sizes)):
            if found and found.verdict == Verdict.GOOD and found.lever.mass <= _ALIKE * own.mass:
                chosen[index] = found
                break
        else:
            sizes.append((own.beam.bar, own.beam.length))
    return chosen


def lightest_rig(stock: Stock, loading: Loading, breadth: int) -> Lever:
    """The wing's own tree with the lightest levers, or else the lightest tree.

    Each run of clamps is sized in full for its `breadth` most promising splits.
    """
    options: list[Option] = [(bar, None) for bar in stock.bars]
    if stock.kit:
        beams = sorted(dict.fromkeys(stock.kit), key=lambda beam: (beam.bar.section.area, beam.length))
        options = [(beam.bar, beam.length) for beam in beams]
    ranked = _splits_of(loading.tree) if loading.tree else _ranked_splits(stock, loading)
    cross = _cross_levers(stock, loading, options)

    @cache
    def best(first: int, last: int) -> tuple[int, Node]:
        if first == last:
            return (cross[first].verdict, cross[first].lever) if cross else (0, clamp_of(loading, first))
        found = []
        for split in ranked[first, last][:breadth]:
            (left_faults, left), (right_faults, right) = best(first, split), best(split + 1, last)
            joined = best_lever(stock, loading, (left, right), options)
            found.append((left_faults + right_faults + joined.verdict, joined.lever))
        return min(found, key=lambda each: (each[0], round(each[1].mass, 9)))

    top = best(0, len(loading.positions) - 1)[1]
    assert isinstance(top, Lever)
    return top


def _splits_of(tree: Tree) -> dict[tuple[int, int], list[int]]:
    if isinstance(tree, int):
        return {}
    left, right = leaves(tree[0]), leaves(tree[1])
    return {(left[0] - 1, right[-1] - 1): [left[-1] - 1], **_splits_of(tree[0]), **_splits_of(tree[1])}
