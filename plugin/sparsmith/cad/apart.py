"""Showing that two solids share no volume without intersecting them: a plane or a cylinder lies between them.

Most pairs that are near each other touch, as a pin does in its hole, and there the kernel is slowest. Each
point of a plane, cylinder or cone lies on a straight line between two of the face's edges. So the edges
bound how far the face reaches in any direction, and from any axis. A pair that this does not settle is left
to the kernel.
"""

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt
from OCP.ShapeAnalysis import ShapeAnalysis_Surface
from OCP.TopAbs import TopAbs_OUT

from sparsmith.cad.basics import members
from sparsmith.cad.edges import Edges, Face, described
from sparsmith.cad.mass import Array
from sparsmith.cad.model import Part

_TOUCH = 1e-5
"""mm. As near as the kernel's intersection takes two faces to be one."""
_PARALLEL = 1e-9
_MOST_FACES = 100


class _Boundary(NamedTuple):
    """`normals` are the planes'. The `envelope` is a cylinder of its own that holds it all, as on a tube."""

    faces: list[Face]
    edges: Edges
    normals: Array
    envelope: Face | None


def _read(solid: cq.Shape) -> _Boundary | None:
    listed = members(solid, "Face")
    if not isinstance(solid, cq.Solid) or len(listed) > _MOST_FACES:
        return None
    faces = [described(cq.Face(face)) for face in listed]
    edges = Edges.of(faces)
    normals = {tuple(each.axis.round(9)): each.axis for each in faces if each.kind == "PLANE"}
    widest = max(faces, key=lambda each: 0 if each.hollow else each.radius)
    holds_all = widest.radius and edges.farthest(widest.origin, widest.axis).max() <= widest.radius + _TOUCH
    return _Boundary(faces, edges, np.reshape([*normals.values()], (-1, 3)), widest if holds_all else None)


_boundaries: WeakKeyDictionary[Part, _Boundary | None] = WeakKeyDictionary()


def _boundary(part: Part) -> _Boundary | None:
    if part not in _boundaries:
        _boundaries[part] = _read(part.solid)
    return _boundaries[part]


def _nearest_points(face: Face, bore: Face) -> Iterator[Array]:
    """Where within a bore a plane or cylinder, taken without limits, comes nearest to the bore's axis."""
    offset, cosine = face.origin - bore.origin, float(face.axis @ bore.axis)
    if face.kind == "PLANE":
        if abs(cosine) > _PARALLEL:
            yield bore.origin + bore.axis * (offset @ face.axis) / cosine
        return
    across = np.cross(bore.axis, face.axis)
    sine = float(np.linalg.norm(across))
    if sine <= _PARALLEL:
        return
    across /= sine
    share = min(max(-float(offset @ across) / face.radius, -1.0), 1.0)
    if abs(offset @ across + share * face.radius) < bore.radius - _TOUCH:
        for side in (1, -1):
            way = share * across + side * (1 - share**2) ** 0.5 * np.cross(face.axis, across)
            start = offset + face.radius * way
            yield bore.origin + start + face.axis * (start @ (cosine * bore.axis - face.axis)) / sine**2


def _encircles(ring: cq.Face, bore: Face) -> bool:
    """Whether a torus, such as a tyre's shoulder, lies about a bore's axis and wholly outside the bore."""
    torus = BRepAdaptor_Surface(ring.wrapped).Torus()
    aside = np.cross([torus.Axis().Direction().Coord(), torus.Location().Coord() - bore.origin], bore.axis)
    return bool(np.abs(aside).max() <= _PARALLEL and torus.MajorRadius() - torus.MinorRadius() >= bore.radius)


def _stays_out(face: Face, bore: Face) -> bool:
    """Whether a face whose edges stay out of a bore does so too. It might close it, or bulge into it."""
    if face.kind == "CONE":
        aside = np.cross([face.axis, face.origin - bore.origin], bore.axis)
        return bool(np.abs(aside).max() <= _PARALLEL)
    if not face.kind:
        return face.face.geomType() == "TORUS" and _encircles(face.face, bore)
    for point in _nearest_points(face, bore):
        surface = ShapeAnalysis_Surface(BRep_Tool.Surface_s(face.face.wrapped))
        place = surface.ValueOfUV(gp_Pnt(*point), 1e-7)
        if BRepTopAdaptor_FClass2d(face.face.wrapped, 1e-7).Perform(place) != TopAbs_OUT:
            return False
    return True


