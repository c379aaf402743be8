"""The drawings: the assembly, the linkage, the airframe's side, the three weldments, and every made part."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from sparsmith.cad.basics import located
from sparsmith.cad.model import Model
from sparsmith.cad.pins import place_set
from sparsmith.drawing import (
    Angle,
    Circle,
    Document,
    Drawing,
    Label,
    Line,
    Linear,
    Mark,
    Table,
    View,
    Weld,
    length,
)
from sparsmith.drawing.telescope import unit_drawings
from sparsmith.extend import Analysis
from sparsmith.notes import Cell
from sparsmith_parts.landing_gear.model.workshop import attachment_points, fitting_notes, welding_notes
from sparsmith_parts.landing_gear.sheets.parts import part_drawings
from sparsmith_parts.landing_gear.sizing import Sized
from sparsmith_parts.landing_gear.sizing.absorber import unit_axes
from sparsmith_parts.landing_gear.sizing.gear import Gear
from sparsmith_parts.landing_gear.sizing.hinges import Hinge
from sparsmith_parts.landing_gear.sizing.layout import NORMAL, Array, spatial
from sparsmith_parts.landing_gear.sizing.masses import in_aircraft
from sparsmith_parts.landing_gear.spec import LandingGear


def draw(design: LandingGear, analysis: Analysis[Sized], model: Model) -> list[Document]:
    gear, parts = analysis.sized.gear, {part.name: part for part in model.parts}
    shock, hands = gear.basis.shock, sorted(("left", "right"), key=design.hand.__ne__)
    return [
        _assembly(gear, model),
        _linkage(gear, model),
        *(_leg(gear, model, hand) for hand in hands),
        *([_upper_leg(gear, model, hand) for hand in hands] if shock else []),
        _arm(gear, model),
        _strut(gear, model),
        *part_drawings(gear, parts),
        *(unit_drawings(shock, parts) if shock else ()),
    ]


def _direction(gear: Gear, vector: Array) -> Array:
    """A direction of the plane, in the aircraft."""
    return in_aircraft(gear, vector) - in_aircraft(gear, 0 * vector)


def _assembly(gear: Gear, model: Model) -> Drawing:
    design, layout, plates = gear.basis.design, gear.basis.layout, gear.plates
    normal, across = _direction(gear, NORMAL), _direction(gear, spatial(1j * layout.arm_axis))
    along = _direction(gear, spatial(layout.arm_axis))
    face = View(
        normal, up=_direction(gear, spatial(1j)), balloons=True, title="Square to the retraction plane"
    )
    hinges = []
    for name, point, hinge in (("Knee", layout.knee, gear.yoke.hinge), ("Pivot", layout.pivot, plates.pivot)):
        centre, grip = in_aircraft(gear, spatial(point)), hinge.fitted.grip
        width = Linear(
            centre - normal * grip / 2, centre + normal * grip / 2, normal, reference=True, virtual=True
        )
        detail = (centre, 0.65 * hinge.fitted.length)
        hinges.append(
            View(across, [width], section=centre, detail=detail, up=along, title=name, balloons=True)
        )
    notes = [
        f"{design.hand.capitalize()} leg, gear down. The other hand differs only in the leg's weldments.",
        *fitting_notes(gear),
    ]
    return Drawing("Assembly", [face, *hinges], notes, [attachment_points(gear)], of=model.placed)


def _linkage(gear: Gear, model: Model) -> Drawing:
    layout, travel = gear.basis.layout, gear.basis.layout.travel
    wheel = travel.carry("coupler", layout.wheel)
    paths = {
        "W": wheel,
        "A": travel.joint,
        "B": travel.knee,
        "C": np.full(wheel.shape, layout.anchor),
        "D": np.full(wheel.shape, layout.pivot),
        "E": travel.carry("crank", layout.lock),
    }
    down, up = ({name: (path[k].real, path[k].imag) for name, path in paths.items()} for k in (0, -1))
    marks: list[Mark] = [Line(np.column_stack([wheel.real, wheel.imag]), "centre")]
    for name, point in down.items():
        marks += [Circle(point, gear.leg.od / 4), Label(point, name)]
    for name in "WABE":
        marks += [Circle(up[name], gear.leg.od / 4, "phantom"), Label(up[name], f"{name}'")]
    for bar in ("WB", "BE", "AC"):
        marks += [Line([down[name] for name in bar]), Line([up[name] for name in bar], "phantom")]
    marks += [Linear(down[start], down[end], virtual=True) for start, end in ("WB", "DC")]
    marks.append(Angle(down["D"], down["E"], up["E"], virtual=True))
    normal, rising = _direction(gear, NORMAL), _direction(gear, spatial(1j))
    # Seen from the side on which x runs to the right, as in the diagram.
    stowed = View(
        normal if gear.basis.design.hand == "left" else -normal,
        up=rising,
        of=model.poses["retracted"],
        title="Gear up",
    )
    names = ("wheel point", "strut's hinge", "knee", "strut's anchor", "pivot", "lock")
    points = Table(
        "Points in the retraction plane",
        ["Point", "", "x down [mm]", "y down [mm]", "x up [mm]", "y up [mm]"],
        [
            [key, name, *(round(float(each), 1) for each in (*down[key], *up[key]))]
            for key, name in zip(paths, names, strict=True)
        ],
    )
    lengths = (
        layout.leg_length,
        layout.strut_from_knee,
        layout.arm_length,
        layout.lock_arm,
        layout.strut_length,
    )
    rows: list[list[Cell]] = [
        [name, round(size, 2)] for name, size in zip(("WB", "AB", "BD", "DE", "AC"), lengths, strict=True)
    ]
    reach = layout.four_bar.reach
    notes = [
        f"x is aft. y is up and inboard, in a plane at {layout.tilt:g}° to the horizontal.",
        "Full lines: gear down. Chain lines and primed letters: gear up.",
        f"Transmission angle at A: {travel.transmission[0]:.1f}° down, {travel.transmission[-1]:.1f}° up.",
        *(
            [f"Dead centre lies at {reach:.1f}° of the arm. Stop the arm short of it."]
            if reach < math.inf
            else []
        ),
    ]
    return Drawing(
        "Linkage",
        [View("top", marks, of=()), stowed],
        notes,
        [points, Table("Links", ["Link", "Length [mm]"], rows)],
    )


class _Weldment:
    """A link's welded parts in axes of their own: from `origin` along x, with the hinges along z."""

    def __init__(
        self, gear: Gear, model: Model, names: Sequence[str], origin: complex, axis: complex, hand: str = ""
    ) -> None:
        mirrored = hand in model.poses
        self.gear, self.mirror = gear, np.array([1, -1 if mirrored else 1, 1])
        self.origin = self.mirror * in_aircraft(gear, spatial(origin))
        x, z = (self.mirror * _direction(gear, each) for each in (spatial(axis), NORMAL))
        placed = model.poses[hand] if mirrored else model.placed
        self.axes = np.array([x, np.cross(z, x), z])
        back = located(self.origin, x, z).inverse
        self.placed = place_set((item for item in placed if item.part.name in names), back)

    def point(self, in_plane: Array) -> Array:
        return np.asarray(self.axes @ (self.mirror * in_aircraft(self.gear, in_plane) - self.origin))


