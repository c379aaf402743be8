"""The solids of a gear leg, from plain numbers in mm and degrees. Each is symmetric about its xz plane."""

import math
from collections.abc import Sequence

import cadquery as cq

from sparsmith.cad.basics import located, require_positive, revolved
from sparsmith.cad.lugs import lug, plate
from sparsmith.catalog.gear_practice import PRACTICE
from sparsmith.extend import DesignError, shown
from sparsmith_parts.landing_gear.sizing.basis import Tyre
from sparsmith_parts.landing_gear.sizing.foot import Foot
from sparsmith_parts.landing_gear.sizing.hinges import Hinge, half_length
from sparsmith_parts.landing_gear.sizing.layout import NORMAL, Array, Layout, spatial
from sparsmith_parts.landing_gear.sizing.tubes import Tube

__all__ = [
    "cross_drilled_tube",
    "flanged_bush",
    "gear_leg",
    "hinge_sleeve",
    "lock_pin",
    "rounded_plate",
    "yoke",
]

Seat = tuple[Array, Array, Array]
"""Where a part stands: its origin, and the directions of its x and z axes."""


def _require(condition: bool, key: str, problem: str, remedy: str) -> None:
    if not condition:
        raise DesignError(key, problem, remedy)


def cross_drilled_tube(
    od: float, wall: float, length: float, holes: Sequence[tuple[float, float]] = (), *, mitre: float = 0.0
) -> cq.Solid:
    """A tube from x = 0 to `length`, with holes (x, diameter) along z through both walls.

    With `mitre` the far end is cut at that angle from square, about y; the side towards +z is the longer.
    """
    require_positive(od=od, wall=wall, length=length)
    _require(2 * wall < od, "wall", "leaves no bore", "Give less than half the diameter.")
    _require(0 <= mitre <= 80, "mitre", "must lie between 0 and 80°", "Give it in degrees from square.")
    slope = math.tan(math.radians(mitre))
    reached, shortest = 0.0, length - od / 2 * slope
    _require(shortest > 0, "mitre", "cuts through the other end", "Make the tube longer.")
    for x, diameter in sorted(holes):
        fits = 0 < diameter < od - 2 * wall and reached < x - diameter / 2 and x + diameter / 2 < shortest
        _require(fits, "holes", "a hole is wider than the bore, or meets an end or another hole", "Move it.")
        reached = x + diameter / 2
    # The seam lies at -y, where no hole crosses it.
    across = cq.Workplane(cq.Plane((0, 0, 0), (0, -1, 0), (1, 0, 0))).circle(od / 2).circle(od / 2 - wall)
    tube: cq.Shape = across.extrude(length + od * slope).findSolid()
    tools: list[cq.Shape] = [
        cq.Solid.makeCylinder(diameter / 2, 2 * od, (x, 0, -od)) for x, diameter in holes
    ]
    if mitre:
        side = 4 * od * (1 + slope)
        box = cq.Solid.makeBox(side, side, side, (0, -side / 2, -side / 2))
        tools.append(box.rotate((0, 0, 0), (0, 1, 0), mitre).translate(cq.Vector(length, 0, 0)))
    return (tube.cut(*tools) if tools else tube).Solids()[0]


def hinge_sleeve(
    outside: float, bore: float, length: float, *, waist: float | None = None, collar: float = 0.0
) -> cq.Solid:
    """A sleeve along z, centred on the origin. Between two ends `collar` long it narrows to `waist`."""
    waist = outside if waist is None else waist
    require_positive(outside=outside, bore=bore, length=length)
    _require(bore < waist <= outside, "bore", "leaves no wall", "Keep bore < waist <= outside.")
    half, inner = length / 2, length / 2 - collar
    narrows = waist < outside and inner > 0
    _require(collar > 0 or not narrows, "collar", "is needed with a waist", "Give the length of each end.")
    middle = [(outside / 2, -inner), (waist / 2, -inner), (waist / 2, inner), (outside / 2, inner)]
    ends = [(outside / 2, half), (bore / 2, half), (bore / 2, -half), (outside / 2, -half)]
    return revolved([*(middle if narrows else ()), *ends])


