"""The tubes that meet at a node: which is the chord, what each stands on, and where sleeves and gussets fit.

Arrays are (nodes, tubes, ...), so that one pass serves many nodes, or one node in many candidate designs.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sparsmith.design.units import shop_step
from sparsmith.strength.tube_joints import SPREAD

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]

IN_LINE = 135.0
"""Degrees from which a tube meets the chord's end rather than its side."""
STRAIGHT = 179.9
LAND = 3.0
"""mm of metal beyond a tube or gusset, for its weld."""
_KNEE = 60.0
"""Degrees below which a mitre would be longer than a cope."""
_AROUND = (np.arange(16) + 0.5) * np.pi / 8
"""The lines along a tube by which its landing is shared out. None lies where equal tubes just touch."""
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i", first, second))


def cross(first: Floats, second: Floats) -> Floats:
    """As `np.cross`, whose overhead a search would feel."""
    return first[..., _NEXT] * second[..., _LAST] - first[..., _LAST] * second[..., _NEXT]


def rounded_up(lengths: Floats, step: float = 1.0) -> Floats:
    """`round_up`, on arrays."""
    return np.asarray(shop_step(step) * np.ceil(lengths / shop_step(step) - 1e-6))


def _angles(headings: Floats) -> Floats:
    return np.asarray(np.degrees(np.arccos(np.clip(headings @ headings.swapaxes(-1, -2), -1, 1))))


def arrange(
    headings: Floats, od: Floats, wall: Floats, length: Floats, runs: Flags | None = None
) -> tuple[Integers, Flags]:
    """The order in which each node's tubes are fitted, and whether the first two are mitred to each other.

    The widest comes first, then the thickest, then the longest. But two of the widest that run on nearly in
    line, or that form a plain knee, are a mitred pair and go before all others. `headings` leave the node.
    Two that `runs` marks are one tube, and are that pair at any angle unless another is wider.
    """
    rows, count = np.arange(len(od))[:, None], od.shape[1]
    order = np.lexsort((-length.round(3), -wall, -od), axis=-1)
    widest = od[rows, order] == od.max(axis=1, keepdims=True)
    candidates = np.triu(widest[:, :, None] & widest[:, None, :], 1)
    angles = _angles(headings[rows, order]).round(4)
    if runs is not None:
        angles += 360 * (runs[rows, order][:, :, None] & runs[rows, order][:, None, :])
    angles = (angles * candidates).reshape(len(od), -1)
    paired = angles.max(axis=1) >= (_KNEE if count == 2 else IN_LINE)
    first, second = np.divmod(angles.argmax(axis=1)[:, None], count)
    in_pair = paired[:, None] & ((np.arange(count) == first) | (np.arange(count) == second))
    return order[rows, np.argsort(~in_pair, axis=1, kind="stable")], paired


def footprint(chord_radius: Floats | float, radius: Floats | float, angle: Floats | float) -> Floats:
    """How far from the node a brace reaches along the chord, on the side where they include `angle`."""
    lean = np.radians(np.clip(angle, 1, 179))
    return np.asarray((chord_radius * np.cos(lean) + radius) / np.sin(lean))


