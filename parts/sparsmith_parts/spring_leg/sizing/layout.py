"""The unloaded leg: its centre line from the root to the axle, and its sections."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sparsmith.catalog.plies import Ply
from sparsmith.extend import DesignError, Metal, round_up, shown
from sparsmith.solvers.elastica import Array, Cantilever, rotations
from sparsmith_parts.spring_leg.spec import Leg

AFT, UP = np.array([1.0, 0.0, 0.0]), np.array([0.0, 0.0, 1.0])
OUTBOARD = np.array([0.0, -1.0, 0.0])

_BEND_RADII = {"leaf": 4.0, "rod": 2.0, "laminate": 6.0}
"""Inner radii in thicknesses or diameters. A laminate's is wide so that it does not delaminate."""
_LEAST_RADIUS = 1.0
_SEAT_SHARE = 0.35
_SEGMENTS = {"seat": 1, "root bend": 3, "taper": 12, "axle bend": 3, "pad": 1}


def unit(vector: Array) -> Array:
    return np.asarray(vector / math.hypot(*vector))


@dataclass(frozen=True)
class Piece:
    """A straight or a bend of the centre line, which turns `heading` by the rotation vector `turn`."""

    name: str
    start: Array
    heading: Array
    length: float
    turn: Array

    @property
    def angle(self) -> float:
        return float(np.linalg.norm(self.turn))

    def headings(self, shares: Array) -> Array:
        return np.asarray(rotations(shares[:, None] * self.turn) @ self.heading)

    def points(self, shares: Array) -> Array:
        chords = self.length * shares * np.sinc(shares * self.angle / (2 * np.pi))
        return self.start + chords[:, None] * self.headings(shares / 2)

    @property
    def end(self) -> Array:
        return np.asarray(self.points(np.ones(1))[0])


@dataclass(frozen=True)
class Stations:
    """The sections that are checked. `node` is each one's point of the cantilever, `taper` runs from 0 where
    it has the root's size to 1, and `slant` is the share of a swept leaf's width that is square to it."""

    names: list[str]
    node: list[int]
    along: Array
    axes: Array
    taper: Array
    slant: Array
    curvature: Array