def flanged_bush(
    bore: float, outside: float, length: float, flange_diameter: float, flange: float
) -> cq.Solid:
    """A bush from z = -`length` to 0, with a flange `flange` thick above that."""
    require_positive(bore=bore, length=length, flange=flange, flange_diameter=flange_diameter)
    _require(bore < outside < flange_diameter, "outside", "does not suit", "Keep bore < outside < flange.")
    radii = (bore, outside, outside, flange_diameter, flange_diameter, bore)
    return revolved(
        [(size / 2, z) for size, z in zip(radii, (-length, -length, 0, 0, flange, flange), strict=True)]
    )


def lock_pin(
    diameter: float,
    length: float,
    nose: float,
    nose_diameter: float,
    head_diameter: float,
    head_height: float,
    eye: float,
) -> cq.Solid:
    """A plunger from z = 0 to `length`, tapered over `nose`, with an `eye` along x in the head below."""
    require_positive(nose=nose, nose_diameter=nose_diameter, eye=eye, length=length, head_height=head_height)
    sound = (
        nose_diameter < diameter < head_diameter < 1e5 and nose < length and eye < min(head_height, diameter)
    )
    _require(
        sound,
        "lock pin",
        "these dimensions make no pin",
        "The head must be wider than the shank and hold the eye.",
    )
    profile = [
        (0, -head_height),
        (head_diameter / 2, -head_height),
        (head_diameter / 2, 0),
        (diameter / 2, 0),
    ]
    blank = revolved([*profile, (diameter / 2, length - nose), (nose_diameter / 2, length), (0, length)])
    hole = cq.Solid.makeCylinder(eye / 2, 2 * head_diameter, (-head_diameter, 0, -head_height / 2), (1, 0, 0))
    return blank.rotate((0, 0, 0), (0, 0, 1), 90).cut(hole).Solids()[0]


def yoke(
    hole: float,
    cheek: float,
    slot: float,
    width: float,
    reach: float,
    root: float,
    base: float,
    breadth: float,
) -> cq.Solid:
    """Two flared cheeks on a base, with the pin along z through the origin and their noses towards +x.

    The cheeks are `slot` apart, and grow from `width` at the pin to `root` over `reach`. The base is `base`
    thick, `root` wide, and `breadth` long along the pin.
    """
    require_positive(cheek=cheek, slot=slot, base=base, breadth=breadth, reach=reach)
    _require(breadth >= slot + 2 * cheek - 1e-9, "breadth", "is less than the cheeks take", "Give more.")
    one = lug(hole, cheek, width, width / 2, width / 2 + reach, root_width=root)
    cheeks = [one.translate(cq.Vector(0, 0, side * (slot + cheek) / 2)) for side in (1, -1)]
    block = cq.Solid.makeBox(base, root, breadth, (-reach - base, -root / 2, -breadth / 2))
    return block.fuse(*cheeks).clean().Solids()[0]


def rounded_plate(
    start: float,
    end: float,
    width: float,
    thickness: float,
    radius: float,
    holes: Sequence[tuple[float, float, float]] = (),
) -> cq.Solid:
    """A flat plate from x = `start` to `end`, centred on y and z, with round corners and holes (x, y, d)."""
    require_positive(length=end - start, width=width, radius=radius)
    _require(
        2 * radius <= min(width, end - start) + 1e-9, "radius", "is too large", "Give half the width at most."
    )
    for x, y, diameter in holes:
        inside = diameter > 0 and min(x - start, end - x, width / 2 - abs(y)) > diameter / 2
        _require(inside, "holes", "a hole breaks out of the plate", "Move it, or make it smaller.")
    half, quarter = width / 2, math.tan(math.pi / 8)
    ring = [(end - radius, -half, quarter), (end, radius - half, 0.0), (end, half - radius, quarter)]
    ring += [(end - radius, half, 0.0), (start + radius, half, quarter), (start, half - radius, 0.0)]
    ring += [(start, radius - half, quarter), (start + radius, -half, 0.0)]
    corners = [a for a, b in zip(ring, ring[1:] + ring[:1], strict=True) if math.dist(a[:2], b[:2]) > 1e-9]
    return plate(corners, holes, thickness).clean()


