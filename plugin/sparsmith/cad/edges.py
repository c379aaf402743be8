"""The edges of a solid's faces, and bounds on how far they reach: along a direction, and from an axis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple, Self

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.GeomAbs import GeomAbs_CurveType
from OCP.TopAbs import TopAbs_REVERSED

from sparsmith.cad.basics import members
from sparsmith.cad.mass import Array

_SHARES = np.linspace(0, 1, 33)
_COAXIAL, _LONG = 1e-6, 1000.0
"""mm. Two axes are one if they stay so near each other over so long a way."""


class Face(NamedTuple):
    """`axis` is a plane's normal. The `kind` is empty for all but planes, cylinders and cones."""

    face: cq.Face
    kind: str
    origin: Array
    axis: Array
    radius: float = 0.0
    hollow: bool = False


def described(face: cq.Face) -> Face:
    kind, surface = face.geomType(), BRepAdaptor_Surface(face.wrapped)
    if kind not in ("PLANE", "CYLINDER", "CONE"):
        return Face(face, "", np.zeros(3), np.zeros(3))
    form = getattr(surface, kind.capitalize())()
    origin, axis = np.array(form.Location().Coord()), np.array(form.Axis().Direction().Coord())
    if kind != "CYLINDER":
        return Face(face, kind, origin, axis)
    hollow = (face.wrapped.Orientation() == TopAbs_REVERSED) == form.Direct()
    return Face(face, kind, origin, axis, form.Radius(), hollow)


class _Edge(NamedTuple):
    """An arc has a `sweep`. Its `circle` is the centre, the radius to its start, and that turned by 90°.

    Any other curve is free, and may stray by its `slack` from the chords between its points.
    """

    points: Array
    sweep: float = 0.0
    circle: Array = np.zeros((3, 3))
    slack: float = 0.0


def _sampled(edge: cq.Edge) -> _Edge:
    curve = BRepAdaptor_Curve(edge.wrapped)
    # The point of a cone is an edge too, with a curve only on its surface.
    first, last, kind = curve.FirstParameter(), curve.LastParameter(), curve.GetType()
    if kind == GeomAbs_CurveType.GeomAbs_Line:
        start, end = np.array([curve.Value(first).Coord(), curve.Value(last).Coord()])
        return _Edge(start + _SHARES[:, None] * (end - start))
    stations = first + _SHARES * (last - first)
    if kind == GeomAbs_CurveType.GeomAbs_Circle:
        circle = curve.Circle()
        ways = np.array([circle.XAxis().Direction().Coord(), circle.YAxis().Direction().Coord()])
        angles, centre = np.append(stations, [first, first + np.pi / 2]), np.array(circle.Location().Coord())
        radii = circle.Radius() * np.column_stack([np.cos(angles), np.sin(angles)]) @ ways
        return _Edge(centre + radii[:-2], sweep=last - first, circle=np.vstack([centre, radii[-2:]]))
    points = np.array([curve.Value(station).Coord() for station in stations.tolist()])
    # Four times what a parabola would, since the kernel's parameter runs unevenly along a cope.
    slack = float(np.linalg.norm(np.diff(points, 2, axis=0), axis=1).max()) / 2
    return _Edge(points, slack=max(slack, 2 * _missed(curve, stations, points), 1e-9))


def _missed(curve: BRepAdaptor_Curve, stations: Array, points: Array) -> float:
    """How far a spline is from the chords within each of its spans, which may be shorter than they are."""
    if curve.GetType() != GeomAbs_CurveType.GeomAbs_BSplineCurve:
        return 0.0
    spline = curve.BSpline()
    knots = np.array([spline.Knot(number + 1) for number in range(spline.NbKnots())])
    within = (
        (knots[:-1, None] + np.diff(knots)[:, None] * [0, 0.25, 0.5, 0.75]).ravel().clip(*stations[[0, -1]])
    )
    on_chords = np.column_stack([np.interp(within, stations, each) for each in points.T])
    return float(
        np.linalg.norm([curve.Value(each).Coord() for each in within.tolist()] - on_chords, axis=1).max()
    )


def _corners(face: cq.Face) -> list[_Edge]:
    box = Bnd_Box()
    # The kernel only samples a swept face, but bounds its edges.
    for each in (face.wrapped, *members(face, "Edge")):
        BRepBndLib.Add_s(each, box, False)
    corners = product(*zip(box.CornerMin().Coord(), box.CornerMax().Coord(), strict=True))
    return [_Edge(np.tile(corner, (len(_SHARES), 1))) for corner in corners]


