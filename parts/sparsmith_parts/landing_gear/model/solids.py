"""Every solid of the gear, with the link that carries it and its seat with the gear down."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import cadquery as cq
import numpy as np

from sparsmith.cad.basics import located
from sparsmith.cad.bolts import bolted
from sparsmith.cad.lugs import fork, lug
from sparsmith.cad.model import Part, Placed, about
from sparsmith.cad.pins import bush, pin_set
from sparsmith.cad.rod_ends import lock_nut_part, rod_end_part
from sparsmith.cad.sending import share_solids
from sparsmith.cad.telescope import place_unit, unit_parts
from sparsmith.cad.wheels import tyre_solid
from sparsmith.catalog.pins import FittedPin
from sparsmith.extend import Metal, bare
from sparsmith_parts.landing_gear import shapes
from sparsmith_parts.landing_gear.shapes import Seat
from sparsmith_parts.landing_gear.sizing.absorber import unit_axes
from sparsmith_parts.landing_gear.sizing.gear import Gear
from sparsmith_parts.landing_gear.sizing.hinges import Hinge
from sparsmith_parts.landing_gear.sizing.layout import NORMAL, spatial
from sparsmith_parts.landing_gear.sizing.masses import (
    BARS,
    PartMass,
    anchor_pin,
    carried,
    lock_pin,
    lock_stroke,
)
from sparsmith_parts.landing_gear.sizing.shop import round_bar
from sparsmith_parts.landing_gear.sizing.tubes import Tube

_OUTSIDE = ("cylinder", "piston", "collar", "foot plug", "torque link", "charging valve")


@dataclass(frozen=True, eq=False)
class Seated:
    """`shift` moves the part along its own z. `hinge` marks what only turns on the spot in that hinge.

    What `rides` with the piston rises as the absorber closes.
    """

    part: Part
    link: str
    seat: Seat
    shift: cq.Location = field(default_factory=cq.Location)
    hinge: bool = False
    rides: bool = False

    def at(self, gear: Gear, position: int, hand: str, stroke: float = 0.0) -> Placed:
        """In the aircraft, at one of the travel's positions. The other hand is mirrored in y = 0."""
        design, layout = gear.basis.design, gear.basis.layout
        origin, x, z = self.seat
        points = np.array([origin, origin + x, origin + z]) + self.rides * stroke * spatial(layout.leg_axis)
        if self.link in BARS:
            points = np.array([carried(gear, self.link, point)[position] for point in points])
        elif position and self.part.name == "lock pin":
            points -= z * lock_stroke(gear)
        points = design.origin + points @ layout.to_plane * (1, 1 if design.hand == "left" else -1, 1)
        if hand != design.hand:
            points = points * (1, -1, 1)
        # Every part is its own mirror image, so seating it by x and z alone gives either hand.
        return Placed(self.part, located(points[0], *(points[1:] - points[0])) * self.shift)


def _seat(point: complex, x: complex, z: float = 0.0, side: int = 1) -> Seat:
    return spatial(point, z), spatial(x), side * NORMAL


def unit_seat(gear: Gear) -> Seat:
    """Of the absorber: the centre of its cap's top face."""
    layout = gear.basis.layout
    x, _, z = unit_axes(layout)
    return spatial(layout.wheel + gear.basis.cap_height * layout.leg_axis), x, z


def seated_unit(gear: Gear, parts: Mapping[str, Part], stroke: float = 0.0) -> list[Seated]:
    """The absorber's parts, closed by `stroke`."""
    shock, seat = gear.basis.shock, unit_seat(gear)
    placed = place_unit(shock.unit, parts, stroke, cq.Location()) if shock else []
    # What lies inside the cylinder can meet nothing, and is left out of the search for interference.
    return [Seated(each.part, "leg", seat, each.location, each.part.name not in _OUTSIDE) for each in placed]


def bush_name(gear: Gear, hinge: Hinge[float]) -> str:
    """Hinges with like pins share their bush."""
    *others, last = (each.name for each in gear.hinges if each.pin == hinge.pin)
    return f"{', '.join(others)} and {last} bush" if others else f"{last} bush"


