"""What a view shows of its solids: lines, cut faces and axes, in mm of the model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import cadquery as cq
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GCPnts import GCPnts_QuasiUniformDeflection
from OCP.GeomAbs import GeomAbs_CurveType
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape
from OCP.TopAbs import TopAbs_REVERSED

from sparsmith.cad.basics import located
from sparsmith.cad.model import Part
from sparsmith.drawing.documents import View
from sparsmith.drawing.graphics.curves import Window, hatch_inside, inside, merged, polygon_window, recognised
from sparsmith.drawing.graphics.plane import Box, Floats, dot
from sparsmith.drawing.graphics.primitives import Arc, Curve, Hatch, line
from sparsmith.drawing.views.axes import SQUARE, Axes
from sparsmith.drawing.views.facets import faceted_lines
from sparsmith.drawing.views.features import Body, features_of

_MOST_EXACT_EDGES = 600
_DEFLECTION = 0.01


@dataclass(frozen=True, eq=False)
class Projection:
    """`cylinders` are the ends and radii of those seen from the side. `balloon_points` can be seen.

    `cut` holds what a section leaves of the bodies that it passes through.
    """

    curves: Sequence[Curve] = ()
    hatches: Sequence[Hatch] = ()
    cylinders: Sequence[tuple[complex, complex, float]] = ()
    balloon_points: dict[Part, list[complex]] = field(default_factory=dict)
    cut: Sequence[Body] = ()


def edge_points(edge: cq.Edge, deflection: float = _DEFLECTION) -> Floats:
    """Points along an edge, whose chords stay within the deflection."""
    curve = BRepAdaptor_Curve(edge.wrapped)
    spaced = GCPnts_QuasiUniformDeflection(curve, deflection)
    if not spaced.IsDone():
        stations = np.linspace(curve.FirstParameter(), curve.LastParameter(), 65)
        return np.array([curve.Value(station).Coord() for station in stations])
    return np.array([spaced.Value(i + 1).Coord() for i in range(spaced.NbPoints())])


def wire_points(wire: cq.Wire, deflection: float = _DEFLECTION) -> Iterator[tuple[cq.Edge, Floats]]:
    """A wire's edges in order, each with its points in the wire's sense."""
    for edge in wire:
        points = edge_points(edge, deflection)
        yield edge, points[::-1] if edge.wrapped.Orientation() == TopAbs_REVERSED else points


def _exact_lines(body: Body, axes: Axes, hidden: bool, tangents: bool) -> Iterator[Curve]:
    algorithm = HLRBRep_Algo()
    algorithm.Add(body.shape.moved(body.location).wrapped)
    algorithm.Projector(HLRAlgo_Projector(gp_Ax2(gp_Pnt(), gp_Dir(*axes.towards), gp_Dir(*axes.matrix[0]))))
    algorithm.Update()
    algorithm.Hide()
    found = HLRBRep_HLRToShape(algorithm)
    groups = [("OUTLINE", found.VCompound()), ("OUTLINE", found.OutLineVCompound())]
    if tangents:
        groups.append(("THIN", found.Rg1LineVCompound()))
    if hidden:
        groups += [("HIDDEN", found.HCompound()), ("HIDDEN", found.OutLineHCompound())]
    for layer, compound in groups:
        for edge in [] if compound.IsNull() else cq.Shape.cast(compound).Edges():
            curve = BRepAdaptor_Curve(edge.wrapped)
            first, last, kind = curve.FirstParameter(), curve.LastParameter(), curve.GetType()
            start, middle, end = (complex(*curve.Value(t).Coord()[:2]) for t in (first, first + 1e-3, last))
            if kind == GeomAbs_CurveType.GeomAbs_Line:
                yield line(start, end, layer=layer)
            elif kind == GeomAbs_CurveType.GeomAbs_Circle:
                centre = complex(*curve.Circle().Location().Coord()[:2])
                begin = start if ((middle - centre) / (start - centre)).imag > 0 else end
                yield Arc(centre, abs(start - centre), layer, float(np.angle(begin - centre)), last - first)
            else:
                yield recognised(edge_points(edge) @ np.array([1, 1j, 0]), layer, 1e-3)


def _unused_angle(faces: Sequence[Hatch], earlier: Sequence[Hatch]) -> float:
    """Parts that touch are hatched differently."""
    boxes = [Box.around(face.points).grown(0.1) for face in faces]
    used = [other.angle for other in earlier if any(map(Box.around(other.points).meets, boxes))]
    return min((45, 135, 20, 110, 70, 160), key=used.count)


@lru_cache(maxsize=512)
def _behind(
    shape: cq.Shape, normal: tuple[float, ...], depth: float
) -> tuple[cq.Shape | None, list[tuple[list[Floats], float]]]:
    """What is left behind a plane in the shape's own axes; and each cut face's loops and mean thickness."""
    axes = Axes.looking(normal)
    local = features_of(shape).points @ axes.matrix.T
    low, high = local.min(axis=0), local.max(axis=0)
    reach = 2 * float(np.linalg.norm(high - low))
    origin = np.array([*(low + high)[:2] / 2, depth]) @ axes.matrix
    plane = located(origin, axes.matrix[0], axes.towards)
    rest = shape.cut(cq.Solid.makeBox(reach, reach, reach, (-reach / 2, -reach / 2, 0)).moved(plane))
    faces = []
    for face in rest.Faces():
        if face.geomType() != "PLANE":
            continue
        corners = np.array([vertex.toTuple() for vertex in face.Vertices()])
        if abs(corners @ axes.towards - depth).max() > 1e-4:
            continue
        if abs(np.array(face.normalAt().toTuple()) @ axes.towards) > 1 - SQUARE:
            loops = [np.vstack([each[:-1] for _, each in wire_points(wire)]) for wire in face.Wires()]
            faces.append((loops, 2 * face.Area() / sum(wire.Length() for wire in face.Wires())))
    return rest if rest.Faces() else None, faces


def _cut(body: Body, axes: Axes, depth: float) -> tuple[Body | None, Sequence[Hatch]]:
    """A part is cut once for all its instances and views that have the plane in the same place."""
    normal = tuple(((axes.towards @ body.turn).round(12) + 0.0).tolist())
    rest, faces = _behind(body.shape, normal, round(float(depth - body.shift @ axes.towards), 9) + 0.0)
    hatches = [
        Hatch([axes.flatten(body.place(loop)) for loop in loops], spacing=thickness / 2)
        for loops, thickness in faces
    ]
    return None if rest is None else replace(body, shape=rest), hatches


def _sectioned(
    bodies: Sequence[Body], axes: Axes, depth: float
) -> tuple[list[Body], list[Body], list[Hatch]]:
    """The bodies behind the plane, those cut by it, and their cut faces."""
    whole, cut = [], []
    hatches: list[Hatch] = []
    angles: dict[object, float] = {}
    for body in bodies:
        local = body.points @ axes.matrix.T
        low, high = local.min(axis=0), local.max(axis=0)
        if low[2] > depth - 1e-6:
            continue
        # By convention a bolt or pin is not cut along its length.
        solid_fastener = (
            len(bodies) > 1
            and body.part is not None
            and not body.part.made
            and not any(cylinder.hollow for cylinder in body.cylinders)
            and any(abs(cylinder.axis @ axes.towards) < SQUARE for cylinder in body.cylinders)
        )
        if high[2] < depth + 1e-6 or solid_fastener:
            whole.append(body)
            continue
        rest, faces = _cut(body, axes, depth)
        if rest is None:
            continue
        cut.append(rest)
        angle = angles.setdefault(body.part or body, _unused_angle(faces, hatches))
        hatches += [replace(face, angle=angle) for face in faces]
    return whole, cut, hatches


def _side_cylinders(
    bodies: Sequence[Body], axes: Axes, depth: float | None, hidden: bool
) -> Iterator[tuple[complex, complex, float]]:
    for body in bodies if len(bodies) == 1 or depth is not None else ():
        for cylinder in body.cylinders:
            if cylinder.sweep < 0.6 * math.tau or abs(cylinder.axis @ axes.towards) > SQUARE:
                continue
            in_plane = depth is not None and abs(cylinder.start @ axes.towards - depth) < 1e-3
            if in_plane or (depth is None and (hidden or not cylinder.hollow)):
                yield axes.flat(cylinder.start), axes.flat(cylinder.end), cylinder.radius


def detail_window(view: View, axes: Axes) -> Window:
    """The circle that a detail shows. Any other view has no limits."""
    if view.detail is None:
        return ()
    return polygon_window(Arc(axes.flat(view.detail[0]), view.detail[1], "THIN").points[:-1])


def is_pictorial(view: View) -> bool:
    """Whether a view is there to be looked at rather than measured."""
    return isinstance(view.look, str) and view.look == "iso"


def project(bodies: Sequence[Body], view: View, axes: Axes) -> Projection:
    """Project the bodies."""
    window, pictorial = detail_window(view, axes), is_pictorial(view)
    plain = len(bodies) == 1 and view.section is None and not pictorial
    hidden = plain if view.hidden is None else view.hidden
    depth = None if view.section is None else float(axes.spatial(view.section) @ axes.towards)
    near = list(bodies)
    if view.detail:
        reach = Box.around([axes.flat(view.detail[0])]).grown(view.detail[1])
        near = [body for body in bodies if Box.around(axes.flatten(body.points)).meets(reach)]
    whole, cut, hatches = (near, [], []) if depth is None else _sectioned(near, axes, depth)
    shown = whole + cut
    if not shown:
        return Projection()
    features = shown[0].features
    balloon_points: dict[Part, list[complex]] = {}
    curves: list[Curve] = []
    # The kernel's exact method is slow on many edges or free-form ones, and cannot say where a part is seen.
    simple = not features.splines and len(features.edges) <= _MOST_EXACT_EDGES
    if len(shown) == 1 and simple and not view.balloons:
        exact = _exact_lines(shown[0], axes, hidden, pictorial)
        curves = [piece for curve in exact for piece in inside(curve, window)]
    if not curves:
        curves, seen = faceted_lines(shown, axes, window, hidden, pictorial)
        for body, points in zip(shown, seen, strict=True):
            if body.part:
                within = [p for p in points if all(dot(p, outward) < limit for outward, limit in window)]
                balloon_points.setdefault(body.part, []).extend(within[:4])
    hatches = [piece for hatch in hatches for piece in hatch_inside(hatch, window)]
    return Projection(
        merged(curves), hatches, list(_side_cylinders(near, axes, depth, hidden)), balloon_points, cut
    )