def _sleeve_marks(hinge: Hinge[float], x: float) -> Iterator[Mark]:
    """In a view that shows the sleeve from its side."""
    radius, top = hinge.sleeve / 2, hinge.tube.od / 2
    yield Weld((x + radius, 0, top), hinge.tube.wall, all_around=True, note="both walls, full penetration")
    yield Linear((x - radius, 0, -top), (x - radius, 0, -hinge.half), "z", virtual=True)


def _butt(point: Sequence[float] | Array) -> Weld:
    return Weld(point, kind="bevel", all_around=True, note="full penetration")


def _hinge_marks(gear: Gear, start: float, note: str) -> list[Mark]:
    """The two sleeves of the leg's tube, and the knee's distance from `start`."""
    layout = gear.basis.layout
    knee, joint = layout.leg_length, layout.leg_length - layout.strut_from_knee
    return [
        Linear((joint, 0, 0), (knee, 0, 0), "x", tolerance=0.3),
        Linear((start, 0, 0), (knee, 0, 0), "x", tolerance=1.0, virtual=True, note=note),
        *_sleeve_marks(gear.yoke.hinge, knee),
        *_sleeve_marks(gear.strut.hinge, joint),
    ]


def _upper_leg(gear: Gear, model: Model, hand: str) -> Drawing:
    """With an absorber: the leg's tube on the cylinder."""
    basis, layout, flange = gear.basis, gear.basis.layout, gear.flange
    assert flange
    names = (
        "leg tube",
        "knee sleeve",
        "strut sleeve",
        "leg flange",
        "cap",
        "cylinder",
        "collar",
        "valve boss",
    )
    leg = _Weldment(gear, model, names, layout.wheel, layout.leg_axis, hand)
    side = [
        *_hinge_marks(gear, basis.cap_height, "TO THE CAP"),
        _butt((gear.leg_ends[0], 0, gear.leg.od / 2)),
        Weld((basis.cap_height, 0, -flange.cylinder.od / 2), flange.throat, all_around=True),
    ]
    boss = leg.point(spatial(layout.wheel) + unit_axes(layout)[0])
    turn = math.degrees(math.atan2(boss[1], boss[2]))
    end = [Angle((0, 0, 0), (0, 0, gear.leg.od), gear.leg.od * boss, virtual=True)]
    views = [View("front", side, up=(1, 0, 0), balloons=True), View("right", end, title="From the knee")]
    notes = [
        f"Seen from the knee, the collar's boss is turned {abs(turn):.1f}° ± 0.2° "
        f"{'clockwise' if turn > 0 else 'anticlockwise'} from the sleeves, as dimensioned.",
        "Centre the flange on the cap, and the tube on the flange. Hone the cylinder after these welds too.",
        *welding_notes(gear, basis.metals.leg),
    ]
    return Drawing(f"Upper leg weldment, {hand}", views, notes, of=leg.placed)


