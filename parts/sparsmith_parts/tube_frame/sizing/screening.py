"""How well choices of sizes do: screened where it has mattered so far, and in full if they could win."""

from typing import NamedTuple

import numpy as np

from sparsmith.catalog.tubes import TubeSize
from sparsmith.solvers.discrete import Choice, lightest
from sparsmith.solvers.frame_buckling import is_stable
from sparsmith.solvers.frame_matrices import Flags, Floats, Integers
from sparsmith_parts.tube_frame.sizing import joints, members
from sparsmith_parts.tube_frame.sizing.layout import Forces, Layout, Tubing
from sparsmith_parts.tube_frame.sizing.segments import distances, near_pairs
from sparsmith_parts.tube_frame.sizing.ties import Ties

_FULL_ANALYSES = 300
"""Bounds the time if screening keeps passing what then fails, as near the frame's buckling load."""
_NOTABLE = 0.6
"""A case or node that is used this much may govern once a tube is a size or two smaller."""
_FAR_GONE = 1.5
"""The search drops a choice whose tubes are overloaded by this much, so its joints need not be known."""
_MANY_GROUPS, _LEAST_GAIN = 20, 0.005
"""With so many groups a round is slow, and is repeated only while it saves this share of the weight."""
RESERVE = 1 + 1e-7
"""A design on the very edge must still pass when it is checked by itself, with other round-off."""


class Usage(NamedTuple):
    """The first three are (choices, constraints, cases).

    `frame` has the modes of the frame as a whole. `joints` has one for each tube that a joint could ask to
    change, then one for each pair of tubes that could touch, then the `Ties`. `surcharge` is the volume of
    the sleeves, gussets and caps.
    """

    tubes: Floats
    frame: Floats
    joints: Floats
    surcharge: Floats

    @property
    def by_case(self) -> Floats:
        return np.concatenate([self.tubes, self.frame, self.joints], axis=1)

    @property
    def stands(self) -> bool:
        """Whether it passes but for its joints."""
        return bool(max(self.tubes.max(), self.frame.max()) <= 1)