class _Builder:
    def __init__(self, gear: Gear, masses: Sequence[PartMass]) -> None:
        self.gear, self.layout, self.metals = gear, gear.basis.layout, gear.basis.metals
        self.volumes = {part.name: part.volume for part in masses}
        self.bought: dict[str, Part] = {}
        self.bushes: dict[float, Part] = {}

    def made(self, name: str, solid: cq.Shape, metal: Metal, stock: str, cut: float | None = None) -> Part:
        return Part(name, solid, metal.name, metal.density, about(self.volumes[name]), stock, cut)

    def tube(self, name: str, solid: cq.Shape, metal: Metal, tube: Tube[float], length: float) -> Part:
        return self.made(name, solid, metal, f"tube {tube.size}", length)

    def pin(self, name: str, fitted: FittedPin, link: str, point: complex, x: complex) -> Iterator[Seated]:
        """The head is on the upper side, so that the pin cannot drop out. An AN bolt is bought."""
        metal, made = self.metals.pin(fitted.pin.diameter), not fitted.pin.is_bolt
        for each in pin_set(fitted, metal, name=f"{name} pin" if made else "", made=made):
            part = each.part if each.part.made else self.bought.setdefault(each.part.name, each.part)
            yield Seated(part, link, _seat(point, x, fitted.grip / 2, -1), each.location, hinge=True)

    def sleeve(
        self, hinge: Hinge[float], metal: Metal, link: str, point: complex, x: complex
    ) -> Iterator[Seated]:
        length = 2 * hinge.half
        solid = shapes.hinge_sleeve(hinge.sleeve, hinge.bore, length, waist=hinge.waist, collar=hinge.collar)
        part = self.made(f"{hinge.name} sleeve", solid, metal, round_bar(hinge.sleeve), length)
        yield Seated(part, link, _seat(point, x), hinge=hinge.name != "lock")
        if hinge.pin not in self.bushes:
            solid = shapes.flanged_bush(
                hinge.pin, hinge.bore, hinge.seat, hinge.flange_diameter, hinge.flange
            )
            stock, cut = round_bar(hinge.flange_diameter), float(hinge.seat + hinge.flange)
            part = self.made(f"{hinge.name} bush", solid, self.metals.bushes, stock, cut)
            self.bushes[hinge.pin] = replace(part, name=bush_name(self.gear, hinge))
        part = self.bushes[hinge.pin]
        for side in (1, -1):
            yield Seated(part, link, _seat(point, x, side * hinge.half, side), hinge=True)

    def leg_tube(self) -> Seated:
        gear, layout = self.gear, self.layout
        start, end = gear.leg_ends
        top = layout.leg_length - start
        holes = [(top, gear.yoke.hinge.sleeve), (top - layout.strut_from_knee, gear.strut.hinge.sleeve)]
        solid = shapes.cross_drilled_tube(*gear.leg.size, end - start, holes)
        seat = _seat(layout.wheel + start * layout.leg_axis, layout.leg_axis)
        return Seated(self.tube("leg tube", solid, self.metals.leg, gear.leg, end - start), "leg", seat)

    def foot(self) -> list[Seated]:
        metal, foot = self.metals.leg, self.gear.foot
        longest = foot.heel + foot.ankle_height + foot.ankle.od / 2 * math.tan(math.radians(foot.mitre))
        stocks = {
            "foot cap": (f"plate {bare(foot.cap)}", None),
            "ankle tube": (f"tube {foot.ankle.size}", longest),
            "axle": (f"tube {foot.axle.size}", foot.axle_ends[1] - foot.axle_ends[0]),
        }
        return [
            Seated(self.made(name, solid, metal, *stocks[name]), "leg", seat, rides=True)
            for name, (solid, seat) in shapes.foot_solids(foot).items()
        ]

    def leg_fittings(self) -> Iterator[Seated]:
        gear, layout, metal = self.gear, self.layout, self.metals.leg
        yield from (replace(each, rides=True) for each in self.wheel_retention())
        if flange := gear.flange:
            solid = bush(flange.ring.od, flange.ring.bore, flange.thickness)
            part = self.made("leg flange", solid, metal, f"plate {bare(flange.thickness)}")
            yield Seated(part, "leg", unit_seat(gear))
        for hinge, point in ((gear.yoke.hinge, layout.knee), (gear.strut.hinge, layout.joint)):
            yield from self.sleeve(hinge, metal, "leg", point, layout.leg_axis)
            yield from self.pin(hinge.name, hinge.fitted, "leg", point, layout.leg_axis)

    def wheel_retention(self) -> Iterator[Seated]:
        foot = self.gear.foot
        across, _, outboard = foot.axes
        if brake := foot.brake:
            disc = bush(foot.brake_diameter, foot.axle.od, brake.thickness)
            drill = cq.Solid.makeCylinder(brake.bolt.diameter / 2, brake.thickness)
            solid = disc.cut(*(drill.translate(cq.Vector(x, y, 0)) for x, y in foot.brake_holes))
            part = self.made("brake flange", solid, self.metals.leg, f"plate {bare(brake.thickness)}")
            yield Seated(part, "leg", (foot.point(0, foot.flange_ends[0]), across, outboard))
        for name, (start, end), holes in (
            ("wheel spacer", foot.spacer_ends, []),
            ("wheel collar", foot.collar_ends, [(2 * foot.pin, foot.pin)]),
        ):
            solid = shapes.cross_drilled_tube(*foot.ring.size, end - start, holes)
            part = self.made(name, solid, self.metals.leg, round_bar(foot.ring.od), end - start)
            yield Seated(part, "leg", (foot.point(0, start), outboard, across))
        # The split pin lies square to the axle, clear of the hub.
        seat = (foot.point(0, foot.pin_z) - across * foot.ring.od / 2, foot.axes[1], across)
        for each in pin_set(foot.fitted, self.metals.clevis_pins.as_bar(foot.pin)):
            yield Seated(
                self.bought.setdefault(each.part.name, each.part), "leg", seat, each.location, hinge=True
            )

    def arm(self) -> list[Seated]:
        """The yoke and the tube."""
        gear, layout, metal, yoke = self.gear, self.layout, self.metals.arm, self.gear.yoke
        knee, axis = yoke.hinge, layout.arm_axis
        solid = shapes.yoke(
            knee.pin, knee.cheek, knee.slot, knee.width, yoke.reach, yoke.root, yoke.base, yoke.breadth
        )
        length = knee.width / 2 + yoke.reach + yoke.base
        part = self.made("knee yoke", solid, metal, f"bar {bare(yoke.breadth)} × {bare(yoke.root)}", length)
        start, end = gear.arm_ends
        pivot = layout.arm_length - start
        holes = [(pivot, gear.plates.pivot.sleeve), (pivot + layout.lock_arm, gear.plates.lock.sleeve)]
        solid = shapes.cross_drilled_tube(*gear.arm.size, end - start, holes)
        tube = self.tube("arm tube", solid, metal, gear.arm, end - start)
        return [
            Seated(part, "arm", _seat(layout.knee, -axis)),
            Seated(tube, "arm", _seat(layout.knee + start * axis, axis)),
        ]

    def arm_sleeves(self) -> Iterator[Seated]:
        layout, plates = self.layout, self.gear.plates
        for hinge, point in ((plates.pivot, layout.pivot), (plates.lock, layout.lock)):
            yield from self.sleeve(hinge, self.metals.arm, "arm", point, layout.arm_axis)

    def strut(self) -> Iterator[Seated]:
        layout, metal, strut = self.layout, self.metals.strut, self.gear.strut
        hinge, end, axis, back = strut.hinge, strut.rod_end, layout.strut_axis, strut.reach + strut.bridge
        edge = hinge.width / 2
        solid = fork(hinge.pin, hinge.cheek, hinge.slot, hinge.width, edge, edge + back, strut.bridge)
        stock = f"bar {bare(hinge.slot + 2 * hinge.cheek)} × {bare(hinge.width)}"
        yield Seated(
            self.made("strut fork", solid, metal, stock, edge + back), "strut", _seat(layout.joint, -axis)
        )
        solid = shapes.cross_drilled_tube(*strut.tube.size, strut.tube_length)
        part = self.tube("strut tube", solid, metal, strut.tube, strut.tube_length)
        yield Seated(part, "strut", _seat(layout.joint + back * axis, axis))
        face = spatial(layout.anchor - strut.exposed * axis)
        solid = bush(strut.insert_diameter, end.thread.diameter, strut.insert_length)
        part = self.made("strut insert", solid, metal, round_bar(strut.insert_diameter), strut.insert_length)
        yield Seated(part, "strut", (face, spatial(1j * axis), spatial(-axis)))
        yield Seated(lock_nut_part(end), "strut", (face, spatial(1j * axis), spatial(axis)))
        yield Seated(rod_end_part(end), "strut", _seat(layout.anchor, -axis), hinge=True)

    def airframe(self) -> Iterator[Seated]:
        gear, layout, metal, grade = self.gear, self.layout, self.metals.brackets, self.metals.bolts.name
        plates, axis, inside = gear.plates, layout.arm_axis, gear.plates.pivot.slot / 2
        holes = [(0.0, 0.0, plates.pivot.pin), (layout.lock_arm, 0.0, plates.lock.pin)]
        holes += [(place.real, place.imag, plates.bolt.diameter) for place in plates.places]
        solid = shapes.rounded_plate(*plates.ends, plates.width, plates.thickness, plates.edge, holes)
        part = self.made("side plate", solid, metal, f"plate {bare(plates.thickness)}")
        fastening = bolted(
            plates.bolt,
            plates.thickness + gear.basis.design.brackets.rib,
            cq.Location(),
            grade,
            washers=False,
        )
        for side in (1, -1):
            yield Seated(part, "airframe", _seat(layout.pivot, axis, side * (inside + plates.thickness / 2)))
            for place in plates.places:
                seat = _seat(layout.pivot + place * axis, axis, side * inside, -side)
                yield from (Seated(each.part, "airframe", seat, each.location) for each in fastening)
        yield from self.pin("pivot", plates.pivot.fitted, "airframe", layout.pivot, 1j * axis)
        pin = lock_pin(gear)
        solid = shapes.lock_pin(
            pin.diameter, pin.length, pin.nose, pin.nose_diameter, pin.head_diameter, pin.head_height, pin.eye
        )
        part = self.made(
            "lock pin",
            solid,
            self.metals.pin(pin.diameter),
            round_bar(pin.head_diameter),
            pin.length + pin.head_height,
        )
        yield Seated(part, "airframe", _seat(layout.lock, 1j * axis, pin.grip / 2, -1))

    def anchor(self) -> Iterator[Seated]:
        anchor, point, axis = self.gear.anchor, self.layout.anchor, self.layout.strut_axis
        end, edge, fitted = anchor.rod_end, anchor.width / 2, anchor_pin(self.gear)
        holes = [(-distance, 0.0, anchor.bolt.diameter) for distance in anchor.bolts]
        solid = lug(end.bore, anchor.cheek, anchor.width, edge, edge + anchor.end, bolt_holes=holes)
        part = self.made("anchor plate", solid, self.metals.brackets, f"plate {bare(anchor.cheek)}")
        for side in (1, -1):
            yield Seated(part, "airframe", _seat(point, -axis, side * (end.ball_width + anchor.cheek) / 2))
        yield from self.pin("anchor", fitted, "airframe", point, 1j * axis)
        fastening = bolted(anchor.bolt, fitted.grip, cq.Location(), self.metals.bolts.name, washers=False)
        for distance in anchor.bolts:
            seat = _seat(point + distance * axis, 1j * axis, fitted.grip / 2)
            yield from (Seated(each.part, "airframe", seat, each.location) for each in fastening)


