"""The unloaded left leg in the aircraft's axes."""

import math

import cadquery as cq
import numpy as np

from sparsmith.cad.basics import located
from sparsmith.cad.bolts import bolted
from sparsmith.cad.model import Model, Part, Placed, about
from sparsmith.cad.pins import place_set
from sparsmith.cad.wheels import axle_nut_part, axle_part
from sparsmith.extend import Analysis, Metal, bare, round_up
from sparsmith.loads.axle import BOLT_GRADE, BRAKE_PLATE
from sparsmith.solvers.elastica import Array
from sparsmith_parts.spring_leg import shapes
from sparsmith_parts.spring_leg.model.compressed import as_step, compressed
from sparsmith_parts.spring_leg.sizing.clamp import LeafClamp
from sparsmith_parts.spring_leg.sizing.holes import GRADE
from sparsmith_parts.spring_leg.sizing.layout import AFT, Layout, Piece, unit
from sparsmith_parts.spring_leg.sizing.results import Sized
from sparsmith_parts.spring_leg.sizing.search import stock_size
from sparsmith_parts.spring_leg.sizing.socket import RodSocket, Socket
from sparsmith_parts.spring_leg.spec import SpringLeg

RELIEF = 0.25
"""mm by which a socket's wall stands off the rod between its lands."""
_X, _Y, _Z, _ORIGIN = *np.eye(3), np.zeros(3)


def bend_centre(piece: Piece) -> Array:
    return piece.start + np.cross(unit(piece.turn), piece.heading) * piece.length / piece.angle


def rod_axes(layout: Layout) -> Array:
    """Columns of the rod's own axes: x runs down its straight, and it is bent in the xz plane."""
    bend = layout.pieces["axle bend"]
    return np.stack([bend.heading, unit(bend.turn), np.cross(bend.heading, unit(bend.turn))], axis=1)


def _strip(start: Array, end: Array, first: float, last: float) -> list[Array]:
    return [start - first / 2 * AFT, start + first / 2 * AFT, end + last / 2 * AFT, end - last / 2 * AFT]


def leaf_solid(sized: Sized, clamp: LeafClamp) -> cq.Shape:
    layout, foot, heel = sized.layout, sized.foot, clamp.heel
    t, upper = layout.thickness, layout.pieces.get("root bend")
    seat, taper, lower, pad = (layout.pieces[name] for name in ("seat", "taper", "axle bend", "pad"))
    outboard, face = seat.heading, layout.clamp_axes[:, 2]
    row, normal = seat.start - layout.span * outboard, t * unit(np.cross(taper.heading, AFT))
    waist = layout.size_at(layout.ends["taper"] - taper.length)
    edge = [
        (row - heel.edge * outboard, heel.width),
        (row, heel.width),
        (seat.start - seat.length * outboard, layout.root),
        (seat.end, layout.root),
    ]
    stub = [at + width / 2 * AFT for at, width in edge] + [at - width / 2 * AFT for at, width in edge[::-1]]
    _, inboard, up = layout.wheel_axes.T
    pieces = [
        shapes.slab(stub, t * face),
        shapes.slab(_strip(taper.start, taper.end, waist, layout.tip), normal),
        shapes.bend(shapes.section(lower.start, layout.tip * AFT, normal), bend_centre(lower), lower.turn),
        shapes.slab(_strip(pad.start, pad.end - foot.below * up, foot.width, foot.width), t * inboard),
    ]
    if upper:
        sides = layout.root * AFT, t * face
        pieces.append(
            shapes.tapered_bend(upper.start, *sides, bend_centre(upper), upper.turn, waist / layout.root)
        )
    bores = [(row + x * AFT, t * face, heel.thread.diameter) for x in heel.places]
    bores += [
        (pad.end + x * AFT + z * up, t * inboard, foot.axle.thread.diameter) for x, z in foot.axle.holes
    ]
    return shapes.drilled(shapes.joined(pieces), bores)


