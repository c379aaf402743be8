"""Drawings of cups and bushings, and of the holes in the firewall. Equal fittings share their sheets."""

import math
from collections.abc import Iterator, Sequence

import cadquery as cq
import numpy as np

from sparsmith.cad.model import Part, Placed
from sparsmith.drawing import (
    Circle,
    CutFile,
    Diameter,
    Document,
    Drawing,
    Label,
    Line,
    Linear,
    Mark,
    PartDrawing,
    View,
    Weld,
    bush_drawing,
    length,
)
from sparsmith.extend import Table
from sparsmith.notes import Cell
from sparsmith_parts.engine_mount.model import MountModel
from sparsmith_parts.engine_mount.sheets.parts import throat
from sparsmith_parts.engine_mount.sizing import jig
from sparsmith_parts.engine_mount.sizing.bushings import Bushing
from sparsmith_parts.engine_mount.sizing.cups import Cup
from sparsmith_parts.engine_mount.sizing.results import Mount
from sparsmith_parts.engine_mount.sizing.rims import Rim
from sparsmith_parts.engine_mount.sizing.stock import named_bolt
from sparsmith_parts.engine_mount.spec import EngineMount

_ORIGIN = (0, 0, 0)


def fittings(mount: Mount, model: MountModel) -> Iterator[Document]:
    """Each distinct cup and bushing, then its two parts."""
    drawn: set[Part] = set()

    def once(part: Part, documents: Sequence[Document]) -> Sequence[Document]:
        is_new = part not in drawn
        drawn.add(part)
        return documents if is_new else ()

    cups: dict[object, list[Cup]] = {}
    for cup, (rim, plate) in zip(mount.cups, model.cups, strict=True):
        cups.setdefault((rim.part, plate.part, cup.weld, cup.bolt), []).append(cup)
    for alike in cups.values():
        cup = alike[0]
        rim, plate = model.cups[[each.name for each in mount.cups].index(cup.name)]
        yield _cup(alike, rim.part, plate.part, mount)
        yield from once(rim.part, _rim(rim.part, cup.rim))
        yield from once(plate.part, _disc(plate.part, cup.rim.bore, cup.hole, cup.thickness))
    bushings: dict[object, list[Bushing]] = {}
    for bushing, (bush, washer) in zip(mount.bushings, model.bushings, strict=True):
        key = bush.part, washer.part, bushing.weld, round(bushing.standoff, 2)
        bushings.setdefault(key, []).append(bushing)
    for same in bushings.values():
        each = same[0]
        bush, washer = model.bushings[[other.item for other in mount.bushings].index(each.item)]
        yield _bushing(same, bush.part, washer.part, mount)
        yield from once(
            bush.part, [bush_drawing(bush.part, each.diameter, each.bore, each.length, seat="welded")]
        )
        yield from once(
            washer.part, _disc(washer.part, each.washer_diameter, each.bore, each.washer_thickness)
        )


def _landings(alike: Sequence[Cup | Bushing], mount: Mount, start: float) -> Table:
    """Where each tube's centre line meets the outside. `start` is the node's height above the datum."""
    rows: list[list[Cell]] = [
        [
            each.node.name,
            tube.name,
            round(math.degrees(math.atan2(y, x))) % 360,
            round(float(z) + start, 1),
            round(math.degrees(math.acos(direction[2]))),
            mount.tube_welds[each.node.name].throat,
        ]
        for each in alike
        for tube, (x, y, z), direction in zip(
            each.node.tubes, each.landing.centres, each.landing.directions, strict=True
        )
    ]
    columns = ["Node", "Tube", "Round [°]", "Along [mm]", "To the axis [°]", "Weld throat [mm]"]
    return Table("Where the tubes' axes land", columns, rows)


def _cup(alike: Sequence[Cup], rim: Part, plate: Part, mount: Mount) -> Drawing:
    cup = alike[0]
    radius, face = cup.rim.diameter / 2, cup.thickness / 2
    has_tongue = bool(cup.rim.tongues)
    marks: list[Mark] = [
        Linear((radius, 0, cup.lengths[0]), (cup.rim.bore / 2, 0, face), "z"),
        Weld((-cup.rim.bore / 2, 0, face), throat(cup.weld), all_around=True, both_sides=True),
        Label((0, 0, cup.lengths[0] + radius / 3), "ENGINE"),
    ]
    notes = [
        f"For {', '.join(each.name for each in alike)}. The middle of the plate is the node.",
        "Weld the plate into the rim first, square to it. Keep the fillets out of the rubbers' seats, of "
        f"diameter {length(cup.rubber)}.",
        "In the table, Round runs anticlockwise, seen from the engine, from the mark that the jig's table "
        "calls 0°. Along runs from the node towards the engine.",
        *(
            ["A tongue closes the cope of its tube: weld that tube all round, to rim and tongue."]
            * has_tongue
        ),
        f"It stands {length(cup.forward)} before the node. See that it clears the engine.",
        f"It takes one bolt {named_bolt(cup.bolt, cup.grade.name)}, in a spacer of "
        f"{length(cup.spacer)} diameter. The engine's lug is {length(cup.seat)} from the node.",
    ]
    views = [View("front", marks, section=_ORIGIN), View("iso", balloons=True)]
    return Drawing(
        f"Cup {cup.name}", views, notes, [_landings(alike, mount, 0)], of=[Placed(rim), Placed(plate)]
    )


