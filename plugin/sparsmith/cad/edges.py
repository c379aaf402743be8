"""The edges of a solid's faces, and bounds on how far they reach: along a direction, and from an axis."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple, Self

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepBndLib import BRepBndLib
from OCP.GeomAbs import GeomAbs_CurveType

from sparsmith.cad.basics import members
from sparsmith.cad.mass import Array

_SHARES = np.linspace(0, 1, 33)


class _Edge(NamedTuple):
    """An arc has a `sweep`. Its `circle` is the centre, the radius to its start, and that turned by 90°."""

    points: Array
    straight: bool = False
    sweep: float = 0.0
    circle: Array = np.zeros((3, 3))


def _sampled(edge: cq.Edge) -> _Edge:
    curve = BRepAdaptor_Curve(edge.wrapped)
    # The point of a cone is an edge too, with a curve only on its surface.
    first, last, kind = curve.FirstParameter(), curve.LastParameter(), curve.GetType()
    if kind == GeomAbs_CurveType.GeomAbs_Line:
        start, end = np.array([curve.Value(first).Coord(), curve.Value(last).Coord()])
        return _Edge(start + _SHARES[:, None] * (end - start), True)
    stations = first + _SHARES * (last - first)
    if kind == GeomAbs_CurveType.GeomAbs_Circle:
        circle = curve.Circle()
        ways = np.array([circle.XAxis().Direction().Coord(), circle.YAxis().Direction().Coord()])
        angles, centre = np.append(stations, [first, first + np.pi / 2]), np.array(circle.Location().Coord())
        radii = circle.Radius() * np.column_stack([np.cos(angles), np.sin(angles)]) @ ways
        return _Edge(centre + radii[:-2], sweep=last - first, circle=np.vstack([centre, radii[-2:]]))
    return _Edge(np.array([curve.Value(station).Coord() for station in stations.tolist()]))


def _corners(face: cq.Face) -> list[_Edge]:
    box = Bnd_Box()
    BRepBndLib.Add_s(face.wrapped, box, False)
    corners = product(*zip(box.CornerMin().Coord(), box.CornerMax().Coord(), strict=True))
    return [_Edge(np.tile(corner, (len(_SHARES), 1)), True) for corner in corners]


def _least(values: Array) -> Array:
    """Along each edge, with the samples first. Their curvature bounds what lies between them."""
    curvature = np.maximum(values[2:] - 2 * values[1:-1] + values[:-2], 0)
    return np.asarray(np.minimum(values.min(axis=0), (values[1:-1] - curvature / 2).min(axis=0)))


@dataclass(frozen=True, eq=False)
class Edges:
    """`points` are (sample, edge, 3). `owns` marks each face's edges. The rest is as in one edge."""

    points: Array
    straight: NDArray[np.bool_]
    sweeps: Array
    circles: Array
    owns: NDArray[np.bool_]

    @classmethod
    def of(cls, faces: Iterable[tuple[cq.Face, bool]]) -> Self:
        """Each face, and whether its edges bound it. If not, the corners of its box stand in for them."""
        known: dict[cq.Edge, int] = {}
        samples: list[_Edge] = []
        owned = []
        for face, is_ruled in faces:
            if not is_ruled:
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
        points, straight, sweeps, circles = map(np.array, zip(*samples, strict=True))
        return cls(points.swapaxes(0, 1).copy(), straight, sweeps, circles.swapaxes(0, 1).copy(), owns)

    def moved(self, turn: Array, shift: Array) -> Self:
        circles = self.circles @ turn.T
        circles[0] += shift
        return replace(self, points=self.points @ turn.T + shift, circles=circles)

    def _by_face(self, least: Array) -> Array:
        return np.asarray(np.where(self.owns, least, np.inf).min(axis=1))

    def lowest(self, directions: Array) -> Array:
        """The least heights, as (edge, direction). Those of lines and arcs are exact."""
        least: Array = np.minimum(self.points[0] @ directions.T, self.points[-1] @ directions.T)
        centre, start, quarter = self.circles @ directions.T
        passed = np.arctan2(-quarter, -start) % (2 * np.pi) < self.sweeps[:, None]
        least[passed] = (centre - np.hypot(start, quarter))[passed]
        if (free := ~self.straight & (self.sweeps == 0)).any():
            least[free] = _least(self.points[:, free] @ directions.T)
        return least

    def reach(self, direction: Array) -> tuple[Array, Array]:
        """Each face's least and greatest height."""
        along, against = self.lowest(np.array([direction, -direction])).T
        return self._by_face(along), -self._by_face(against)

    def _radial(self, origin: Array, axis: Array) -> tuple[Array, Array]:
        radial = (self.points - origin) @ (np.eye(3) - np.outer(axis, axis))
        return radial, np.einsum("...i,...i", radial, radial)

    def farthest(self, origin: Array, axis: Array) -> Array:
        """How far each face's edges get from an axis."""
        return np.asarray(np.sqrt(-self._by_face(_least(-self._radial(origin, axis)[1]))))

    def nearest(self, origin: Array, axis: Array) -> Array:
        """How near each face's edges come to an axis."""
        radial, squares = self._radial(origin, axis)
        starts, steps = radial[0], radial[-1] - radial[0]
        shares = np.clip(-(starts * steps).sum(axis=1) / ((steps**2).sum(axis=1) + 1e-30), 0, 1)
        on_lines = ((starts + shares[:, None] * steps) ** 2).sum(axis=1)
        return np.asarray(np.sqrt(self._by_face(np.where(self.straight, on_lines, _least(squares))).clip(0)))