def _leg(gear: Gear, model: Model, hand: str) -> Drawing:
    """The whole leg; or with an absorber, the foot on the piston."""
    layout, foot, shock = gear.basis.layout, gear.foot, gear.basis.shock
    above = ("piston", "foot plug") if shock else ("leg tube", "knee sleeve", "strut sleeve")
    names = (*above, "foot cap", "ankle tube", "axle", "brake flange")
    leg = _Weldment(gear, model, names, layout.wheel, layout.leg_axis, hand)
    top = foot.setback + foot.cap
    side: list[Mark] = [
        Linear((0, 0, 0), (top, 0, 0), "x", tolerance=1.0, virtual=True, note="TO THE AXLE'S AXIS")
    ]
    if not shock:
        side = _hinge_marks(gear, 0, "TO THE AXLE'S AXIS")

    def at(y: float, z: float) -> Array:
        return leg.point(foot.point(y, z))

    (inner, outer), radius, face = foot.axle_ends, foot.ankle.od / 2, foot.setback
    across, outboard = at(0, 0) + leg.point(spatial(layout.wheel) + foot.axes[0]), at(0, 1) - at(0, 0)
    # The detail is seen from the same side as the view in which it is ringed.
    across = -np.sign(across[1]) * across
    # The foot's plane holds the leg's axis and the axle; `sideways` is square to the leg in it.
    sideways = outboard - (outboard[0], 0, 0)
    sideways /= np.linalg.norm(sideways)
    meeting = at(foot.ankle_height, foot.ankle_z)
    detail: list[Mark] = [
        Weld((top, 0, 0) + sideways * shock.unit.foot_diameter / 2, foot.leg.wall, all_around=True)
        if shock
        else _butt((top, 0, 0) + sideways * gear.leg.od / 2),
        Weld(at(-foot.axle.od / 2, foot.flange_ends[1]), foot.brake_throat, all_around=True, both_sides=True),
        Linear(at(0, foot.flange_ends[1]), at(0, outer), outboard, virtual=True),
        _butt(meeting - sideways * radius / foot.lean[0]),
        Weld(
            at(foot.axle.od / 2, foot.ankle_z + radius),
            foot.ankle.wall,
            all_around=True,
            note="both walls, full penetration",
        ),
        Linear(at(0, foot.ankle_z), at(0, outer), outboard, virtual=True),
        Linear(meeting, (face, 0, 0), sideways, virtual=True),
        Linear(
            (face, 0, 0),
            (face, 0, 0) - math.copysign(foot.cap_radius, foot.cap_extension) * sideways,
            sideways,
            virtual=True,
        ),
    ]
    centre = (at(0, (inner + outer) / 2) + np.array([face, 0, 0])) / 2
    ring = max(float(np.linalg.norm(at(0, end) - centre)) for end in (inner, outer)) + foot.cap_radius
    twist = math.degrees(math.atan2(sideways[1], sideways[2]))
    end: list[Mark] = (
        [Angle((0, 0, 0), (0, 0, ring), ring * sideways, virtual=True)]
        if abs(twist) > 0.05 and not shock
        else []
    )
    views = [
        View("front", side, up=(1, 0, 0), balloons=True, broken=True),
        View("right", end, title="From the knee"),
        View(across, detail, detail=(centre, ring), up=(1, 0, 0), title="Foot, square to the axle"),
    ]
    notes = [
        f"The axle lies at {90 - foot.mitre:.1f}° to the leg's axis. Seen from the knee, it is turned "
        f"{abs(twist):.1f}° {'clockwise' if twist > 0 else 'anticlockwise'} from the sleeves.",
        "The two hands take the same parts, and differ only in that turn.",
    ]
    if shock:
        boss = leg.point(spatial(layout.wheel) + unit_axes(layout)[0])
        sense = "clockwise" if np.cross(boss, sideways)[0] < 0 else "anticlockwise"
        notes = [
            f"The axle lies at {90 - foot.mitre:.1f}° to the piston's axis. Seen from above, it is turned "
            f"90° ± 0.2° {sense} from the foot plug's boss: this sets the wheel's toe.",
            "The two hands take the same parts, and differ only in that turn.",
        ]
    notes += [
        "Set the brake flange with its holes at 45° to the ankle.",
        f"The wheel's centre lies {length(outer - gear.basis.tyre.offset)} from the axle's outer end.",
        # The piston has no hinge to ream, and stays open.
        *welding_notes(gear, gear.basis.metals.leg)[: 2 if shock else None],
    ]
    return Drawing(f"Leg weldment, {hand}", views, notes, of=leg.placed)