class Problem:
    """An option is a place in the stock list. A choice has one option for each group."""

    def __init__(self, layout: Layout, given: dict[int, TubeSize], groups: list[list[int]]) -> None:
        self.layout, stock = layout, layout.design.weldable_sizes()
        # Given sizes follow the stock in one list, so that one lookup serves every tube.
        self.sizes = (*stock, *given.values())
        self.tubing = layout.tubing(self.sizes)
        self.stock = self.tubing.pick(slice(len(stock)))
        self.settled = np.zeros(len(layout.tubes), dtype=np.intp)
        self.settled[list(given)] = len(stock) + np.arange(len(given))
        self.automatic = np.concatenate(groups)
        self.group_of = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
        self.firsts = np.unique(self.group_of, return_index=True)[1]
        sections = layout.sections(self.stock)
        self.area, self.inertia = np.asarray(sections.area), np.asarray(sections.inertia_y)
        # Sizes of equal area can differ in the last digit, and the search needs weights that never fall.
        ascending = np.maximum.accumulate(self.area)
        self.weights = np.outer(self.by_group(np.add, layout.frame.lengths), ascending)

        self.is_large = len(groups) > _MANY_GROUPS
        self.close_pairs, self.distances = self._close_pairs()
        of_tubes = np.full(len(layout.tubes), -1)
        of_tubes[self.automatic] = self.group_of
        self.ties = Ties(layout, of_tubes, self.tubing.pick(self.settled), self.stock)
        self.all_nodes = joints.batches(layout)

        self.screened: set[int] = set()
        self.watched: set[str] = set()
        self.watched_nodes: list[joints.Nodes] = []
        self.may_reinforce = layout.may_reinforce
        self.sways = False
        self.best_weight = np.inf
        self.full_analyses = 0
        self._known: dict[tuple[bytes, bool], Usage] = {}

    def _close_pairs(self) -> tuple[Integers, Floats]:
        """The tubes without a common node that pass so near that their sizes decide whether they touch."""
        frame, is_given = self.layout.frame, self.settled > 0
        thinnest, widest = (
            np.where(is_given, self.tubing.od[self.settled], od) / 2
            for od in (self.stock.od.min(), self.stock.od.max())
        )
        # Towards its nodes a tube is coped away, so only its middle is sure to be there.
        middles = np.array([[0.9, 0.1], [0.1, 0.9]]) @ frame.ends
        pairs = np.array([*near_pairs(middles, widest)], dtype=np.intp).reshape(-1, 2)
        apart = distances(middles[pairs[:, 0]], middles[pairs[:, 1]])
        first, second = frame.members[pairs[:, 0], :, None], frame.members[pairs[:, 1], None]
        decided = (first != second).all(axis=(1, 2)) & (apart >= thinnest[pairs].sum(axis=1))
        # The short tubes of a bend come near without touching. The final check knows their mitres.
        chains = np.arange(len(frame.members))
        for node in np.flatnonzero(np.bincount(frame.members.ravel()) == 2):
            one, other = chains[np.nonzero(frame.members == node)[0]]
            chains[chains == other] = one
        is_gentle = np.abs((frame.axes[pairs[:, 0], 0] * frame.axes[pairs[:, 1], 0]).sum(axis=1)) > 0.1
        is_short = frame.lengths[pairs].max(axis=1, initial=0) < 4 * self.stock.od.max()
        decided &= ~((chains[pairs[:, 0]] == chains[pairs[:, 1]]) & is_gentle & is_short)
        return pairs[decided], apart[decided]

    def tied(self, options: Integers) -> Integers:
        """The lightest choice that keeps the ties, and in which no group is thinner or more slender."""
        if self.ties.usage(self.tubing_of(options[None])).max(initial=0) <= 1:
            return options
        walls, inertia = self.stock.wall, self.inertia
        no_weaker = (inertia >= inertia[options, None]) & (walls >= walls[options, None])
        return np.asarray(self.ties.narrowed(np.where(no_weaker, self.weights, np.inf)).argmin(axis=1))

    def by_group(self, function: np.ufunc, values: Floats) -> Floats:
        """From (..., tubes) to (..., groups). `automatic` lists the tubes group by group."""
        return np.asarray(function.reduceat(values[..., self.automatic], self.firsts, axis=-1))

    @property
    def _effort(self) -> float:
        """What one choice costs to screen, in about microseconds. It is not timed, so results repeat."""
        count, freedoms = len(self.layout.tubes), self.layout.frame.compatibility.size
        if self.layout.frame.compatibility.dense:
            solving, swaying = freedoms**2 * (count + freedoms) / 2000, count * freedoms / 50
        else:
            solving, swaying = 1000 + 10 * count, 5000 + 20 * count
        ends = sum(nodes.tubes.size for nodes in self.watched_nodes)
        return 5 + solving + 3 * ends + len(self.screened) * (0.3 * count + ends + self.sways * swaying)

    @property
    def budget(self) -> int:
        """Choices for 0.3 s; but up to 1.5 s for the 1,500 that a few rounds of the search need."""
        return max(int(3e5 / self._effort), min(1500, int(1.5e6 / self._effort)), 20)

    @property
    def batch(self) -> int:
        """Choices for 20 ms: enough to hide Python's overhead, and few enough to stay in the cache.

        Each batch of nodes brings an overhead of its own.
        """
        return int(np.clip((2e4 + 1e5 * len(self.watched_nodes)) / self._effort, 1, 1000))

    def spread(self, options: Integers) -> Integers:
        """Each tube's place in `sizes`."""
        chosen = np.tile(self.settled, (*options.shape[:-1], 1))
        chosen[..., self.automatic] = options[..., self.group_of]
        return chosen

    def tubing_of(self, options: Integers) -> Tubing:
        return self.tubing.pick(self.spread(options))

    def _analyse(self, options: Integers, in_full: bool) -> tuple[Forces, Usage]:
        """Of a stack of choices: in all cases and at all nodes, or else only where it has mattered."""
        layout, tubing = self.layout, self.tubing_of(options)
        cases = np.arange(len(layout.factors)) if in_full else np.array(sorted(self.screened))
        solution, forces = layout.solve(tubing, cases, in_full or self.sways)
        frame = [mode.usage.max(axis=-2) for mode in members.frame_modes(layout, forces)]
        tubes = RESERVE * members.tube_usage(layout, tubing, forces)

        of_joints, surcharge = np.zeros(tubes.shape), np.zeros(len(options))
        rows = np.flatnonzero((tubes.max(axis=(1, 2)) <= _FAR_GONE) | in_full)
        if rows.size and (batches := self.all_nodes if in_full else self.watched_nodes):
            loads = joints.ultimate_loads(layout, tubing, solution, forces, cases)[rows]
            for nodes in batches:
                mended = joints.mend(
                    layout, nodes, tubing.pick(rows), loads, forces.cases.names, self.may_reinforce
                )
                np.maximum.at(
                    of_joints, (np.repeat(rows, len(nodes.names))[:, None], mended.tubes), mended.usage
                )
                surcharge[rows] += mended.volume.reshape(len(rows), -1).sum(axis=1)
                if in_full:
                    self._watch(mended)
        touching = tubing.od[:, self.close_pairs].mean(axis=-1) / self.distances
        touching = np.hstack([touching, self.ties.usage(tubing)])
        of_joints = np.hstack([of_joints, np.repeat(touching[..., None], len(cases), axis=-1)])
        return forces, Usage(tubes, RESERVE * np.stack(frame, axis=-2), of_joints, surcharge)

    def _watch(self, mended: joints.Joints) -> None:
        """From now on, screen the nodes that are reinforced or near their limit, in their worst cases."""
        by_case = mended.usage.max(axis=1)
        notable = np.flatnonzero((by_case.max(axis=1) > _NOTABLE) | (mended.volume > 0))
        self.screened |= set(by_case[notable].argmax(axis=1).tolist())
        if new := {mended.nodes.names[row] for row in notable.tolist()} - self.watched:
            self.watched |= new
            self.watched_nodes = joints.batches(self.layout, self.watched)

    def in_full(self, options: Integers) -> Usage:
        """One choice in every case, with sway and buckling of the frame. It teaches the screening too."""
        self.full_analyses += 1
        key = options.tobytes(), self.may_reinforce
        if key not in self._known:
            self._known[key] = self._in_full(options)
        return self._known[key]

    def _in_full(self, options: Integers) -> Usage:
        forces, usage = self._analyse(options[None], in_full=True)
        (by_case,) = np.hstack([usage.tubes, usage.frame])
        self.screened |= set(by_case.argmax(axis=1)[by_case.max(axis=1) > _NOTABLE].tolist()) or {0}
        self.sways |= forces.lean is not None
        if usage.stands:
            tubing = self.tubing_of(options)
            sections = self.layout.sections(tubing)
            squash = np.asarray(sections.area) * tubing.yield_strength
            ultimate = RESERVE * forces.ultimate_axial[..., 0]
            # Finding the buckling factor costs many factorisations; asking whether it is above 1 costs one.
            if not is_stable(self.layout.frame, sections, ultimate, squash):
                return usage._replace(frame=usage.frame + RESERVE)
        return usage

    def usage(self, options: Integers) -> tuple[Floats, Floats]:
        """(choices, constraints) and the surcharges: screened, but in full for any that could win."""
        _, screened = self._analyse(options, in_full=False)
        usage, surcharge = screened.by_case.max(axis=-1), screened.surcharge
        weights = self.weights[np.arange(len(self.weights)), options].sum(axis=1)
        for row in np.argsort(weights + surcharge, kind="stable"):
            if weights[row] + surcharge[row] > self.best_weight * (1 + 1e-12):
                break
            if usage[row].max() > 1:
                continue
            if self.full_analyses >= _FULL_ANALYSES:
                usage[row] = RESERVE
                continue
            full = self.in_full(options[row])
            (usage[row],), (surcharge[row],) = full.by_case.max(axis=-1), full.surcharge
            if usage[row].max() <= 1:
                self.best_weight = min(self.best_weight, weights[row] + surcharge[row])
        return usage, surcharge

    @property
    def has_judged_all(self) -> bool:
        """Reserves, and choices that were refused unseen, may hide a lighter design."""
        return self.full_analyses < _FULL_ANALYSES and bool(self.layout.reserves.max() == 1)

    def _worth_growing(self, options: Integers) -> Flags | bool:
        """In a large frame, only the groups that could relieve a joint that is near its limit.

        Where the frame's stiffness matters, or it fails, any group might help.
        """
        if not self.is_large:
            return True
        usage = self.in_full(options)
        if usage.frame.max() > _NOTABLE or usage.by_case.max() > 1:
            return True
        return self.by_group(np.maximum, usage.joints[0, : len(self.settled)].max(axis=-1)) > _NOTABLE

    def search(self, start: Integers, budget: int) -> Choice:
        return lightest(
            list(self.weights),
            self.usage,
            start.tolist(),
            budget=budget,
            batch=self.batch,
            least_gain=_LEAST_GAIN * self.is_large,
            may_grow=self._worth_growing(start),
        )
