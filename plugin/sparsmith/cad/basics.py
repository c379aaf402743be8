"""What the functions that make solids share."""

from collections.abc import Iterable
from itertools import groupby

import cadquery as cq
import numpy as np
from numpy.typing import ArrayLike
from OCP.gp import gp_Ax3, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS_Shape
from OCP.TopTools import TopTools_IndexedMapOfShape

from sparsmith.errors import DesignError


def require_positive(**sizes: float) -> None:
    """Refuse a size, in mm, that the kernel cannot model."""
    for key, size in sizes.items():
        if not 1e-3 <= size < 1e5:
            raise DesignError(key, "must be greater than zero and under 100 m", "Give it in mm.", size)


def members(shape: cq.Shape, kind: str) -> list[TopoDS_Shape]:
    """The kernel's distinct shapes of a `kind`, such as "Face", within a shape.

    CadQuery's `Faces` and the like iterate the same map, which ends in a C++ exception: that takes 0.3 ms.
    """
    found = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape.wrapped, getattr(TopAbs_ShapeEnum, f"TopAbs_{kind.upper()}"), found)
    return [found.FindKey(number + 1) for number in range(found.Extent())]


def revolved(outline: Iterable[tuple[float, float]]) -> cq.Solid:
    """The solid about z of a closed outline of radii and heights."""
    corners = [(radius, 0, z) for (radius, z), _ in groupby(outline)]
    face = cq.Face.makeFromWires(cq.Wire.makePolygon(corners, close=True))
    return cq.Solid.revolve(face, 360, (0, 0, 0), (0, 0, 1)).clean()


def located(origin: ArrayLike, x: ArrayLike, z: ArrayLike) -> cq.Location:
    """The place of a part whose own x and z point these ways."""
    at, along, normal = (np.asarray(each, dtype=float).tolist() for each in (origin, x, z))
    if not (any(along) and any(normal)):
        raise ValueError("a direction must have a length")
    # This is the location of a `cq.Plane`, which takes ten times as long to make.
    ways = (gp_Dir(gp_Vec(*each).Normalized()) for each in (normal, along))
    transform = gp_Trsf()
    transform.SetTransformation(gp_Ax3(gp_Pnt(*at), *ways))
    return cq.Location(transform.Inverted())
