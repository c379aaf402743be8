"""The welded joint at every node, with the lightest sleeve or gusset that it needs and may have."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from sparsmith.catalog.plates import plate_thicknesses
from sparsmith.design.units import GRAVITY
from sparsmith.extend import Check, DesignError, Index, Mode
from sparsmith.joints.tube_cluster import Cluster, Reinforcement, arrange, rounded_up
from sparsmith.joints.tube_joint import TubeJoint, Welding, root_mode, seat_mode
from sparsmith.solvers.frame import Solution
from sparsmith.solvers.frame_matrices import Flags, Floats, Integers
from sparsmith.strength.tube_joints import CAP_LOAD, CAP_STRENGTH
from sparsmith_parts.tube_frame.sizing.layout import Forces, Layout, Tubing
from sparsmith_parts.tube_frame.sizing.members import SWAY
from sparsmith_parts.tube_frame.spec import Gusset

UNDER_A_SLEEVE, UNDER_A_GUSSET = 0.3, 0.05
"""mm by which a bend may leave its node, for a sleeve or a gusset with straight edges to fit on it."""
_SLEEVE_STEPS = 5
"""How many stock thicknesses above the chord's own are tried for a sleeve."""
_THICKEST_SLEEVE = 0.25
"""Of the chord's diameter."""
_GUSSET_LEAN = 60.0
"""Degrees from square. A sharper crotch leaves no room for the torch, and a flatter one none for a gusset."""
_LEGS = (1.0, 1.5, 2.5)
"""Of a gusset, in diameters of the chord."""
_LEG_PER_PLATE = 40
"""A more slender gusset buckles before it dents its tubes."""
_RESERVE = 1 + 1e-7
"""As in the search, which must choose the same reinforcement as the final check."""


class Nodes(NamedTuple):
    """Nodes of equally many tubes, which are evaluated together. The arrays are (nodes, tubes)."""

    names: Sequence[str]
    tubes: Integers
    ends: Integers


@dataclass(frozen=True, eq=False)
class Joints:
    """`nodes` in each of some designs. A row is one node of one design, with its tubes in order of fitting.

    `fitted` has one option, which is the chosen one. `usage` is (rows, tubes, cases), and is put down to the
    tube that would have to change: that of the chord's wall to the chord.
    """

    nodes: Nodes
    tubes: Integers
    ends: Integers
    welding: Welding
    fitted: Reinforcement
    usage: Floats

    @cached_property
    def volume(self) -> Floats:
        """Of each row's sleeve, gussets and cap. That of the cap is an estimate, for the search."""
        cluster, volume = self.fitted.cluster, np.zeros(len(self.tubes))
        if self.fitted.sleeve.any() or self.fitted.leg.any():
            volume += self.fitted.volume[0]
        if cluster.on_cap.any():
            loads = CAP_LOAD(N=cluster.tension, M=cluster.bending, D=cluster.od[..., None])
            load = (loads * cluster.on_cap[..., None]).sum(axis=1).max(axis=1)
            per_square = CAP_STRENGTH(
                Fty_w=self.welding.strength(cluster.chord_wall, "weld_yield").values, t=1
            )
            thickness = np.maximum(np.sqrt(load / per_square), cluster.chord_wall) * cluster.on_cap.any(
                axis=1
            )
            volume += np.pi / 4 * self.fitted.od[0, :, 0] ** 2 * thickness
        return volume


def _named_nodes(layout: Layout) -> set[str]:
    return {each.node for each in layout.design.sleeves} | {each.node for each in layout.design.gussets}


def batches(layout: Layout, only: Collection[str] | None = None) -> list[Nodes]:
    """The nodes at which tubes are welded only to one another. One with named reinforcement stands alone."""
    design, members = layout.design, layout.frame.members
    named = _named_nodes(layout)
    if taken := sorted(named & set(layout.fitted)):
        key = "sleeves" if any(each.node == taken[0] for each in design.sleeves) else "gussets"
        raise DesignError(key, f'the tubes at node "{taken[0]}" end on a fitting', "Remove it from the list.")
    if bent := sorted(named & set(layout.bare_bends)):
        key = "sleeves" if any(each.node == bent[0] for each in design.sleeves) else "gussets"
        raise DesignError(key, f'node "{bent[0]}" is a bend, with no joint', "Remove it from the list.")
    grouped: dict[str | int, list[str]] = {}
    for node, count in zip(layout.nodes, np.bincount(members.ravel()).tolist(), strict=True):
        if (
            count > 1
            and layout.metal.weldable
            and node not in layout.fitted
            and node not in layout.bare_bends
            and (only is None or node in only)
        ):
            grouped.setdefault(node if node in named else count, []).append(node)
    return [nodes_of(layout, names) for names in grouped.values()]