@dataclass(frozen=True)
class Layout:
    """`root` and `tip` are a leaf's widths along x, or a rod's diameters; a rod has no `thickness`.

    The leg is straight for `pad` above the axle, and is held again `span` inboard of the root.
    """

    leg: Leg
    material: Metal | Ply
    thickness: float
    root: float
    tip: float
    pad: float
    span: float

    @property
    def is_leaf(self) -> bool:
        return self.leg.shape == "leaf"

    @property
    def seat(self) -> float:
        """The length of leg on which each of the two supports bears."""
        return round_up(min(_SEAT_SHARE * self.span, max(self.leg.length / 15, 20)), 2)

    @property
    def tip_depth(self) -> float:
        return self.thickness or self.tip

    @cached_property
    def inner_radius(self) -> float:
        if self.leg.bend_radius == "auto":
            kind = "laminate" if isinstance(self.material, Ply) else self.leg.shape
            return round_up(_BEND_RADII[kind] * self.tip_depth, 5)
        return max(self.leg.bend_radius, _LEAST_RADIUS * self.tip_depth)

    @cached_property
    def wheel_axes(self) -> Array:
        """Columns: aft, inboard along the axle, and up in the wheel's plane."""
        return rotations(math.radians(self.leg.camber) * AFT)

    @property
    def _clamped(self) -> Array:
        return np.asarray(rotations(math.radians(self.leg.root_angle or 0) * AFT) @ OUTBOARD)

    @property
    def clamp_axes(self) -> Array:
        """Of a leaf. Columns: aft, inboard along it, and up from its face."""
        inboard = -self.pieces["seat"].heading
        return np.stack([AFT, inboard, np.cross(AFT, inboard)], axis=1)

    @property
    def moduli(self) -> tuple[float, float]:
        """Along the leg, and in shear."""
        material = self.material
        return (
            (material.e1, material.g12)
            if isinstance(material, Ply)
            else (material.modulus, material.shear_modulus)
        )

    @property
    def poisson(self) -> float:
        """The geometric mean of the two ratios, which is what a plate's stiffness depends on."""
        material = self.material
        return material.poisson * (math.sqrt(material.e2 / material.e1) if isinstance(material, Ply) else 1)

    @cached_property
    def pieces(self) -> dict[str, Piece]:
        """A leaf is bent about lines along x, and is swept only in its taper. A rod has a single bend."""
        root, end, down = np.array(self.leg.root), np.array(self.leg.end), -self.wheel_axes[:, 2]
        radius, lead = self.inner_radius + self.tip_depth / 2, self.seat / 2
        in_plane = np.array([0.0 if self.is_leaf else 1.0, 1.0, 1.0])
        slope, straight = unit((end - root) * in_plane), 0.0
        direct = math.hypot(*(end - root) * in_plane)
        # Each bend's length depends on the slope between them, which depends on their lengths.
        for _ in range(60):
            first = slope if self.leg.root_angle is None else self._clamped
            start = root + lead * first + _chord(first, slope, radius)
            gap = end - self.pad * down - _chord(slope, down, radius) - start
            straight = float(gap @ slope)
            error = (gap * in_plane - straight * slope) / direct
            if math.hypot(*error) < 1e-12:
                break
            slope = unit(slope + error)
        if not (straight >= self.tip_depth and math.hypot(*error) <= 1e-8):
            problem = f"leaves no room for bends of radius {shown(self.inner_radius):.0f} and the axle's pad"
            remedy = "Move it further out and down, or give a smaller leg.bend_radius."
            raise DesignError("leg.end", problem, remedy)
        upper, none = (
            Piece("root bend", root + lead * first, first, *_bend(first, slope, radius)),
            np.zeros(3),
        )
        pieces = [
            Piece("seat", root, first, lead, none),
            *([upper] if upper.angle > 1e-6 else []),
            Piece("taper", start, unit(gap), float(np.linalg.norm(gap)), none),
            Piece("axle bend", start + gap, slope, *_bend(slope, down, radius)),
            Piece("pad", end - self.pad * down, down, self.pad, none),
        ]
        return {piece.name: piece for piece in pieces}

    def _axes(self, headings: Array) -> Array:
        """Columns: along the leg, across it as nearly aft as may be, and through its thickness."""
        through = np.cross(headings, AFT)
        through /= np.linalg.norm(through, axis=1, keepdims=True)
        return np.stack([headings, np.cross(through, headings), through], axis=2)

    @cached_property
    def ends(self) -> dict[str, float]:
        """How far along the leg each piece ends."""
        lengths = np.cumsum([piece.length for piece in self.pieces.values()])
        return dict(zip(self.pieces, lengths.tolist(), strict=True))

    def taper_at(self, along: Array) -> Array:
        """The taper runs evenly from the seat to the axle's bend; on a leaf, as its flat blank shows it."""
        flat = self.flat(np.array([self.ends["seat"], self.ends["taper"]]))
        return np.asarray(np.interp(self.flat(along), flat, [0, 1]))

    def size_at(self, along: float) -> float:
        return self.root + (self.tip - self.root) * float(self.taper_at(np.array(along)))

    def flat(self, along: Array) -> Array:
        """Lengths along the leg as they lie along the blank, without a leaf's sweep."""
        pieces = self.pieces.values()
        spans = [piece.length * math.sqrt(1 - self.is_leaf * piece.heading[0] ** 2) for piece in pieces]
        return np.asarray(np.interp(along, [0, *self.ends.values()], np.cumsum([0, *spans])))

    def _sample(self, *, middles: bool) -> Stations:
        nodes: list[int] = []
        names, along, headings, curvature = [], [], [], []
        node, length = 0, 0.0
        for piece in self.pieces.values():
            count = _SEGMENTS[piece.name]
            shares = (np.arange(count) + 0.5 if middles else np.arange(count + 1)) / count
            names += [piece.name] * len(shares)
            nodes += range(node, node + len(shares))
            along.append(length + shares * piece.length)
            headings.append(piece.headings(shares))
            curvature.append(np.full(len(shares), piece.angle / max(piece.length, 1e-9)))
            node, length = node + count, length + piece.length
        axes = self._axes(np.concatenate(headings))
        slant = axes[:, 0, 1] if self.is_leaf else np.ones(len(axes))
        places = np.concatenate(along)
        return Stations(names, nodes, places, axes, self.taper_at(places), slant, np.concatenate(curvature))

    @cached_property
    def stations(self) -> Stations:
        return self._sample(middles=False)

    def sizes(self, stations: Stations) -> Array:
        """The width along x, or the diameter."""
        return self.root + (self.tip - self.root) * stations.taper

    @cached_property
    def cantilever(self) -> Cantilever:
        middles, (modulus, shear) = self._sample(middles=True), self.moduli
        size, t = self.sizes(middles) * middles.slant, self.thickness
        if self.is_leaf:
            # Saint-Venant's torsion constant of a rectangle, after Roark.
            long, short = np.maximum(size, t), np.minimum(size, t)
            twist = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
            # A wide leaf cannot curl freely across its width, and so is part of the way to a plate.
            plate = 1 - self.poisson**2 * np.minimum(size / self.leg.length, 1)
            moments = [twist, size * t**3 / 12 / plate, t * size**3 / 12]
        else:
            moments = [np.pi * size**4 / divisor for divisor in (32, 64, 64)]
        stiffness = np.stack(moments, axis=1) * [shear, modulus, modulus]
        points = [np.array([self.leg.root])]
        for piece in self.pieces.values():
            points.append(piece.points(np.linspace(0, 1, _SEGMENTS[piece.name] + 1)[1:]))
        # Between its supports the leg is a simply supported beam. Only a rod twists there, up to its bolt.
        give = self.span / stiffness[0] * [0.0 if self.is_leaf else 1.0, 1 / 3, 1 / 3]
        return Cantilever(np.concatenate(points), middles.axes, stiffness, give)

    def volumes(self) -> Array:
        """Of each piece, in mm³."""
        ends = np.array([0, *self.ends.values()])
        sizes = self.root + (self.tip - self.root) * self.taper_at(ends)
        first, last = sizes[:-1], sizes[1:]
        areas = self.thickness * (first + last) / 2
        if not self.is_leaf:
            areas = math.pi / 12 * (first**2 + first * last + last**2)
        return np.asarray(areas * np.diff(self.flat(ends)))

    @property
    def root_area(self) -> float:
        return self.root * (self.thickness or math.pi / 4 * self.root)

    @property
    def free_mass(self) -> float:
        """From the root to the axle, in kg."""
        return float(self.volumes().sum()) * self.material.density * 1e-9


def _chord(before: Array, after: Array, radius: float) -> Array:
    """From the start of a bend between two headings to its end."""
    return radius * math.dist(before, after) * unit(before + after)


def _bend(before: Array, after: Array, radius: float) -> tuple[float, Array]:
    """The length and the rotation vector of a bend between two headings."""
    normal = np.cross(before, after)
    sine = float(np.linalg.norm(normal))
    angle = math.atan2(sine, before @ after)
    return radius * angle, normal * angle / max(sine, 1e-300)
