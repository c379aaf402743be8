"""The bricks of `WeldedTubes`.

Each tube is meshed by itself, and its end is tied to the walls that it stands on.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from sparsmith.solid_fe.mesh import (
    Floats,
    Grip,
    Integers,
    Load,
    Mesh,
    RunError,
    Vector,
    brick_jacobians,
    vector,
)
from sparsmith.solid_fe.tube_parts import Cap, Diaphragm, Gusset, WeldedTubes
from sparsmith.solid_fe.walls import Wall, fill, graded, grid, thicken, thinning, unrolled

_CHORD_STUB, _BRACE_STUB = 4.0, 2.0
"""Diameters beyond the last weld. A cut end is held round, and a dent in the chord reaches far."""
_SKIRT = 0.3
"""The width of the bricks along a weld's toe, over their length."""
_BOW = 1 / 200
"""Of a gusset's free edge, over its length: a flat one would never buckle."""


def unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.linalg.norm(vector))


def square_to(heading: Floats, other: Floats) -> Floats:
    normal = np.cross(heading, other)
    return unit(normal if normal @ normal > 1e-10 else np.cross(heading, np.eye(3)[np.abs(heading).argmin()]))


def _leaves(offsets: Floats, heading: Floats, axis: Floats, radius: float) -> Floats:
    """How far lines from `offsets` run along `heading` until they leave a cylinder, or pass nearest to it."""
    square = max(1 - float(heading @ axis) ** 2, 1e-9)
    along = offsets @ axis
    half = along * (heading @ axis) - offsets @ heading
    inside = radius**2 - (offsets**2).sum(axis=-1) + along**2
    return np.asarray((half + np.sqrt(np.maximum(half**2 + square * inside, 0))) / square)


@dataclass(frozen=True)
class _Barrel:
    """A tube whose rows follow its cut end, `start(turn, radius)`, and are square from `fade` on."""

    heading: Floats
    normal: Floats
    beside: Floats
    middle: float
    half: float
    start: Callable[[Floats, Floats], Floats]
    fade: float
    origin: Vector = (0.0, 0.0, 0.0)

    def radial(self, turn: Floats) -> Floats:
        return np.asarray(np.sin(turn)[..., None] * self.normal - np.cos(turn)[..., None] * self.beside)

    def place(self, turn: Floats, along: Floats, radius: Floats) -> Floats:
        depth = along + self.start(turn, radius) * np.maximum(1 - along / self.fade, 0)
        return np.asarray(
            radius[..., None] * self.radial(turn) + depth[..., None] * self.heading + self.origin
        )

    def flatten(self, points: Floats) -> tuple[Floats, Floats]:
        points = points - self.origin
        turn = np.arctan2((points @ self.normal).round(9) + 0.0, -points @ self.beside) % (2 * np.pi)
        depth, start = points @ self.heading, self.start(turn, np.full(len(turn), self.middle + self.half))
        return turn, np.where(depth < self.fade, (depth - start) / (1 - start / self.fade), depth)


