"""Joint pins with their retention, and bushes. The axis is z, and a head's underside lies at z = 0."""

import math
from collections.abc import Iterable
from functools import cache

import cadquery as cq

from sparsmith.cad.basics import revolved
from sparsmith.cad.bolts import washer_part
from sparsmith.cad.model import Part, Placed, about
from sparsmith.catalog.bolts import STEEL_DENSITY, find_thread
from sparsmith.catalog.metals import Metal
from sparsmith.catalog.pins import FittedPin, Pin
from sparsmith.design.shown import bare, shown
from sparsmith.design.units import round_up
from sparsmith.errors import DesignError


def bush(outer: float, inner: float, length: float) -> cq.Solid:
    """A plain bush or a washer, from z = 0 to `length`."""
    if not (0 < inner < outer < math.inf and 0 < length < math.inf):
        problem = f"there is no bush of {bare(outer)} x {bare(inner)} x {shown(length)}"
        raise DesignError("bush", problem, "Give a positive length, and a bore smaller than the outside.")
    outside, bore = (cq.Wire.makeCircle(size / 2, (0, 0, 0), (0, 0, 1)) for size in (outer, inner))
    return cq.Solid.extrudeLinear(outside, [bore], (0, 0, length))


def bush_volume(outer: float, inner: float, length: float) -> float:
    """The volume of `bush`, by hand, in mm³."""
    return math.pi / 4 * (outer**2 - inner**2) * length


def bush_part(name: str, outer: float, inner: float, length: float, metal: Metal, bar: float = 0.0) -> Part:
    """A plain bush, turned from round `bar`: by default the next mm or 1/16 in, with metal for a fit."""
    size, stock = (outer, inner, length), f"round bar Ø{bare(bar or round_up(outer + 1e-6))}"
    return Part(name, bush(*size), metal.name, metal.density, about(bush_volume(*size)), stock, length)


def _hexagon(across_flats: float, z: float, height: float) -> cq.Workplane:
    return cq.Workplane(origin=(0, 0, z)).polygon(6, across_flats, circumscribed=True).extrude(height)


def _cross_rod(diameter: float, length: float, z: float) -> cq.Solid:
    return cq.Solid.makeCylinder(diameter / 2, length, (-length / 2, 0, z), (1, 0, 0))


def clevis_pin(
    diameter: float,
    length: float,
    head_diameter: float,
    head_height: float,
    cross_hole: float,
    hole_to_end: float,
    *,
    hexagon: bool = False,
) -> cq.Solid:
    """A headed pin with its shank from z = 0 to `length`, and a hole along x for the split pin.

    With `hexagon` the head is a bolt's, `head_diameter` across flats.
    """
    proportioned = 0 < cross_hole < diameter < head_diameter < math.inf and 0 < head_height < math.inf
    if not (proportioned and cross_hole / 2 < hole_to_end < length - cross_hole / 2 < math.inf):
        remedy = "The head must be wider than the shank, and the cross hole must lie within the shank."
        raise DesignError("pin", "these dimensions make no pin", remedy)
    if hexagon:
        head = _hexagon(head_diameter, -head_height, head_height)
        blank: cq.Shape = head.union(cq.Solid.makeCylinder(diameter / 2, length)).findSolid()
    else:
        radii = 0, head_diameter / 2, head_diameter / 2, diameter / 2, diameter / 2, 0
        blank = revolved(zip(radii, (-head_height, -head_height, 0, 0, length, length), strict=True))
    return blank.cut(_cross_rod(cross_hole, 2 * diameter, length - hole_to_end)).clean().Solids()[0]


def split_pin(diameter: float, span: float) -> cq.Solid:
    """A split pin along x through `span`, centred on the origin: a wire with a stud for its eye."""
    if not (0 < diameter < math.inf and 0 < span < math.inf):
        raise DesignError("split pin", "needs a diameter and a span", "Give positive lengths.")
    half, tip = span / 2, span / 2 + 1.5 * diameter
    radii = 0, 0.8 * diameter, 0.8 * diameter, diameter / 2, diameter / 2, 0
    outline = zip(radii, (-tip, -tip, -half, -half, tip, tip), strict=True)
    return revolved(outline).rotate((0, 0, 0), (0, 1, 0), 90)