def nodes_of(layout: Layout, names: Sequence[str]) -> Nodes:
    places = np.array([np.argwhere(layout.frame.members == layout.numbers[node]) for node in names])
    return Nodes(names, places[..., 0], places[..., 1])


def ultimate_loads(
    layout: Layout, tubing: Tubing, solution: Solution, forces: Forces, cases: Integers
) -> Floats:
    """(..., tubes, 2, cases, 6): what each tube end puts on its node, at ultimate load.

    With a lean there is a seventh column: its moment, whose direction is not known.
    """
    frame, loads = layout.frame, layout.on_nodes(solution)
    if layout.inertia.any():
        # The analysis puts a tube's inertia straight on the nodes, but it gets there through the joints.
        half = GRAVITY * layout.masses(tubing)[..., None, :, None] * layout.inertia[cases, None] / 2
        clamped = np.cross(frame.axes[:, 0] * frame.lengths[:, None] / 6, half)[..., None, :]
        loads[..., :3] += half[..., None, :]
        loads[..., 3:] += clamped * [[1], [-1]] * ~frame.released
    loads = np.moveaxis(loads, -4, -2)
    if forces.lean:
        inwards = frame.axes[:, None, None, 0] * np.array([1, -1])[:, None, None]
        loads[..., :3] += (forces.axial - forces.lean.upright)[..., None, :, None] * inwards
        loads = np.concatenate([loads, forces.lean.moments[..., None]], axis=-1)
    loads = loads * layout.factors[cases, None]
    loads[..., 3:] *= SWAY(j=forces.cases.safety, r_s=forces.sway)[..., None, :, None]
    return np.asarray(loads)


def _ends_free(layout: Layout, tubes: Integers, ends: Integers) -> Flags:
    """Whether no other tube meets each at its other end."""
    members = layout.frame.members
    return np.asarray(np.bincount(members.ravel())[members[tubes, 1 - ends]] == 1)


def gather(layout: Layout, nodes: Nodes, tubing: Tubing, loads: Floats) -> tuple[Cluster, Integers, Integers]:
    """The cluster of every node in every design, with its tubes and ends. Designs are the first axis."""
    frame, count = layout.frame, len(loads)
    designs = np.repeat(np.arange(count), len(nodes.names))[:, None]
    tubes, ends = np.tile(nodes.tubes, (count, 1)), np.tile(nodes.ends, (count, 1))
    headings = (1 - 2 * ends[..., None]) * frame.axes[tubes, 0]
    there = designs, layout.passages.at_ends(tubing.od, designs, tubes, ends)
    od, wall = tubing.od[there], tubing.wall[there]
    order, paired = arrange(headings, od, wall, frame.lengths[tubes], layout.passages.named[tubes, ends])
    rows = np.arange(len(order))[:, None]
    tubes, ends = tubes[rows, order], ends[rows, order]
    reach = frame.lengths[tubes] / (2 - _ends_free(layout, tubes, ends))
    here = loads[designs, tubes, ends]
    sizes = od[rows, order], wall[rows, order]
    cluster = Cluster(headings[rows, order], *sizes, reach, paired, here[..., :3], here[..., 3:6])
    return replace(cluster, either_way=here[..., 6]) if loads.shape[-1] > 6 else cluster, tubes, ends


def welding_of(layout: Layout, cases: Sequence[str]) -> Welding:
    return Welding(cases, layout.metal_of, layout.design.min_weld_angle, layout.design.tube_joint_factor)


def mend(
    layout: Layout, nodes: Nodes, tubing: Tubing, loads: Floats, cases: Sequence[str], may_reinforce: bool
) -> Joints:
    """Check the joints, and reinforce them as the design names, or else where they fail and may be."""
    cluster, tubes, ends = gather(layout, nodes, tubing, loads)
    welding = welding_of(layout, cases)
    if nodes.names[0] in _named_nodes(layout):
        fitted, usage = _lightest(_named(layout, nodes.names[0], cluster, tubes), welding)
    else:
        fitted = Reinforcement.none(cluster)
        by_tube = _usage(TubeJoint(fitted, welding))[0]
        usage = by_tube.max(axis=1)
        weak = np.flatnonzero(usage.max(axis=1) > 1)
        if weak.size and may_reinforce:
            offsets = layout.passages.offset(cluster.od[weak, 0], tubes[weak, 0], ends[weak, 0])
            offered = _offered(layout, cluster.take(weak), by_tube[weak], offsets)
            chosen, usage[weak] = _lightest(offered, welding)
            fitted = _placed(chosen, weak, cluster)
    seats = seat_mode(cluster, _ends_free(layout, tubes, ends)).usage.max(axis=1)
    usage = np.maximum(usage, np.where(seats > 1, seats, 0))
    of_ends = _RESERVE * root_mode(cluster, welding, cluster.landings).usage
    return Joints(
        nodes, tubes, ends, welding, fitted, np.maximum(of_ends, usage[:, None] * cluster.is_chord[..., None])
    )