def _rod_solid(sized: Sized, socket: Socket) -> cq.Shape:
    layout, foot, block = sized.layout, sized.foot, sized.foot.block
    assert block
    seat, taper, lower, pad = layout.pieces.values()
    side = unit(lower.turn)

    def circle(centre: Array, heading: Array, diameter: float) -> cq.Wire:
        return shapes.section(centre, diameter * side, np.cross(heading, side), round_=True)

    def straight(start: Array, heading: Array, length: float, first: float, last: float) -> cq.Shape:
        if first == last:
            shape = cq.Solid.makeCylinder(first / 2, length)
        else:
            shape = cq.Solid.makeCone(first / 2, last / 2, length)
        return shape.moved(located(start, side, heading))

    pieces = [
        straight(
            seat.end - socket.length * seat.heading, seat.heading, socket.length, layout.root, layout.root
        ),
        straight(taper.start, taper.heading, taper.length, layout.root, layout.tip),
        shapes.bend(circle(lower.start, lower.heading, layout.tip), bend_centre(lower), lower.turn),
        straight(pad.start, pad.heading, block.length, layout.tip, layout.tip),
    ]
    bores = [
        (seat.start - socket.span * seat.heading, layout.root * side, socket.thread.diameter),
        (pad.end + (foot.below - block.tail) * pad.heading, layout.tip * AFT, block.thread.diameter),
    ]
    return shapes.drilled(shapes.joined(pieces), bores)


def _leg(sized: Sized) -> Placed:
    """A rod is turned into the plane of its bend, where it is drawn."""
    layout, root, material, place = sized.layout, sized.root, sized.layout.material, cq.Location()
    stock = bare(stock_size(layout.is_leaf, layout.thickness or layout.root))
    if isinstance(root, LeafClamp):
        solid, form, inboard = leaf_solid(sized, root), f"plate {stock}", layout.span + root.heel.edge
    else:
        x, _, z = rod_axes(layout).T
        place, form, inboard = (
            located(layout.leg.root, x, z),
            f"round bar Ø{stock}",
            layout.span + root.socket.tail,
        )
        solid = _rod_solid(sized, root.socket).moved(place.inverse)
    form = form if isinstance(material, Metal) else "one-way laminate, moulded"
    length = round_up(inboard + float(layout.flat(np.array(layout.ends["pad"]))) + sized.foot.below)
    return Placed(
        Part(layout.leg.shape, solid, material.name, material.density, about(sized.volume), form, length),
        place,
    )


def _block(
    name: str, metal: Metal, size: Array, bores: list[shapes.Bore], volume: float, lift: float = 0.0
) -> Part:
    """A drilled block, centred on the z axis, from z = `lift` upwards."""
    solid = cq.Solid.makeBox(size[0], size[1], size[2], (-size[0] / 2, -size[1] / 2, lift))
    stock = f"plate {bare(stock_size(True, float(size.min())))}"
    return Part(name, shapes.drilled(solid, bores), metal.name, metal.density, about(float(volume)), stock)


def _backing(name: str, metal: Metal, size: Array, places: list[tuple[float, float]], hole: float) -> Part:
    bores = [(np.array([x, y, 0.0]), 2 * size[2] * _Z, hole) for x, y in places]
    return _block(
        name, metal, size, bores, size[2] * (size[0] * size[1] - len(places) * math.pi / 4 * hole**2)
    )


def _clamp(sized: Sized, clamp: LeafClamp) -> list[Placed]:
    """The bolts go in from below. The airframe lies on the leaf, in the gap under their nuts."""
    layout, heel, strap = sized.layout, clamp.heel, clamp.strap
    outboard, face = -layout.clamp_axes[:, 1], layout.clamp_axes[:, 2]
    under = np.array(layout.leg.root) - layout.thickness / 2 * face
    row, places = (
        under - layout.span * outboard - heel.backing * face,
        (-strap.spacing / 2, strap.spacing / 2),
    )
    bar = cq.Solid.makeBox(strap.length, strap.width, strap.height, (-strap.length / 2, -strap.width / 2, 0))
    slot = cq.Solid.makeBox(
        strap.slot, strap.width, strap.depth, (-strap.slot / 2, -strap.width / 2, strap.base)
    )
    solid = shapes.drilled(
        bar.cut(slot), [(x * _X, 2 * strap.height * _Z, strap.thread.diameter) for x in places]
    )
    stock = f"plate {bare(stock_size(True, strap.height))}"
    part = Part(
        "strap", solid, strap.metal.name, strap.metal.density, about(strap.volume), stock, strap.length
    )
    placed = [Placed(part, located(under - strap.base * face, AFT, face))]
    for x in places:
        head = located(under - strap.base * face + x * AFT, AFT, -face)
        placed += bolted(strap.thread, strap.height + clamp.grip, head, GRADE)
    for x in heel.places:
        grip = heel.backing + layout.thickness + clamp.grip
        placed += bolted(heel.thread, grip, located(row + x * AFT, AFT, -face), GRADE)
    if heel.backing:
        size, places_ = np.array([heel.width, 2 * heel.edge, heel.backing]), [(x, 0.0) for x in heel.places]
        placed.append(
            Placed(
                _backing("heel plate", sized.hardware, size, places_, heel.thread.diameter),
                located(row, AFT, face),
            )
        )
    return placed


