"""The solid of a turned part, about the z axis, from z = 0 downwards."""

from collections.abc import Sequence
from itertools import accumulate

import cadquery as cq

from sparsmith.cad.basics import revolved
from sparsmith.cad.model import Part, about
from sparsmith.joints.turned import Turned


def turned_solid(part: Turned) -> cq.Shape:
    """Threads are plain cylinders."""
    ends = [0.0, *accumulate(-land.length for land in part.lands)]
    outside, inside = (
        [(getattr(land, key) / 2, z) for n, land in enumerate(part.lands) for z in ends[n : n + 2]]
        for key in ("outer", "inner")
    )
    return revolved([*outside, *reversed(inside)])


def turned_part(part: Turned, add: Sequence[cq.Shape] = (), cut: Sequence[cq.Shape] = ()) -> Part:
    """With what is milled and drilled on it, which `part.extra` must count."""
    solid = turned_solid(part)
    solid = solid.fuse(*add).clean() if add else solid
    solid = solid.cut(*cut) if cut else solid
    volume = about(part.volume)
    if not part.metal:
        return Part(
            part.name, solid, "bought", None, volume, part.stock, made=False, catalogue_mass=part.mass
        )
    return Part(
        part.name, solid, part.metal.name, part.metal.density, volume, part.order, solid.BoundingBox().zlen
    )