def _usage(joint: TubeJoint) -> Floats:
    """(options, rows, tubes, cases). A gusset's own usage is never above that of its joint."""
    usage = (
        np.maximum(joint.wall.usage, joint.mitre.usage) if joint.cluster.is_bent.any() else joint.wall.usage
    )
    return _RESERVE * usage


def _lightest(options: Reinforcement, welding: Welding) -> tuple[Reinforcement, Floats]:
    """For each row the lightest option that fits and passes, or else the nearest; and its usage by case."""
    joint = TubeJoint(options, welding)
    rooms = [mode.usage.max(axis=(2, 3), initial=0) for mode in (joint.sleeve_fits, *joint.gusset_fits)]
    # No room at all is an infinite usage, which would leave the search no slope to follow.
    cramped = np.clip(np.max(rooms, axis=0), 1, 100)
    # Only the options that fit best somewhere can win, so the strength of the others is not asked for.
    roomy = (cramped == cramped.min(axis=0)).any(axis=1)
    options, cramped = options.pick(roomy), cramped[roomy]
    usage = _usage(TubeJoint(options, welding)).max(axis=2)
    best = np.lexsort((options.volume, np.maximum(usage.max(axis=2), 1), cramped), axis=0)[0]
    at = best[None], np.arange(len(best))
    return options.pick(at), np.maximum(usage[at], np.where(cramped > 1, cramped, 0)[at][..., None])[0]


def _placed(chosen: Reinforcement, rows: Integers, cluster: Cluster) -> Reinforcement:
    """What was chosen for some `rows`, with nothing at the others."""
    count = len(cluster.od)
    first, second = np.zeros((count, 1), np.intp), np.ones((count, 1), np.intp)
    sleeve, leg, plate = np.zeros((1, count)), np.zeros((1, count, 1)), np.zeros((1, count, 1))
    first[rows], second[rows] = chosen.first, chosen.second
    sleeve[:, rows], leg[:, rows], plate[:, rows] = chosen.sleeve, chosen.leg, chosen.plate
    return Reinforcement(cluster, sleeve, first, second, leg, plate)


def _sheet(layout: Layout, least: Floats, steps: int = 0) -> Floats:
    """The first stock thickness from `least`, or so many steps above it."""
    stock = np.array(plate_thicknesses(layout.plate_series))
    return np.asarray(stock[np.minimum(np.searchsorted(stock, least - 1e-6) + steps, len(stock) - 1)])


def _sleeves(layout: Layout, cluster: Cluster) -> list[Floats]:
    return [_sheet(layout, 1.1 * cluster.chord_wall, step) for step in range(_SLEEVE_STEPS)]


def _leg(cluster: Cluster, diameters: float) -> Floats:
    return rounded_up(diameters * cluster.od[:, 0], 5)


def _plate(layout: Layout, cluster: Cluster, leg: Floats, steps: int = 0) -> Floats:
    return _sheet(layout, np.maximum(leg / _LEG_PER_PLATE, cluster.chord_wall), steps)


def _offered(layout: Layout, cluster: Cluster, usage: Floats, offsets: Floats) -> Reinforcement:
    """Nothing, a sleeve, or a gusset from the chord to the tube that fails worst, on its sharper side.

    `offsets` are those of the chords' bends from their nodes.
    """
    second = 1 + usage[:, 1:].max(axis=-1).argmax(axis=1)
    rows, nothing = np.arange(len(second)), np.zeros(len(second))
    first = cluster.paired & (second > 1) & (cluster.lean[rows, second] > 90 + 1e-6)
    can_be_welded = np.abs(cluster.angles[rows, first.astype(np.intp), second] - 90) <= _GUSSET_LEAN
    can_be_welded &= offsets <= UNDER_A_GUSSET
    legs = [_leg(cluster, diameters) * can_be_welded for diameters in _LEGS]
    thickest = _THICKEST_SLEEVE * cluster.od[:, 0] * (offsets <= UNDER_A_SLEEVE)
    sleeves = [each * (each <= thickest) for each in _sleeves(layout, cluster)]
    options = [
        (nothing, nothing, nothing),
        *((sleeve, nothing, nothing) for sleeve in sleeves),
        *((nothing, leg, _plate(layout, cluster, leg) * can_be_welded) for leg in legs),
    ]
    sleeve, leg, plate = np.array(options).swapaxes(0, 1)
    return Reinforcement(
        cluster, sleeve, first.astype(np.intp)[:, None], second[:, None], leg[..., None], plate[..., None]
    )


