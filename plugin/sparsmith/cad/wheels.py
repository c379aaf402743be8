"""A tyre, as the room that it takes, and a stub axle with its nut. Each lies on the z axis."""

import math

import cadquery as cq

from sparsmith.cad.basics import revolved
from sparsmith.cad.model import Part, about
from sparsmith.catalog.bolts import STEEL_DENSITY
from sparsmith.catalog.tyres import Tyre
from sparsmith.design.shown import bare
from sparsmith.loads.axle import Axle

_SHOULDER = 0.25
"""The radius of a tyre's shoulder over its width or its section's height: squarer than any real one."""


def tyre_solid(tyre: Tyre) -> cq.Shape:
    """At its largest in service, from the rim outwards, with its centre at the origin."""
    rim = tyre.rim_diameter / 2
    ring = cq.Workplane(origin=(0, 0, -tyre.width / 2)).circle(tyre.radius).circle(rim).extrude(tyre.width)
    tread = ring.edges("%CIRCLE").edges(cq.selectors.RadiusNthSelector(-1))
    return tread.fillet(_SHOULDER * min(tyre.width, tyre.radius - rim)).findSolid().Solids()[0]


def axle_solid(axle: Axle) -> cq.Shape:
    """The flange's inboard face lies on z = 0, and the wheel towards +z. The thread is a plain cylinder."""
    outside = [(diameter / 2, z) for diameter, *ends in axle.steps for z in ends]
    outline = [(axle.bore / 2, outside[0][1]), *outside, (axle.bore / 2, axle.length)]
    holes = (cq.Solid.makeCylinder(axle.thread.diameter / 2, axle.flange, (x, y, 0)) for x, y in axle.holes)
    return revolved(outline).cut(*holes).Solids()[0]


def axle_part(axle: Axle, name: str = "axle") -> Part:
    stock, metal = f"round bar Ø{bare(axle.flange_diameter)}", axle.metal
    return Part(
        name, axle_solid(axle), metal.name, metal.density, about(axle.volume), stock, axle.length + axle.shank
    )


def axle_nut_part(axle: Axle) -> Part:
    """In its place on the axle, against the outer bearing."""
    outline = cq.Workplane(origin=(0, 0, axle.seat[1])).polygon(6, axle.nut_flats / math.cos(math.pi / 6))
    solid = outline.circle(axle.diameter / 2).extrude(axle.nut_height).findSolid()
    name = f"Axle nut {axle.nut_thread}"
    return Part(name, solid, "steel", STEEL_DENSITY, about(axle.nut_volume), f"{name}, castle", made=False)