def _socket(layout: Layout, root: RodSocket) -> list[Placed]:
    """Along its own x from the mouth, with the bolt along y."""
    socket, seat, side = root.socket, layout.pieces["seat"], unit(layout.pieces["axle bend"].turn)
    bore, outside, far = socket.bore / 2, socket.outside / 2, socket.span
    outline = [
        (0, bore),
        (socket.land, bore),
        (socket.land, bore + RELIEF),
        (far, bore + RELIEF),
        (far, bore),
    ]
    outline += [(socket.length, bore), (socket.length, outside), (0, outside)]
    turned = cq.Workplane("XZ").polyline(outline).close().revolve(360, (0, 0), (1, 0)).findSolid()
    hole = far + socket.land / 2
    solid = shapes.drilled(turned, [(hole * _X, socket.outside * _Y, socket.thread.diameter)])
    volume = socket.volume - 2 * math.pi * bore * RELIEF * (far - socket.land)
    stock = f"round bar Ø{bare(stock_size(False, socket.outside))}"
    part = Part(
        "socket", solid, socket.metal.name, socket.metal.density, about(volume, 0.02), stock, socket.length
    )
    head = located(seat.end - hole * seat.heading + outside * side, seat.heading, side)
    place = located(seat.end, -seat.heading, np.cross(-seat.heading, side))
    return [Placed(part, place), *bolted(socket.thread, socket.outside, head, GRADE)]


def _foot(sized: Sized) -> list[Placed]:
    """In the wheel's axes, from the leg's end: aft, inboard and up."""
    foot, axle = sized.foot, sized.foot.axle
    flange = located(-foot.face * _Y, _X, -_Y)
    placed = [Placed(axle_part(axle), flange), Placed(axle_nut_part(axle), flange)]
    for x, y in axle.holes:
        placed += bolted(
            axle.thread, axle.grip, flange * cq.Location((x, y, axle.flange + BRAKE_PLATE)), BOLT_GRADE
        )
    if foot.backing:
        size = np.array([foot.plate, foot.plate, foot.backing])
        part = _backing("axle plate", sized.hardware, size, axle.holes, axle.thread.diameter)
        placed.append(Placed(part, located(foot.face * _Y, _X, _Y)))
    if block := foot.block:
        size, cross = np.array([foot.width, block.outside, block.length]), (block.tail - foot.below) * _Z
        bores = [(_ORIGIN, block.length * _Z, block.bore), (cross, foot.width * _X, block.thread.diameter)]
        bores += [(np.array([x, 0, z]), block.outside * _Y, axle.thread.diameter) for x, z in axle.holes]
        placed.append(Placed(_block("axle block", block.metal, size, bores, foot.block_volume, -foot.below)))
        placed += bolted(block.thread, foot.width, located(cross - foot.width / 2 * _X, _Y, -_X), GRADE)
    return placed


def build(design: SpringLeg, analysis: Analysis[Sized]) -> Model:
    sized, layout, root = analysis.sized, analysis.sized.layout, analysis.sized.root
    holder = _clamp(sized, root) if isinstance(root, LeafClamp) else _socket(layout, root)
    wheel = located(design.leg.end, AFT, layout.wheel_axes[:, 2])
    foot = _foot(sized)
    return Model(
        [_leg(sized), *holder, *place_set(foot, wheel)],
        files={
            "assembly-compressed.step": as_step(
                [*compressed(sized, foot), *holder], f"{design.name} (compressed)"
            )
        },
    )