def _named(layout: Layout, node: str, cluster: Cluster, tubes: Integers) -> Reinforcement:
    """What the design names at a node, in every combination of the sizes that it leaves open."""
    design, rows = layout.design, len(tubes)
    (wanted,) = [each.thickness for each in design.sleeves if each.node == node] or [0.0]
    sleeves = _sleeves(layout, cluster) if wanted == "auto" else [np.full(rows, wanted)]
    gussets = [each for each in design.gussets if each.node == node]
    pairs = np.array([_tubes_of(layout, each) for each in gussets], dtype=np.intp).reshape(-1, 2)
    places = np.sort((tubes[:, None, None] == pairs[..., None]).argmax(axis=-1), axis=-1)
    options = list(product(sleeves, _LEGS if gussets else [0], range(2 if gussets else 1)))
    legs, plates = np.zeros((2, len(options), rows, len(gussets)))
    for (option, (_, diameters, steps)), (number, gusset) in product(enumerate(options), enumerate(gussets)):
        leg = _leg(cluster, diameters) if gusset.leg == "auto" else np.full(rows, gusset.leg)
        plate = _plate(layout, cluster, leg, steps) if gusset.thickness == "auto" else gusset.thickness
        legs[option, :, number], plates[option, :, number] = leg, plate
    sleeve = np.array([each for each, _, _ in options])
    return Reinforcement(cluster, sleeve, places[..., 0], places[..., 1], legs, plates)


def _tubes_of(layout: Layout, gusset: Gusset) -> tuple[int, int]:
    """Of a tube that runs through the node, the side `towards` a node, or else the sharper side."""
    nodes, frame = nodes_of(layout, [gusset.node]), layout.frame
    key = f"gussets[{layout.design.gussets.index(gusset) + 1}]"
    headings = dict(
        zip(nodes.tubes[0].tolist(), (1 - 2 * nodes.ends.T) * frame.axes[nodes.tubes[0], 0], strict=True)
    )
    sides = []
    for name in gusset.tubes:
        there = [tube for tube in headings if layout.wholes[tube] == name]
        if len(there) > 1 and gusset.towards:
            way = frame.points[layout.numbers[gusset.towards]] - frame.points[layout.numbers[gusset.node]]
            there = [tube for tube in there if headings[tube] @ way > 1e-6] or there
        sides.append(there)
    first, second = max(product(*sides), key=lambda pair: round(headings[pair[0]] @ headings[pair[1]], 9))
    if abs(headings[first] @ headings[second]) > np.cos(np.radians(10)):
        raise DesignError(f"{key}.tubes", "the two are within 10° of one line", "Use a sleeve instead.")
    return first, second


def worst(mode: Mode, *row: int, item: str, among: Sequence[str]) -> Iterator[Check]:
    """One node's check where it is worst, if the mode applies there. `among` names its tubes, or sides."""
    ranked = np.where(mode.where, mode.usage, -1)[row]
    if ranked.max(initial=-1) >= 0:
        place, case = divmod(int(ranked.argmax()), ranked.shape[1])
        yield replace(mode, item=item, method=f"{mode.method}; {among[place]}").check(
            Index((*row, place, case))
        )


def gusset_name(joints: Joints, row: int, number: int) -> str:
    several = joints.fitted.leg.shape[-1] > 1
    return f"Gusset{f' {number + 1}' * several} at {joints.nodes.names[row]}"


def joint_checks(layout: Layout, joints: Joints) -> Iterator[Check]:
    """Of one design. The item is the node, or its sleeve where that carries the braces."""
    fitted, cluster = joints.fitted, joints.fitted.cluster
    joint, ends = TubeJoint(fitted, joints.welding), root_mode(cluster, joints.welding, cluster.landings)
    seats = seat_mode(cluster, _ends_free(layout, joints.tubes, joints.ends))
    for row, node in enumerate(joints.nodes.names):
        names = [layout.tubes[tube] for tube in joints.tubes[row]]
        item = f"Sleeve at {node}" if fitted.sleeve[0, row] else f"Node {node}"
        yield from worst(joint.wall, 0, row, item=item, among=[f"{each} on {names[0]}" for each in names])
        mitre = replace(joint.mitre, name="kink") if node in layout.passages.nodes else joint.mitre
        yield from worst(mitre, 0, row, item=item, among=names)
        yield from worst(ends, row, item=f"Node {node}", among=names)
        rooms = (
            list(worst(joint.sleeve_fits, 0, row, item=item, among=names)) if fitted.sleeve[0, row] else []
        )
        rooms += worst(seats, row, item=f"Node {node}", among=names)
        for number in np.flatnonzero(fitted.leg[0, row]).tolist():
            item, at = gusset_name(joints, row, number), (0, row, number)
            if fitted.counts[row, number]:
                yield replace(joint.gusset, item=item).check(
                    Index((*at, int(joint.gusset.usage[at].argmax())))
                )
            rooms += [replace(mode, item=item).check(Index((*at, 0))) for mode in joint.gusset_fits]
        yield from (check for check in rooms if not check.passed)