class Mesher:
    def __init__(self, cluster: WeldedTubes, around: int, lost: int, *, halved: bool) -> None:
        self.may_lose = lost
        self.cluster, self.stubs, self.around = cluster, cluster.stubs, around
        self.headings = np.array([unit(np.array(stub.heading, float)) for stub in self.stubs])
        self.origins = np.array([stub.origin for stub in self.stubs])
        self.chords = range(1 + cluster.paired)
        self.braces = range(len(self.chords), len(self.stubs))
        self.share = thinning(cluster.layers)
        self.built = Mesh(halved=halved)

    def _normal(self, heading: Floats, other: Floats) -> Floats:
        return np.array([0, 1.0, 0]) if self.built.halved else square_to(heading, other)

    def _period(self, middle: float) -> float:
        """The width after which a tube's pattern closes; half a tube's does not."""
        return 0.0 if self.built.halved else 2 * np.pi * middle

    # Where the tubes end on one another.

    def _size(self, tube: int, sleeved: bool = True) -> tuple[float, float]:
        """The middle radius and half the meshed wall; by default of what other tubes stand on."""
        stub, sleeve = self.stubs[tube], self.cluster.sleeve
        if sleeve and sleeved and tube in self.chords:
            return (stub.od + sleeve.wall) / 2, self.share * sleeve.wall / 2
        return (stub.od - stub.wall) / 2, self.share * stub.wall / 2

    @cached_property
    def _mitre(self) -> Floats:
        return unit(self.headings[0] - self.cluster.paired * self.headings[1 % len(self.stubs)])

    def _depths(self, tube: int, offsets: Floats) -> Floats:
        """(earlier tubes, points): where lines along a brace leave each. The chord's is in the first row."""
        heading, cap = self.headings[tube], self.cluster.cap
        depths = np.array(
            [
                _leaves(offsets - self.origins[host], heading, self.headings[host], sum(self._size(host)))
                for host in range(tube)
            ]
        )
        ends = offsets + depths[..., None] * heading
        if self.cluster.paired:
            on_own_side = ends[:2] @ self._mitre * [[1], [-1]] >= 0
            own = np.where(on_own_side, depths[:2], -np.inf).max(axis=0)
            depths[0], depths[1] = np.where(on_own_side.any(axis=0), own, depths[:2].min(axis=0)), -np.inf
        elif cap and heading @ self.headings[0] < -1e-6:
            face = self.cluster.overhang + self.share * cap.thickness
            to_face = -(face + offsets @ self.headings[0]) / (heading @ self.headings[0])
            depths[0] = np.minimum(depths[0], to_face)
        for host in range(len(self.chords), tube):
            depths[host, ends[host] @ self.headings[host] < 0] = -np.inf
            if self.origins[[host, tube]].any():
                # Axes that do not meet may pass each other by.
                apart = np.linalg.norm(
                    np.cross(ends[host] - self.origins[host], self.headings[host]), axis=-1
                )
                depths[host, apart > 1.001 * sum(self._size(host))] = -np.inf
        return depths

    def _root(self, tube: int, turn: Floats, through: Floats) -> tuple[Floats, Integers]:
        """Points of a brace's foot, from its bore at -1 to its bead's toe at 1; and the tube under each."""
        stub, heading, (middle, half) = self.stubs[tube], self.headings[tube], self._size(tube)
        normal = self._normal(heading, self._mitre)
        radial = np.outer(np.sin(turn), normal) - np.outer(np.cos(turn), np.cross(heading, normal))
        # Beside a chord no wider than the brace, the bead runs out flush.
        room = 0.995 * sum(self._size(0)) / np.maximum(np.abs(np.sin(turn)), 1e-6)
        toe = np.maximum(np.minimum(stub.od / 2 + self.cluster.bead * stub.wall, room), middle + 0.8 * half)
        offsets = (middle - half + (toe - middle + half) * (through + 1) / 2)[:, None] * radial
        offsets += self.origins[tube]
        depths = self._depths(tube, offsets)
        return offsets + depths.max(axis=0)[:, None] * heading, depths.argmax(axis=0)

    def _crotch(self, gusset: Gusset) -> tuple[Floats, Floats, Floats]:
        """A gusset's corner, and the headings of its legs."""
        one, other = self.headings[[gusset.first, gusset.second]]
        first, second = (sum(self._size(tube)) for tube in (gusset.first, gusset.second))
        return (second * one + first * other) / np.linalg.norm(np.cross(one, other)), one, other

    def _divisions(self, gusset: Gusset) -> Floats:
        return np.linspace(gusset.clip, gusset.leg, round(self.around / 2) + 1)

    @cached_property
    def _toes(self) -> list[Floats]:
        """For each tube, rows of a point at a weld on it, the spacing there, and the room that it needs.

        A hinge can form only at points of integration, so a row of narrow bricks skirts each toe.
        """
        toes, skirts = ([np.zeros((0, 5)) for _ in self.stubs] for _ in range(2))
        for tube in self.braces:
            # A wide brace leaves the chord's wall little room to bend in, and needs points between its own.
            count = 2 * round(self.around * max(1.6 * self.stubs[tube].od / self.stubs[0].od, 1) / 2)
            points, hosts = self._root(tube, np.arange(count) * 2 * np.pi / count, np.ones(count))
            steps = np.roll(points, -1, axis=0) - np.roll(points, 1, axis=0)
            spacing = np.linalg.norm(steps, axis=1) / 2
            spacing = np.minimum(spacing, 1.3 * np.median(spacing))
            axes, arms = self.headings[hosts], points - self.origins[hosts]
            away = np.cross(steps, arms - axes * (arms * axes).sum(axis=1, keepdims=True))
            width = _SKIRT * np.minimum(spacing, np.median(spacing))
            skirt = points + away * (width / np.linalg.norm(away, axis=1))[:, None]
            for host in set(hosts.tolist()):
                toes[host] = np.vstack([toes[host], np.c_[points, spacing, width][hosts == host]])
                skirts[host] = np.vstack([skirts[host], np.c_[skirt, spacing, 0.7 * width][hosts == host]])
        for gusset in self.cluster.gussets:
            corner, *legs = self._crotch(gusset)
            stations = self._divisions(gusset)
            for tube, leg in zip((gusset.first, gusset.second), legs, strict=True):
                host = 0 if tube in self.chords else tube
                spacing = np.full(
                    len(stations), min(np.diff(stations)[0], 2 * self.stubs[tube].od / self.around)
                )
                line = corner + np.outer(stations[::-1], leg)
                toes[host] = np.vstack([np.c_[line, spacing, _SKIRT * spacing], toes[host]])
                for side in (-1, 1):
                    aside = side * square_to(*legs) * (gusset.thickness / 2 + _SKIRT * spacing[0])
                    skirts[host] = np.vstack(
                        [skirts[host], np.c_[line + aside, spacing, 0.7 * _SKIRT * spacing]]
                    )
        both = [np.vstack(each) for each in zip(toes, skirts, strict=True)]
        return [each[each[:, 1] > -1e-10] if self.built.halved else each for each in both]

    def _stub_length(self, tube: int, last_weld: float) -> float:
        stub = self.stubs[tube]
        wanted = last_weld + stub.od * (_CHORD_STUB if tube in self.chords else _BRACE_STUB)
        return max(min(wanted, stub.length), last_weld + stub.od / 2)

    # The walls.

    def _pattern(
        self, middle: float, kept: list[float], toes: Floats, hinges: Floats
    ) -> tuple[Floats, Integers]:
        """`toes` are rows of turn, station, spacing and room; `hinges` of station and spacing."""
        period, toes = self._period(middle), toes * [middle, 1, 1, 1]
        around = graded(
            0, period or np.pi * middle, toes[:, [0, 2]], 2 * np.pi * middle / self.around, period
        )
        around = around[:-1] if period else around
        seeds, longest = np.vstack([toes[:, 1:3], hinges]), 30 * middle / self.around
        rows = np.unique(np.concatenate([graded(*span, seeds, longest) for span in pairwise(kept)]).round(9))
        return unrolled(around, rows, np.round(kept, 9).tolist(), toes, period)

    def _chord(self, ends: tuple[float, float], marks: list[float], toes: Floats, sleeved: bool) -> Wall:
        """The chord or its sleeve, from the station `ends[0]` behind the node to `ends[1]`."""
        cluster = self.cluster
        normal = self._normal(self.headings[0], self.headings[len(self.chords) - 1])
        fades = cluster.sleeve.lengths if cluster.sleeve else (ends[1], -ends[0])

        def half(tube: int) -> _Barrel:
            heading = self.headings[tube]
            beside = np.cross(heading, normal) * (1 - 2 * tube)
            slope = float(beside @ self._mitre / (heading @ self._mitre))
            size = self._size(tube, sleeved)
            return _Barrel(
                heading, normal, beside, *size, lambda turn, r: slope * r * np.cos(turn), fades[tube]
            )

        first, last = half(0), half(len(self.chords) - 1)
        thinner = min(first, last, key=lambda barrel: barrel.half)

        def place(across: Floats, along: Floats, through: Floats) -> Floats:
            def on(barrel: _Barrel, station: Floats) -> Floats:
                own, shared = (each.middle + each.half * through for each in (barrel, thinner))
                return barrel.place(across / first.middle, station, np.where(station == 0, shared, own))

            behind = (along < 0) & cluster.paired
            return np.where(behind[:, None], on(last, -along), on(first, along))

        flat = np.c_[*first.flatten(toes[:, :3]), toes[:, 3:]]
        if cluster.paired:
            behind = toes[:, :3] @ self._mitre < 0
            flat[behind, :2] = np.c_[*last.flatten(toes[behind, :3])] * [1, -1]
        is_bent = cluster.paired and self.headings[0] @ self.headings[1] > -0.99999
        marks = [*marks, *([0.0] if is_bent or first.half != last.half else [])]
        hinges = np.array([[mark, (2.2 if mark == 0 else 6) * first.middle / self.around] for mark in marks])
        pattern = self._pattern(first.middle, sorted({*ends, *marks}), flat, hinges.reshape(-1, 2))
        return thicken(self.built, *pattern, place, cluster.layers, self._period(first.middle))

    def _brace(self, tube: int) -> tuple[Wall, float, float]:
        """A brace, and the stations of its foot and its cut end. Its first row of bricks is the bead."""
        stub, heading, (middle, half) = self.stubs[tube], self.headings[tube], self._size(tube)
        leg, toes = max(self.cluster.bead, 1) * stub.wall, self._toes[tube]

        def start(turn: Floats, _: Floats) -> Floats:
            bore, between, toe = (
                self._root(tube, turn, np.full(len(turn), at))[0] @ heading for at in (-1, 0, 1)
            )
            return np.asarray(np.maximum(np.maximum(bore, between) + leg, toe + leg / 2))

        every = np.linspace(0, 2 * np.pi, 72)
        length = self._stub_length(tube, (toes[:, :3] @ heading).max(initial=start(every, every).max()))
        normal = self._normal(heading, self._mitre)
        barrel = _Barrel(heading, normal, np.cross(heading, normal), middle, half, start, length, stub.origin)

        def place(across: Floats, along: Floats, through: Floats) -> Floats:
            tube_itself = barrel.place(across / middle, np.maximum(along, 0), middle + half * through)
            share = np.maximum(-along / leg, 0)[:, None]
            return np.asarray(
                share * self._root(tube, across / middle, through)[0] + (1 - share) * tube_itself
            )

        # Stations are measured from the foot, so those of the pattern are longer than the tube's own.
        stretch = length / (length - float(start(every, every).mean()))
        flat = np.c_[*barrel.flatten(toes[:, :3]), toes[:, 3:]]
        hinge = np.array([[0, stretch * 4 * middle / self.around]])
        points, quads = self._pattern(middle, [0.0, length], flat[flat[:, 1] > 0], hinge)
        rim = np.flatnonzero(points[:, 1] == 0)
        foot = len(points) + np.arange(len(rim))
        points = np.vstack([points, points[rim] - [0, leg]])
        bead = np.c_[foot, np.roll(foot, -1), np.roll(rim, -1), rim]
        quads = np.vstack([quads, bead[:-1] if self.built.halved else bead])
        return (
            thicken(self.built, points, quads, place, self.cluster.layers, self._period(middle)),
            -leg,
            length,
        )

    def _gusset(self, gusset: Gusset) -> Wall:
        corner, one, other = self._crotch(gusset)
        normal = square_to(one, other)

        def place(out: Floats, across: Floats, through: Floats) -> Floats:
            bow = _BOW * np.linalg.norm(one - other) * out**2 / gusset.leg * np.sin(np.pi * across)
            flat = corner + np.outer(out * (1 - across), one) + np.outer(out * across, other)
            return np.asarray(flat + np.outer(bow + through * self.share * gusset.thickness / 2, normal))

        stations = self._divisions(gusset)
        return thicken(
            self.built, *grid(stations, np.linspace(0, 1, len(stations))), place, self.cluster.layers
        )

    def _cap(self, cap: Cap) -> Wall:
        axis = self.headings[0]
        normal = self._normal(axis, axis)

        def place(x: Floats, y: Floats, through: Floats) -> Floats:
            disc = np.outer(x * np.sqrt(1 - y**2 / 2), normal)
            disc += np.outer(y * np.sqrt(1 - x**2 / 2), np.cross(axis, normal))
            behind = self.cluster.overhang + self.share * cap.thickness * (1 + through) / 2
            return np.asarray(sum(self._size(0)) * disc - np.outer(behind, axis))

        stations = np.linspace(-1, 1, round(0.7 * self.around) + 1)
        across = np.linspace(0, 1, len(stations) // 2 + 1) if self.built.halved else stations
        return thicken(self.built, *grid(across, stations), place, self.cluster.layers)

    def _diaphragm(self, plate: Diaphragm) -> Wall:
        middle, half = self._size(0)

        def place(turn: Floats, radius: Floats, through: Floats) -> Floats:
            return np.column_stack(
                [radius * np.cos(turn), radius * np.sin(turn), through * self.share * plate.thickness / 2]
            )

        radii = np.linspace(plate.hole / 2, middle - half, round(0.3 * self.around) + 1)
        points, quads = grid(np.linspace(0, 2 * np.pi, 2 * self.around + 1), radii)
        closed = quads % (len(points) - len(radii))
        return thicken(self.built, points, closed, place, self.cluster.layers, 2 * np.pi)

    def _tongue(self, turn: float, root: float, tip: float, width: float) -> Wall:
        middle, half = self._size(0)

        def place(across: Floats, along: Floats, through: Floats) -> Floats:
            angle = np.radians(turn) + np.arcsin(across * width * (2 - along) / (4 * middle))
            radius = middle + half * through
            return np.column_stack(
                [radius * np.cos(angle), radius * np.sin(angle), root + along * (tip - root)]
            )

        across = np.linspace(-1, 1, round(0.4 * self.around) + 1)
        along = np.linspace(0, 1, int(np.ceil(0.3 * self.around * abs(tip - root) / width)) + 1)
        return thicken(self.built, *grid(across, along), place, self.cluster.layers)

    # The whole.

    def _fill(self, bricks: Integers, tube: int, last_weld: float) -> None:
        """The metal is as beside a weld up to half a diameter beyond the last one."""
        stub = self.stubs[tube]
        nearest = (self.built.points[bricks] @ self.headings[tube]).min(axis=1)
        is_near = nearest < last_weld + stub.od / 2
        fill(self.built, bricks[is_near], stub.welded, self.cluster.layers)
        fill(self.built, bricks[~is_near], stub.parent, self.cluster.layers)

    def _without_slivers(self, bricks: Integers) -> Integers:
        """A brick that straddles an edge, as a cap's, can be so flat that a load folds it."""
        jacobians = brick_jacobians(self.built.points[bricks])
        is_sound = jacobians.min(axis=1) > 0.05 * jacobians.max(axis=1)
        if (~is_sound).sum() > self.may_lose:
            raise RunError("an element of the mesh is inside out")
        return np.asarray(bricks[is_sound])

    def _grip(self, tube: int, wall: Wall, station: float) -> None:
        """The loads are given at the node, so that a stub adds no moment of its own as it leans."""
        stub = self.stubs[tube]
        at, moment = self.origins[tube], np.array(stub.moment)
        if self.cluster.diaphragm:
            # A cup's tubes hinge at its rim, which is far from the node.
            to_rim = self._depths(tube, at[None])[0, 0] * self.headings[tube]
            at, moment = at + to_rim, moment - np.cross(to_rim, stub.force)
        load = Load(vector(at), stub.force, vector(moment)) if tube != bool(self.cluster.diaphragm) else None
        self.built.grips.append(Grip(wall.row(station), load))

    def _outside_load(self, seat: Wall) -> None:
        """What the tubes leave unbalanced comes from a load or support at the node, all round the chord."""
        if not self.built.halved and (loads := self.cluster.unbalanced) is not None:
            force, moment = loads
            away = np.linalg.norm(self.built.points[seat.bricks].mean(axis=1), axis=1)
            self.built.spread(
                seat.bricks[away < max(0.62 * self.stubs[0].od, 1.15 * away.min())], force, moment
            )

    def _seat(self) -> list[Integers]:
        """The chord with its cap and sleeve. Returns the bricks that the braces stand on."""
        cluster, built, sleeve, toes = self.cluster, self.built, self.cluster.sleeve, self._toes[0]
        welds = [
            sleeve.lengths[tube]
            if sleeve
            else (toes[:, :3] @ self.headings[tube]).max(initial=self.stubs[0].od / 2)
            for tube in self.chords
        ]
        lengths = [self._stub_length(tube, welds[tube]) for tube in self.chords]
        ends = (-lengths[1] if cluster.paired else -cluster.overhang, lengths[0])
        hosts = []
        if cluster.cap:
            hosts.append(self._cap(cluster.cap).bricks)
            fill(built, hosts[0], cluster.cap.material, cluster.layers)
        rims = (-sleeve.lengths[1] if cluster.paired else ends[0], sleeve.lengths[0]) if sleeve else ()
        chord = seat = self._chord(ends, list(rims), toes[:0] if sleeve else toes, sleeved=False)
        if cluster.cap:
            built.weld(chord.row(ends[0]), hosts[0])
        is_first = (built.points[chord.bricks].mean(axis=1) @ self._mitre >= 0) | (not cluster.paired)
        for tube in self.chords:
            self._fill(chord.bricks[is_first != bool(tube)], tube, welds[tube])
            self._grip(tube, chord, ends[1 - tube])
        if sleeve and rims:
            seat = self._chord(rims, [], toes, sleeved=True)
            fill(built, seat.bricks, sleeve.material, cluster.layers)
            built.weld(np.concatenate([seat.row(rim) for rim in rims]), chord.bricks)
        hosts.append(seat.bricks)
        self._outside_load(seat)
        return hosts

    def _cup(self, plate: Diaphragm) -> list[Integers]:
        built, layers = self.built, self.cluster.layers
        ends, toes = (-plate.lengths[1], plate.lengths[0]), self._toes[0]
        rim = self._chord(ends, [0.0], toes[(toes[:, 2] > ends[0]) & (toes[:, 2] < ends[1])], sleeved=False)
        fill(built, rim.bricks, self.stubs[0].welded, layers)
        disc = self._diaphragm(plate)
        fill(built, disc.bricks, plate.material, layers)
        built.weld(disc.row(disc.flat[:, 1].max()), rim.bricks)
        if (loads := self.cluster.unbalanced) is not None:
            radii = np.linalg.norm(built.points[disc.bricks, :2], axis=-1).mean(axis=1)
            built.spread(disc.bricks[radii < max(plate.loaded / 2, 1.01 * radii.min())], *loads)
        hosts = [rim.bricks]
        for turn, tip, width in plate.tongues:
            tongue = self._tongue(turn, ends[tip > 0], tip, width)
            fill(built, tongue.bricks, self.stubs[0].welded, layers)
            built.weld(tongue.row(0), rim.bricks)
            hosts.append(tongue.bricks)
        return hosts

    def mesh(self) -> Mesh:
        cluster, built = self.cluster, self.built
        hosts = self._cup(cluster.diaphragm) if cluster.diaphragm else self._seat()
        for tube in self.braces:
            brace, foot, length = self._brace(tube)
            built.weld(brace.row(foot), np.concatenate(hosts))
            bricks = self._without_slivers(brace.bricks)
            self._fill(bricks, tube, length - _BRACE_STUB * self.stubs[tube].od)
            self._grip(tube, brace, length)
            hosts.append(bricks)
        for gusset in cluster.gussets:
            plate = self._gusset(gusset)
            built.weld(np.concatenate([plate.row(0), plate.row(1)]), np.concatenate(hosts))
            fill(built, plate.bricks, gusset.material, cluster.layers)
        if min(brick_jacobians(built.points[block.elements]).min() for block in built.blocks) <= 0:
            raise RunError("an element of the mesh is inside out")
        return built