def _arm(gear: Gear, model: Model) -> Drawing:
    layout, plates = gear.basis.layout, gear.plates
    names = ("knee yoke", "arm tube", "pivot sleeve", "lock sleeve")
    arm = _Weldment(gear, model, names, layout.knee, layout.arm_axis)
    pivot, lock = layout.arm_length, layout.arm_length + layout.lock_arm
    face: list[Mark] = [
        Linear((0, 0, 0), (pivot, 0, 0), "x", tolerance=0.3),
        Linear((pivot, 0, 0), (lock, 0, 0), "x", tolerance=0.05),
        _butt((gear.arm_ends[0], gear.arm.od / 2, 0)),
    ]
    side = [*_sleeve_marks(plates.pivot, pivot), *_sleeve_marks(plates.lock, lock)]
    views = [View("top", face, balloons=True), View("front", side, section=(0, 0, 0))]
    notes = ["Centre the tube on the yoke's base.", *welding_notes(gear, gear.basis.metals.arm)]
    return Drawing("Arm weldment", views, notes, of=arm.placed)


def _strut(gear: Gear, model: Model) -> Drawing:
    layout, strut = gear.basis.layout, gear.strut
    weldment = _Weldment(
        gear, model, ("strut fork", "strut tube", "strut insert"), layout.joint, layout.strut_axis
    )
    back, radius = strut.reach + strut.bridge, strut.tube.od / 2
    face = (strut.length - strut.exposed, 0, strut.insert_diameter / 2)
    marks: list[Mark] = [
        Linear((0, 0, 0), face, "x"),
        _butt((back, 0, radius)),
        _butt((back + strut.tube_length, 0, radius)),
    ]
    notes = [
        "Centre the tube on the fork, and the insert on the tube.",
        f"With the rod end in, the centres are {length(strut.length)} apart.",
        *welding_notes(gear, gear.basis.metals.strut),
    ]
    return Drawing(
        "Strut weldment", [View("front", marks, balloons=True), View("top")], notes, of=weldment.placed
    )