def _rim(part: Part, rim: Rim) -> list[Document]:
    radius, (front, rear) = rim.diameter / 2, rim.lengths
    side: list[Mark] = [Linear((-radius, 0, -rear), (-radius, 0, front), "z")]
    ends = [Diameter(_ORIGIN, rim.bore), Diameter(_ORIGIN, rim.diameter, reference=True)]
    views = [View("front", side), View("top", ends, hidden=False)]
    notes = [
        "Cut it from seamless tube of this bore and at least this wall. Or roll it from the cut file, with a "
        "full-penetration butt weld that no tube stands on."
    ]
    if rim.tongues:
        turn, tip, width = rim.tongues[0]
        root, (cos, sin) = front if tip > 0 else -rear, (f(math.radians(turn)) for f in (math.cos, math.sin))

        def corner(across: float, height: float) -> tuple[float, float, float]:
            out = math.sqrt(radius**2 - across**2)
            return out * cos - across * sin, out * sin + across * cos, height

        marks: list[Mark] = [
            Linear(corner(width / 2, root), corner(width / 4, tip), "z"),
            *(
                Linear(corner(-half, height), corner(half, height), (-sin, cos, 0))
                for half, height in ((width / 2, root), (width / 4, tip))
            ),
        ]
        views.append(
            View((cos, sin, 0), marks, hidden=False, title="Tongue") if turn else View("right", marks)
        )
        turns = ", ".join(f"{each.turn:g}°" for each in rim.tongues)
        notes += [f"Equal tongues stand at {turns}, anticlockwise from above."] * (len(rim.tongues) > 1)
    return [PartDrawing(part, views, notes), CutFile(part, [_unrolled(rim)])]


def _unrolled(rim: Rim) -> list[tuple[float, float]]:
    """The middle of the wall, cut open opposite x, or else beside a tongue that stands there."""
    turns = np.radians(np.arange(180, 540))
    seam = turns[(rim.edges(turns).sum(axis=0) <= sum(rim.lengths) + 1e-9).argmax()]
    corners = [
        (math.radians(tongue.turn) + math.asin(share * tongue.width / rim.radius) - seam) % math.tau
        for tongue in rim.tongues
        for share in np.r_[-0.5:-0.25:5j, 0.25:0.5:5j]
    ]
    turns = np.unique([0, *corners, math.tau])
    (front, rear), along = rim.edges(seam + turns), (rim.radius * turns).tolist()
    return [*zip(along, (-rear).tolist(), strict=True), *zip(along[::-1], front[::-1].tolist(), strict=True)]


def _disc(part: Part, diameter: float, hole: float, thickness: float) -> list[Document]:
    edge = Linear((diameter / 2, 0, -thickness / 2), (diameter / 2, 0, thickness / 2), "z")
    views = [View("top", [Diameter(_ORIGIN, diameter), Diameter(_ORIGIN, hole)]), View("front", [edge])]
    return [PartDrawing(part, views, ["Break the edges of the hole."]), CutFile(part)]


def _bushing(alike: Sequence[Bushing], bush: Part, washer: Part, mount: Mount) -> Drawing:
    each = alike[0]
    foot, thickness = (each.washer_diameter / 2, 0, 0), each.washer_thickness
    marks: list[Mark] = [
        Linear(foot, (each.diameter / 2, 0, each.grip), "z", reference=True),
        Linear((-foot[0], 0, 0), (0, 0, each.standoff), "z", virtual=True, note="TO THE NODE"),
        Weld((-each.diameter / 2, 0, thickness), throat(each.weld), all_around=True),
    ]
    notes = [
        f"For {', '.join(other.node.name for other in alike)}. Weld the bush to its washer on a mandrel. "
        "Dress the underside flat, and ream the bore after all welding.",
        "In the table, Round runs anticlockwise from the first tube, seen from the mount. Along runs from "
        "the underside.",
        f"It takes one bolt {named_bolt(each.bolt, each.grade.name)}. Its grip is "
        f"{length(each.grip)}, plus the "
        "airframe and the washers.",
    ]
    placed = [
        Placed(bush, cq.Location((0, 0, thickness))),
        Placed(washer, cq.Location((0, 0, thickness / 2))),
    ]
    views = [View("front", marks, section=_ORIGIN), View("iso", balloons=True)]
    return Drawing(
        f"Bushing {each.node.name}", views, notes, [_landings(alike, mount, each.standoff)], of=placed
    )


def firewall(design: EngineMount, mount: Mount) -> list[Document]:
    """The pattern of holes, and a cut file for a drill plate."""
    if not (holes := jig.firewall_holes(design, mount)):
        return []
    points = np.array([hole.place for hole in holes])
    size = max(float(np.ptp(points, axis=0).max()), 50)
    marks: list[Mark] = [Circle(hole.place, hole.bolt.clearance_hole) for hole in holes]
    marks += [Label(hole.place, hole.node) for hole in {each.node: each for each in holes}.values()]
    for axis, along in enumerate(((1, 0), (0, 1))):
        low, high = points[points[:, axis].argmin()], points[points[:, axis].argmax()]
        marks.append(Linear(tuple(low), tuple(high), jig.firewall_axes(design)[axis], virtual=True))
        marks.append(
            Line([tuple(-size / 12 * np.array(along)), tuple(size / 12 * np.array(along))], "centre")
        )
    marks.append(Label((0, 0), "datum"))
    (left, low), (right, high) = points.min(axis=0) - 25, points.max(axis=0) + 25
    plate = [(left, low), (right, low), (right, high), (left, high)]
    _, up, normal = jig.firewall_axes(design)
    notes = [
        "Seen from the mount. The datum is the design's firewall.point.",
        "Drill the jig's base to this pattern too. Drill the firewall undersize, and ream it through the "
        "finished mount, since welding moves the holes.",
    ]
    return [
        Drawing("Firewall holes", [View(normal, marks, up=up, of=())], notes, [jig.firewall_table(holes)]),
        CutFile(
            "Firewall drill plate", [plate, *(Circle(hole.place, hole.bolt.clearance_hole) for hole in holes)]
        ),
    ]