def _least(values: Array) -> Array:
    """Along arcs, with the samples first. Their curvature bounds what lies between them."""
    curvature = np.maximum(values[2:] - 2 * values[1:-1] + values[:-2], 0)
    return np.asarray(np.minimum(values.min(axis=0), (values[1:-1] - curvature / 2).min(axis=0)))


@dataclass(frozen=True, eq=False)
class Edges:
    """`points` are (sample, edge, 3). `owns` marks each face's edges.

    A cylindrical face has one of the `radii`, and its `axes` are a point and a direction.
    """

    points: Array
    sweeps: Array
    circles: Array
    slacks: Array
    owns: NDArray[np.bool_]
    radii: Array
    axes: Array

    @classmethod
    def of(cls, faces: Sequence[Face]) -> Self:
        """A face of no `kind` is not bounded by its edges, so the corners of its box stand in for them."""
        known: dict[cq.Edge, int] = {}
        samples: list[_Edge] = []
        owned = []
        for face, kind, *_ in faces:
            if not kind:
                samples += _corners(face)
                owned.append(list(range(len(samples) - 8, len(samples))))
                continue
            edges = list(map(cq.Edge, members(face, "Edge")))
            for edge in edges:
                if known.setdefault(edge, len(samples)) == len(samples):
                    samples.append(_sampled(edge))
            owned.append([known[edge] for edge in edges])
        owns = np.zeros((len(owned), len(samples)), bool)
        for row, columns in zip(owns, owned, strict=True):
            row[columns] = True
        points, sweeps, circles, slacks = map(np.array, zip(*samples, strict=True))
        radii = np.array([each.radius for each in faces])
        axes = np.array([[each.origin for each in faces], [each.axis for each in faces]])
        points, circles = (each.swapaxes(0, 1).copy() for each in (points, circles))
        return cls(points, sweeps, circles, slacks, owns, radii, axes)

    def moved(self, turn: Array, shift: Array) -> Self:
        circles, axes = self.circles @ turn.T, self.axes @ turn.T
        circles[0] += shift
        axes[0] += shift
        return replace(self, points=self.points @ turn.T + shift, circles=circles, axes=axes)

    def _by_face(self, least: Array) -> Array:
        return np.asarray(np.where(self.owns, least, np.inf).min(axis=1))

    def lowest(self, directions: Array) -> Array:
        """The least heights, as (edge, direction). Those of lines and arcs are exact."""
        least: Array = np.minimum(self.points[0] @ directions.T, self.points[-1] @ directions.T)
        centre, start, quarter = self.circles @ directions.T
        passed = np.arctan2(-quarter, -start) % (2 * np.pi) < self.sweeps[:, None]
        least[passed] = (centre - np.hypot(start, quarter))[passed]
        if (free := self.slacks > 0).any():
            least[free] = (self.points[:, free] @ directions.T).min(axis=0) - self.slacks[free, None]
        return least

    def reach(self, direction: Array) -> tuple[Array, Array]:
        """Each face's least and greatest height."""
        along, against = self.lowest(np.array([direction, -direction])).T
        return self._by_face(along), -self._by_face(against)

    def _radial(self, origin: Array, axis: Array) -> tuple[Array, Array, Array]:
        """The points from an axis, and their squares; and the radius of each edge on a cylinder about it."""
        across = np.eye(3) - np.outer(axis, axis)
        radial = (self.points - origin) @ across
        aside = np.abs((self.axes[0] - origin) @ across) + _LONG * np.abs(self.axes[1] @ across)
        on_cylinders = (self.owns.T * (self.radii * (aside.max(axis=1) < _COAXIAL))).max(axis=1)
        return radial, np.einsum("...i,...i", radial, radial), on_cylinders

    def farthest(self, origin: Array, axis: Array) -> Array:
        """How far each face's edges get from an axis."""
        _, squares, exact = self._radial(origin, axis)
        bounds = np.sqrt(-_least(-squares)) + self.slacks
        return -self._by_face(-np.where(exact > 0, exact, bounds))

    def nearest(self, origin: Array, axis: Array) -> Array:
        """How near each face's edges come to an axis."""
        radial, squares, exact = self._radial(origin, axis)
        starts, steps = radial[:-1], np.diff(radial, axis=0)
        along, lengths = np.einsum("...i,...i", starts, steps), np.einsum("...i,...i", steps, steps)
        shares = np.clip(-along / (lengths + 1e-30), 0, 1)
        on_chords = (squares[:-1] + shares * (2 * along + shares * lengths)).min(axis=0)
        bounds = np.sqrt(np.where(self.sweeps > 0, _least(squares), on_chords).clip(0)) - self.slacks
        return self._by_face(np.where(exact > 0, exact, bounds))