def seated_parts(gear: Gear, masses: Sequence[PartMass]) -> tuple[list[Seated], dict[str, Part]]:
    """The leg's own parts, and those of any absorber by their names."""
    shock, builder = gear.basis.shock, _Builder(gear, masses)

    def hardware() -> tuple[list[Seated], list[Seated]]:
        """One job, since the hinges share their bushes and bought parts."""
        on_leg = [*builder.leg_fittings()]
        return on_leg, [*builder.arm_sleeves(), *builder.strut(), *builder.airframe(), *builder.anchor()]

    (on_leg, others), unit, arm, leg, foot = share_solids(
        [
            hardware,
            lambda: unit_parts(shock.unit) if shock else {},
            builder.arm,
            builder.leg_tube,
            builder.foot,
        ]
    )
    return [leg, *foot, *on_leg, *arm, *others], unit


def tyre_of(gear: Gear) -> Seated:
    """The room that the wheel takes. It is no part of the assembly."""
    foot, tyre = gear.foot, gear.basis.tyre
    if gear.basis.rig and tyre.width == gear.basis.rig.tyre.width:
        solid = tyre_solid(gear.basis.rig.tyre).translate(cq.Vector(0, 0, tyre.width / 2))
    else:
        bore = foot.brake_diameter + 2
        solid = bush(max(2 * tyre.radius, bore + 2), bore, tyre.width)
    part = Part("tyre", solid, "", 1.0, (0, math.inf), made=False)
    seat = foot.point(0, tyre.offset - tyre.width / 2), foot.axes[0], foot.axes[2]
    return Seated(part, "leg", seat, rides=True)
