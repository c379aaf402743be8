"""The lightest passing choice of one option for each group, where the groups affect one another.

Each round tries other options one group at a time, adds up their effects to predict combinations, and
analyses the most promising. If few enough choices are lighter than the best found, it then tries them all.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sparsmith.solvers.frame_matrices import Floats, Integers

Usage = Callable[[Integers], Floats | tuple[Floats, Floats]]
"""From (choices, groups) option numbers to (choices, constraints) of demand over capacity; above 1 fails.

It may also return a surcharge for each choice: weight that follows from the options together, never negative.
"""

_STEPS = np.array([*range(1, 9), 10, 13, 17, 23, 32, 48, 72, 110, 200, 400, 900])
"""How far along its list a group is moved: to every near option, and to ever fewer far ones."""
_WEIGHT_BINS = 120
"""Combinations multiply with each group, so only the best of each of so many bands of weight goes on."""
_PROPOSALS = 40
"""Effects do not quite add, so the best prediction often fails; one of the first few dozen mostly holds."""
_HOPELESS = 1.5
"""A move that overloads anything by this factor is too far from linear for other moves to make up."""
_TIE = 1e-9


@dataclass(frozen=True)
class Choice:
    """The option of each group. `proven` says that every lighter choice was tried, and fails.

    If nothing that was tried passes, it is the choice that fails least.
    """

    options: tuple[int, ...]
    weight: float
    passed: bool
    proven: bool
    analyses: int


def lightest(
    weights: Sequence[ArrayLike],
    usage: Usage,
    start: Sequence[int] | None = None,
    *,
    budget: int = 20_000,
    batch: int = 256,
    least_gain: float = 0.0,
    may_grow: ArrayLike = True,
) -> Choice:
    """Search from `start`, or else from the heaviest options. `weights` lists each group's, ascending.

    `usage` is asked about at most `batch` choices at a time, and about roughly `budget` in all. The rounds
    end when one saves less than the share `least_gain` of the weight. While the best choice passes, only
    the groups that `may_grow` are tried with heavier options.
    """
    search = _Search([np.asarray(each, dtype=float) for each in weights], usage, batch)
    search.analyse(np.array([search.counts - 1 if start is None else start], dtype=np.intp))
    while search.analyses < budget:
        excess, weight = search.merit
        if not search.improve(budget - search.analyses, may_grow):
            break
        if not excess and search.merit[1] > (1 - least_gain) * weight:
            break
    proven = search.exhaust(budget - search.analyses)
    excess, weight = search.merit
    return Choice(tuple(search.best.tolist()), weight, excess == 0, proven, search.analyses)


class _Moves(NamedTuple):
    """Changes of one group to another option, with what each does to the usage and the weight."""

    groups: Integers
    options: Integers
    effects: Floats
    gains: Floats


class _Search:
    def __init__(self, weights: list[Floats], usage: Usage, batch: int) -> None:
        self.weights, self.usage, self.batch = weights, usage, batch
        self.counts = np.array([len(each) for each in weights], dtype=np.intp)
        self.table = np.zeros((len(weights), self.counts.max(initial=0)))
        for row, each in zip(self.table, weights, strict=True):
            row[: len(each)] = each
        self.analyses = 0
        self.merit = (np.inf, np.inf)
        self.best: Integers = self.counts - 1
        self.best_usage: Floats = np.empty(0)

    def weigh(self, choices: Integers) -> Floats:
        return np.asarray(self.table[np.arange(len(self.counts)), choices].sum(axis=-1))

    def analyse(self, choices: Integers) -> tuple[Floats, Floats]:
        """The usage and weight of each choice. The best is kept: least excess, then least weight."""
        parts = [self.usage(choices[at : at + self.batch]) for at in range(0, len(choices), self.batch)]
        usages, surcharges = zip(
            *(p if isinstance(p, tuple) else (p, np.zeros(len(p))) for p in parts), strict=True
        )
        usage = np.clip(np.nan_to_num(np.concatenate(usages), nan=1e12), 0, 1e12)
        weight = self.weigh(choices) + np.concatenate(surcharges)
        self.analyses += len(choices)
        # Logarithms keep one hopeless constraint from hiding progress on the others.
        excess = np.log(np.maximum(usage, 1)).sum(axis=1)
        top = np.lexsort((weight, excess))[0]
        if (excess[top] * (1 + _TIE), weight[top] * (1 + _TIE)) < self.merit:
            self.merit = (float(excess[top]), float(weight[top]))
            self.best, self.best_usage = choices[top], usage[top]
        return usage, weight

    def improve(self, budget: int, may_grow: ArrayLike) -> bool:
        """One round about the best choice. Returns whether it found a better one."""
        centre, usage, merit = self.best, self.best_usage, self.merit
        steps = np.stack([-_STEPS, _STEPS], axis=1).ravel()
        options = centre + steps[:, None]
        allowed = (options >= 0) & (options < self.counts)
        if not merit[0]:
            # No group can gain more weight than all the others could lose.
            gain = (
                self.table[np.arange(len(centre)), options * allowed]
                - self.table[np.arange(len(centre)), centre]
            )
            spare = self.table[np.arange(len(centre)), centre] - self.table[:, 0]
            surcharge = merit[1] - self.weigh(centre)
            allowed &= gain <= np.minimum(spare.sum() - spare, 2 * spare.max(initial=0)) + surcharge
            allowed &= np.logical_or(steps[:, None] < 0, may_grow)
        # The nearest options come first, so a short budget drops the farthest.
        rows, groups = (each[: max(budget // 2, 1)] for each in np.nonzero(allowed))
        if not rows.size:
            return False
        singles = np.tile(centre, (len(rows), 1))
        singles[np.arange(len(rows)), groups] = options[rows, groups]
        moved, weights = self.analyse(singles)
        hopeful = (moved <= _HOPELESS * np.maximum(usage, 1)).all(axis=1)
        moves = _Moves(
            groups[hopeful],
            options[rows, groups][hopeful],
            moved[hopeful] - usage,
            weights[hopeful] - merit[1],
        )
        proposals = self._combine(centre, usage, merit[1], moves)
        if len(proposals):
            self.analyse(proposals[: max(budget // 2, 1)])
        return self.merit < merit

    def _combine(self, centre: Integers, usage: Floats, present: float, moves: _Moves) -> Integers:
        """Promising choices if effects add: group by group, keep the least strained of each weight."""
        choices, predicted, weight = centre[None], usage[None], np.array([present])
        for group in np.unique(moves.groups):
            mine = moves.groups == group
            offered = np.append(centre[group], moves.options[mine])
            effect = np.vstack([np.zeros_like(usage), moves.effects[mine]])
            gain = np.append(0, moves.gains[mine])
            predicted = (predicted[:, None] + effect).reshape(-1, len(usage))
            weight = (weight[:, None] + gain).ravel()
            # The sum of 16th powers is a smooth maximum: of two equal peaks, it prefers the better rest.
            strain = np.maximum(predicted, 0)
            for _ in range(4):
                strain *= strain
            # The bands are narrowest about the present weight, where the next improvement lies.
            spread = np.cbrt(weight - present)
            band = np.round((spread - spread.min()) / (np.ptp(spread) or 1) * _WEIGHT_BINS)
            order = np.lexsort((strain.sum(axis=1), band))
            kept = order[np.unique(band[order], return_index=True)[1]]
            choices, predicted, weight = choices[kept // len(offered)], predicted[kept], weight[kept]
            choices[:, group] = offered[kept % len(offered)]
        peak = predicted.max(axis=1)
        wanted = np.flatnonzero((weight < self.merit[1]) | (self.merit[0] > 0))
        return np.asarray(
            choices[wanted[np.lexsort((weight[wanted], np.maximum(peak[wanted], 1)))[:_PROPOSALS]]]
        )

    def exhaust(self, budget: int) -> bool:
        """Try every choice lighter than the best, lightest first, if there are at most `budget` of them."""
        ceiling = np.inf if self.merit[0] else self.merit[1] * (1 - 2 * _TIE)
        choices, slack = np.zeros((1, 0), dtype=np.intp), np.array([ceiling - self.table[:, 0].sum()])
        # Group by group, extend each partial choice by the options that its spare weight allows.
        for weights in self.weights:
            extra = weights - weights[0]
            fitting = np.searchsorted(extra, slack)
            if fitting.sum() > max(budget, 0):
                return False
            parents, options = np.nonzero(np.arange(len(extra)) < fitting[:, None])
            choices, slack = np.column_stack([choices[parents], options]), slack[parents] - extra[options]
        choices = choices[np.argsort(self.weigh(choices), kind="stable")]
        for at in range(0, len(choices), self.batch):
            if not self.merit[0] and self.weigh(choices[at]) >= self.merit[1]:
                break
            self.analyse(choices[at : at + self.batch])
        return True