def _bought(name: str, solid: cq.Shape, volume: tuple[float, float]) -> Part:
    return Part(name, solid, "steel", STEEL_DENSITY, volume, name, made=False)


def _head_area(pin: Pin) -> float:
    return (math.sqrt(3) / 2 if pin.is_bolt else math.pi / 4) * pin.head_diameter**2


@cache
def _washer(pin: Pin) -> Part:
    size = (pin.washer_diameter, pin.diameter, pin.washer_thickness)
    if pin.is_bolt:
        return washer_part(find_thread(pin.name))
    return _bought(f"Washer ISO 8738 {pin.diameter:g}", bush(*size), about(bush_volume(*size)))


@cache
def _castle_nut(pin: Pin) -> Part:
    """One part for each size. The slot is drawn deep enough for the cotter pin in any joint."""
    flats, height = pin.head_diameter, pin.nut_height
    # The washers reach at most one washer's thickness further than they must.
    slot_floor = min(height, pin.thread_length - pin.hole_to_end) - pin.washer_thickness - pin.split_pin / 2
    slot = cq.Solid.makeBox(2 * flats, pin.split_pin, height, (-flats, -pin.split_pin / 2, slot_floor))
    nut = _hexagon(flats, 0, height).cut(cq.Solid.makeCylinder(pin.diameter / 2, height)).cut(slot)
    whole = (_head_area(pin) - math.pi / 4 * pin.diameter**2) * height
    return _bought(f"Castle nut AN310-{pin.number}", nut.findSolid(), (0.85 * whole, 1.001 * whole))


@cache
def _split_pin(pin: Pin) -> Part:
    wire, span = pin.split_pin, pin.envelope if pin.is_bolt else pin.washer_diameter
    volume = math.pi / 4 * wire**2 * (span + 1.5 * wire * (1 + 1.6**2))
    name = f"Cotter pin MS24665 for {pin.name}" if pin.is_bolt else f"Split pin {wire:.2g} for {pin.name}"
    return _bought(name, split_pin(wire, span), about(volume))


def pin_set(fitted: FittedPin, metal: Metal, *, name: str = "", made: bool = False) -> list[Placed]:
    """A pin with its washers, nut and split pin, for a fork that lies from z = 0 to z = `fitted.grip`.

    The pin comes first. It is a bought part unless `made`. Build a set once, and put it wherever it is
    needed with `place_set`.
    """
    pin, length = fitted.pin, fitted.length
    sizes = (pin.diameter, length, pin.head_diameter, pin.head_height, pin.split_pin, pin.hole_to_end)
    drilled = math.pi / 4 * pin.split_pin**2 * pin.diameter
    volume = math.pi / 4 * pin.diameter**2 * length + _head_area(pin) * pin.head_height - drilled
    part = Part(
        name or f"{'Bolt' if pin.is_bolt else 'Pin'} {fitted.designation}",
        clevis_pin(*sizes, hexagon=pin.is_bolt),
        metal.name,
        metal.density,
        about(volume),
        stock=f"round bar Ø{bare(round_up(pin.head_diameter + 1 + 1e-6))}" if made else fitted.designation,
        cut_length=length + pin.head_height if made else None,
        made=made,
    )
    return [Placed(part, cq.Location((0, 0, 0.0))), *retention(fitted)]


def retention(fitted: FittedPin) -> list[Placed]:
    """A `pin_set` without its pin."""
    pin = fitted.pin
    seat, hole = fitted.grip + fitted.washers * pin.washer_thickness, fitted.length - pin.hole_to_end
    stack = [(_washer(pin), fitted.grip + k * pin.washer_thickness) for k in range(fitted.washers)]
    if pin.is_bolt:
        stack.append((_castle_nut(pin), seat))
    return [Placed(each, cq.Location((0, 0, z))) for each, z in (*stack, (_split_pin(pin), hole))]


def place_set(parts: Iterable[Placed], location: cq.Location) -> list[Placed]:
    """The same parts, moved together to `location`."""
    return [Placed(item.part, location * item.location, item.label) for item in parts]