def foot_solids(foot: Foot) -> dict[str, tuple[cq.Solid, Seat]]:
    """The cap, the ankle and the axle, each with its seat in plane axes."""
    across, up, outboard = foot.axes
    axis = spatial(foot.layout.leg_axis)
    radius, extension = foot.cap_radius, foot.cap_extension
    cap = rounded_plate(min(extension, 0) - radius, max(extension, 0) + radius, 2 * radius, foot.cap, radius)
    middle = spatial(foot.layout.wheel) + (foot.setback + foot.cap / 2) * axis
    length, (start, end) = foot.heel + foot.ankle_height, foot.axle_ends
    ankle = cross_drilled_tube(*foot.ankle.size, length, [(foot.heel, foot.axle.od)], mitre=foot.mitre)
    axle = cross_drilled_tube(*foot.axle.size, end - start, [(foot.pin_z - start, foot.pin)])
    return {
        "foot cap": (cap, (middle, foot.cap_axis, axis)),
        "ankle tube": (ankle, (foot.point(-foot.heel, foot.ankle_z), up, outboard)),
        "axle": (axle, (foot.point(0, start), outboard, across)),
    }


def gear_leg(
    length: float = 850,
    *,
    tube: tuple[float, float] = (70, 3),
    strut_from_knee: float = 100,
    knee_sleeve: tuple[float, float] = (30, 18),
    strut_sleeve: tuple[float, float] = (16, 12),
    tilt: float = 50,
    tyre: tuple[float, float] = (260, 85),
    ankle: tuple[float, float] = (35, 1.5),
    axle: tuple[float, float] = (25, 3.5),
    cap: float = 10,
) -> cq.Compound:
    """A welded leg as its six members: tube, two hinge sleeves, and the foot's cap, ankle and axle.

    The wheel's centre is the origin and the knee lies `length` up the y axis; the hinges lie along z. `tilt`
    is the leg's angle to the axle. Tubes are (diameter, wall), sleeves (outside, bore), and the tyre, which
    the foot goes round, is (diameter, width). Nothing here checks strength.
    """
    require_positive(length=length, cap=cap, tube=min(tube), tyre=min(tyre), ankle=min(ankle), axle=min(axle))
    require_positive(knee_sleeve=min(knee_sleeve), strut_sleeve=min(strut_sleeve))
    _require(20 <= tilt <= 90, "tilt", "must lie between 20 and 90°", "Give it in degrees.")
    _require(
        axle[0] <= PRACTICE.sleeve_share * ankle[0],
        "axle",
        "is too thick for the ankle",
        "Choose a larger ankle.",
    )
    leg, layout = Tube(*tube), Layout(tilt, 0, 1j * length, 2j * length, 1, strut_from_knee, 1, 1)
    foot = Foot(layout, Tyre(tyre[0] / 2, tyre[1], 0, 0, tyre[1]), leg, Tube(*ankle), Tube(*axle), cap)
    half, start = half_length(leg), foot.setback + cap
    sleeves = ((length, *knee_sleeve), (length - strut_from_knee, *strut_sleeve))
    tip = Hinge("knee", leg, half, 0, 0, 0, knee_sleeve[0], 0).tip
    _require(length > start, "length", "leaves no room above the foot", f"Give more than {shown(start)}.")
    main = cross_drilled_tube(
        *tube, length + tip - start, [(y - start, outside) for y, outside, _ in sleeves]
    )
    members = [(main, (spatial(1j * start), spatial(1j), NORMAL)), *foot_solids(foot).values()]
    for y, outside, bore in sleeves:
        members.append((hinge_sleeve(outside, bore, 2 * half), (spatial(1j * y), spatial(1j), NORMAL)))
    return cq.Compound.makeCompound(solid.moved(located(*seat)) for solid, seat in members)