@dataclass(frozen=True, eq=False)
class Cluster:
    """Nodes of equally many tubes, in the order of `arrange`. The first tube, or pair, is the chord.

    `reach` is the length of each tube that belongs to this node and not to the next. `forces` and `moments`,
    (nodes, tubes, cases, 3), are what each tube puts on its node at ultimate load. `either_way`,
    (nodes, tubes, cases), is a further moment whose direction is not known.
    """

    headings: Floats
    od: Floats
    wall: Floats
    reach: Floats
    paired: Flags
    forces: Floats
    moments: Floats
    either_way: Floats | None = None

    def take(self, rows: Integers) -> "Cluster":
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        return Cluster(**{name: each[rows] for name, each in arrays.items() if each is not None})

    def at_worst(self, moment: Floats) -> Floats:
        """A component of each tube's moment, with what may act `either_way` in its own sense."""
        return moment if self.either_way is None else moment + np.copysign(self.either_way, moment)

    @cached_property
    def angles(self) -> Floats:
        """(nodes, tubes, tubes), in degrees."""
        return _angles(self.headings)

    @cached_property
    def is_chord(self) -> Flags:
        return np.arange(self.od.shape[1]) <= self.paired[:, None]

    @cached_property
    def is_bent(self) -> Flags:
        """(nodes, 1): whether the chord is a mitred pair that is not in line."""
        return self.paired[:, None] & (self.angles[:, 0, 1:2] < STRAIGHT)

    @cached_property
    def on_cap(self) -> Flags:
        """The tubes that would run into the chord's bore, so that its end is capped."""
        return (self.angles[:, 0] > IN_LINE) & ~self.paired[:, None]

    @cached_property
    def is_brace(self) -> Flags:
        return ~self.is_chord & ~self.on_cap

    @cached_property
    def on_wall(self) -> Floats:
        """The share of each tube that stands on the chord's side: all of a brace, and what misses a cap."""
        radii, slant = self.od / 2, np.radians(np.minimum(180 - self.angles[:, 0], 180 - IN_LINE))
        # The cap's face lies beyond the braces, and is itself up to half a radius thick.
        face = radii[:, 1:].max(axis=1, keepdims=True) + LAND + radii[:, :1] / 2
        missing = (face * np.sin(slant) + radii - radii[:, :1] * np.cos(slant)) / self.od
        return np.where(self.on_cap, np.clip(missing, 0, 1), self.is_brace)

    @cached_property
    def footprints(self) -> Floats:
        """(nodes, 2): how far the braces reach along the first tube, and the other way."""
        leans = np.stack([self.lean, 180 - self.lean])
        return np.asarray((footprint(self.od[:, :1] / 2, self.od / 2, leans) * self.is_brace).max(axis=-1).T)

    @cached_property
    def chord_wall(self) -> Floats:
        """(nodes,): of a mitred pair the thinner."""
        return np.asarray(self.wall.min(axis=1, where=self.is_chord, initial=np.inf))

    @cached_property
    def axis(self) -> Floats:
        """(nodes, 1, 3): along the first tube, or midway between the two of a kinked chord."""
        along = self.headings[:, :1] - self.paired[:, None, None] * self.headings[:, 1:2]
        return np.asarray(along / np.linalg.norm(along, axis=-1, keepdims=True))

    @cached_property
    def lean(self) -> Floats:
        """Each tube's angle to that axis."""
        return np.asarray(np.degrees(np.arccos(np.clip(dot(self.headings, self.axis), -1, 1))))

    @cached_property
    def normals(self) -> Floats:
        """Square to the plane of each tube and the axis. For a tube along the axis, any plane serves."""
        normals = cross(self.axis, self.headings)
        fallback = cross(self.axis, np.eye(3)[np.abs(self.axis).argmin(axis=-1)])
        normals = np.where(dot(normals, normals)[..., None] > 1e-12, normals, fallback)
        return np.asarray(normals / np.linalg.norm(normals, axis=-1, keepdims=True))

    @cached_property
    def radials(self) -> Floats:
        """From the axis towards each tube."""
        return cross(self.normals, self.axis)

    @cached_property
    def tension(self) -> Floats:
        return dot(self.forces, self.headings[:, :, None])

    @cached_property
    def bending(self) -> Floats:
        torque = dot(self.moments, self.headings[:, :, None])
        return self.at_worst(np.sqrt(np.maximum(dot(self.moments, self.moments) - torque**2, 0)))

    @cached_property
    def landings(self) -> Floats:
        """(nodes, tubes, tubes): the share of each tube's wall that ends on each earlier one but the chord.

        A line along tube i, at the offset o from its axis, leaves the cylinder of tube j at the depth x where
        |o + x h_i|² - ((o + x h_i) · h_j)² = R_j². It ends on the tube that it leaves last.
        """
        count, radii = self.od.shape[1], self.od / 2
        hosts = np.concatenate([self.axis, self.headings[:, 1:]], axis=1).swapaxes(1, 2)
        cosine = (self.headings @ hosts)[..., None]
        sideways, inwards = self.normals @ hosts, cross(self.headings, self.normals) @ hosts
        offset = sideways[..., None] * np.cos(_AROUND) + inwards[..., None] * np.sin(_AROUND)
        offset *= radii[:, :, None, None]
        spare = np.maximum(radii[:, None, :] ** 2 - radii[:, :, None] ** 2, 0)[..., None]
        square = np.maximum(1 - cosine**2, 1e-9)
        depths = (offset * cosine + np.sqrt(offset**2 + square * spare)) / square
        on_chord = np.where(self.on_cap[..., None], radii[:, :1, None], depths[:, :, 0])
        # Unlike the chord, the other tubes begin at the node.
        earlier = np.tri(count, k=-1, dtype=bool) & ~self.is_chord[:, None, :]
        depths = np.where(earlier[..., None] & (offset + depths * cosine > 0), depths, -np.inf)
        depths[:, :, 0] = on_chord + 1e-6
        shares = (depths.argmax(axis=2)[..., None] == np.arange(count)).mean(axis=2)
        shares[:, :, 0] = 0
        return np.asarray(shares)