def _intruders(outer: _Boundary, bore: Face, among: NDArray[np.bool_]) -> Iterator[int]:
    """Which of some faces may reach into a cylinder. Those that their edges give away come first."""
    edges_out = outer.edges.nearest(bore.origin, bore.axis) >= bore.radius - _TOUCH
    yield from np.flatnonzero(among & ~edges_out).tolist()
    for number in np.flatnonzero(among & edges_out).tolist():
        if not _stays_out(outer.faces[number], bore):
            yield number


def _reach(solid: _Boundary, axis: Array) -> tuple[Array, Array]:
    """Across a tube, its envelope bounds it more closely than the edge of a hole through it does."""
    lows, highs = solid.edges.reach(axis)
    if not (tube := solid.envelope) or abs(tube.axis @ axis) > _PARALLEL:
        return lows, highs
    return lows.clip(tube.origin @ axis - tube.radius), highs.clip(None, tube.origin @ axis + tube.radius)


def _in_a_bore(outer: _Boundary, inner: Edges, number: int) -> bool:
    """Whether `inner` keeps within the bore that is face `number`, wherever both reach along its axis.

    No face of `inner` may lie around that stretch of the bore, and none of `outer` within it.
    """
    bore = outer.faces[number]
    farthest = inner.farthest(bore.origin, bore.axis)
    is_out = farthest > bore.radius + _TOUCH
    if is_out.all():
        return False
    (lows, highs), (own_lows, own_highs) = inner.reach(bore.axis), _reach(outer, bore.axis)

    def stretch(faces: list[int] | slice) -> tuple[float, float] | None:
        """Where both `inner` and these faces of `outer` reach, if it keeps within the bore there."""
        low = max(lows.min(), own_lows[faces].min()) + _TOUCH
        high = min(highs.max(), own_highs[faces].max()) - _TOUCH
        return None if (is_out & (highs > low) & (lows < high)).any() else (low, high)

    if not stretch([number]):
        return False
    # Failing all faces, those that stay further from the axis than `inner` gets can be left out.
    around, every = bore._replace(radius=farthest.max()), np.ones(len(outer.faces), bool)
    found = stretch(slice(None)) or stretch([number, *_intruders(outer, around, every)])
    if not found:
        return False
    low, high = found
    # The bore's own face shows that this stretch is empty, and not solid all through.
    on_bore = outer.edges.points[:, outer.edges.owns[number]] @ bore.axis
    if on_bore.max() <= low or on_bore.min() >= high:
        return False
    return next(_intruders(outer, bore, (own_highs > low) & (own_lows < high)), None) is None


def _passes_by(outer: _Boundary, inner: Edges, envelope: Face) -> bool:
    """Whether `outer` keeps out of the cylinder that holds `inner`, as a fork does about a tube."""
    (lows, highs), (own_lows, own_highs) = inner.reach(envelope.axis), _reach(outer, envelope.axis)
    low, high = lows.min() + _TOUCH, highs.max() - _TOUCH
    # An end that stands out of `outer` shows that the cylinder does not lie wholly within it.
    if own_lows.min() <= low and high <= own_highs.max():
        return False
    return next(_intruders(outer, envelope, (own_highs > low) & (own_lows < high)), None) is None


def _around(outer: _Boundary, inner: _Boundary, turn: Array, shift: Array) -> bool:
    """Whether a cylinder has `inner`, so turned and shifted, within it and `outer` around it."""
    placed = inner.edges.moved(turn, shift)
    if any(_in_a_bore(outer, placed, number) for number, face in enumerate(outer.faces) if face.hollow):
        return True
    if not (own := inner.envelope):
        return False
    return _passes_by(outer, placed, own._replace(origin=turn @ own.origin + shift, axis=turn @ own.axis))


def plainly_apart(first: Part, second: Part, relative: Array) -> bool:
    """Whether two parts surely share no volume. The 3x4 matrix places the second in the first's axes."""
    one, other = _boundary(first), _boundary(second)
    if not (one and other):
        return False
    turn, shift = relative[:, :3], relative[:, 3]
    normals = np.vstack([one.normals, other.normals @ turn.T])
    ways = np.vstack([normals, -normals])
    gaps = one.edges.lowest(ways).min(axis=0) + other.edges.lowest(-ways @ turn).min(axis=0) - ways @ shift
    if (gaps >= -_TOUCH).any():
        return True
    return _around(one, other, turn, shift) or _around(other, one, turn.T, -shift @ turn)