@dataclass(frozen=True, eq=False)
class Reinforcement:
    """Options for each node of a cluster, along a first axis.

    `sleeve`, (options, nodes), is the wall of a sleeve round the chord, or zero. A gusset is a flat triangle
    in the crotch of the tubes `first` and `second`, (nodes, gussets), of which `first` is fitted earlier.
    `leg` and `plate`, (options, nodes, gussets), are its length along each and its thickness, or zero.
    """

    cluster: Cluster
    sleeve: Floats
    first: Integers
    second: Integers
    leg: Floats
    plate: Floats

    @classmethod
    def none(cls, cluster: Cluster) -> "Reinforcement":
        rows = len(cluster.od)
        pairs, sizes = np.zeros((rows, 0), np.intp), np.zeros((1, rows, 0))
        return cls(cluster, np.zeros((1, rows)), pairs, pairs, sizes, sizes)

    def pick(self, index: Flags | tuple[Integers, Integers]) -> "Reinforcement":
        """Some of the options, or one for each node."""
        return replace(self, sleeve=self.sleeve[index], leg=self.leg[index], plate=self.plate[index])

    @cached_property
    def od(self) -> Floats:
        """(options, nodes, tubes), over the sleeve."""
        return self.cluster.od + 2 * self.sleeve[..., None] * self.cluster.is_chord

    @cached_property
    def wall(self) -> Floats:
        """A sleeve takes the place of the wall inside it, from which a pull would lift it."""
        sleeved = self.cluster.is_chord & (self.sleeve[..., None] > 0)
        return np.where(sleeved, self.sleeve[..., None], self.cluster.wall)

    @cached_property
    def rows(self) -> Integers:
        return np.arange(len(self.cluster.od))[:, None]

    @cached_property
    def angle(self) -> Floats:
        """(nodes, gussets)."""
        return np.asarray(np.clip(self.cluster.angles[self.rows, self.first, self.second], 1, 179))

    @cached_property
    def counts(self) -> Flags:
        """The gussets that relieve a joint: from the chord to a brace, or across a mitre."""
        cluster = self.cluster
        return np.asarray(cluster.is_chord[self.rows, self.first] & ~cluster.on_cap[self.rows, self.second])

    @cached_property
    def crotch(self) -> Floats:
        """(2, options, nodes, gussets): how far along each of its two tubes a gusset begins."""
        first, second = (self.od[:, self.rows, tubes] / 2 for tubes in (self.first, self.second))
        return np.stack([footprint(first, second, self.angle), footprint(second, first, self.angle)])

    @cached_property
    def gusset_room(self) -> tuple[Floats, Floats]:
        """The length that each gusset needs along its tighter tube, and the length that is there."""
        cluster, rows = self.cluster, self.rows
        reach = np.stack([cluster.reach[rows, tubes] for tubes in (self.first, self.second)])
        # Its corner would hang beyond a cap, or lie on the other half of a bent chord.
        in_the_air = cluster.on_cap[rows, self.second] & (self.first == 0)
        in_the_air = in_the_air | (cluster.is_bent & (self.crotch[0] < 0))
        return self.leg + LAND, np.where(in_the_air, 0, (reach[:, None] - self.crotch).min(axis=0))

    @cached_property
    def gusset_clearance(self) -> tuple[Floats, Floats]:
        """The room that the nearest other tube needs beside each gusset, and a lower bound of what it has.

        Seen from the node a gusset fills the arc between its tubes, and no point is nearer than its crotch.
        """
        cluster, rows = self.cluster, self.rows
        one, other = (cluster.headings[rows, tubes] for tubes in (self.first, self.second))
        normal = cross(one, other) / np.sin(np.radians(self.angle))[..., None]
        headings = cluster.headings.swapaxes(1, 2)
        over_arc = (cross(normal, one) @ headings > 0) & (cross(other, normal) @ headings > 0)
        beside = np.minimum(cluster.angles[rows, self.first], cluster.angles[rows, self.second])
        sine = np.where(over_arc, np.abs(normal @ headings), np.sin(np.radians(np.minimum(beside, 90))))
        there = np.hypot(self.crotch[0], self.od[:, rows, self.first] / 2)[..., None] * sine
        tubes = np.arange(cluster.od.shape[1])
        foreign = (tubes != self.first[..., None]) & (tubes != self.second[..., None])
        # The crotch of a gusset on the chord lies on the chord's surface, so the chord is never in its way.
        foreign &= ~(cluster.is_chord[:, None] & cluster.is_chord[rows, self.first][..., None])
        needed = (self.od[:, :, None] + self.plate[..., None]) / 2 * foreign
        worst = (needed / np.maximum(there, 1e-9)).argmax(axis=-1)[..., None]
        needed, there = (np.take_along_axis(each, worst, axis=-1)[..., 0] for each in (needed, there))
        return needed, np.maximum(there, 1e-9)

    @cached_property
    def covered(self) -> Floats:
        """(options, nodes, 2): how far a sleeve must run along the first tube, and the other way."""
        cluster, radius = self.cluster, self.od[..., :1] / 2
        sides = []
        for side, lean in enumerate((cluster.lean, 180 - cluster.lean)):
            braces = footprint(radius, cluster.od / 2, lean) * cluster.is_brace
            on_side = np.stack([self.first, self.second])[:, None] == side
            gussets = ((self.crotch + self.leg) * on_side).max(axis=0) * (self.leg > 0)
            gussets = gussets * cluster.is_chord[:, side, None]
            sides.append(np.concatenate([braces, gussets, radius], axis=-1).max(axis=-1) + LAND)
        return np.stack(sides, axis=-1)

    @cached_property
    def sleeve_lengths(self) -> Floats:
        """The same as it is made: on a side where the chord goes on, long enough to spread the load."""
        cluster, diameter = self.cluster, self.od[..., :1]
        wanted = rounded_up(np.maximum(self.covered + diameter / 4, SPREAD * diameter))
        goes_on = cluster.is_chord[:, :2]
        return np.where(goes_on, np.minimum(wanted, -rounded_up(0.5 - cluster.reach[:, :2])), self.covered)

    @property
    def volume(self) -> Floats:
        """(options, nodes), in mm³."""
        sleeve = (
            np.pi * (self.cluster.od[:, 0] + self.sleeve) * self.sleeve * self.sleeve_lengths.sum(axis=-1)
        )
        gussets = self.leg**2 * np.sin(np.radians(self.angle)) / 2 * self.plate
        return np.asarray(sleeve + gussets.sum(axis=-1))
