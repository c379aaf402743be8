"""The trunnion, the brace, the torque links and the foot, for solid FE."""

import math
from collections.abc import Iterator

import cadquery as cq
import numpy as np

from sparsmith.cad.lugs import lug
from sparsmith.cad.telescope import link_boss, link_part, rod
from sparsmith.cad.turned import turned_solid
from sparsmith.catalog.tubes import TubeSize
from sparsmith.extend import Analysis, Metal
from sparsmith.joints.telescope import Telescope
from sparsmith.joints.telescope_tubes import Array, section_modes
from sparsmith.joints.torque_links import PLAY as LINK_PLAY
from sparsmith.joints.torque_links import pin_metal_of
from sparsmith.solid_fe.governing import Governing
from sparsmith.solid_fe.joint import Declaration, Joint
from sparsmith.solid_fe.loaded_pin import LoadedPin
from sparsmith.solid_fe.lugs import Hole, Pin, Plate, lug_in_fork, near_side, with_pin
from sparsmith.solid_fe.mesh import Load, Material, vector
from sparsmith.solid_fe.solids import Cut, Fine, Flat, Piece, Press, Round, Solids, Touch, Zone, along
from sparsmith.solid_fe.tube_parts import Stub
from sparsmith.solid_fe.tubes import TubeCluster
from sparsmith_parts.strut_leg.model.foot import fork_solid
from sparsmith_parts.strut_leg.sizing import Sized
from sparsmith_parts.strut_leg.sizing.brace import PLAY, Brace
from sparsmith_parts.strut_leg.sizing.fork import Fork
from sparsmith_parts.strut_leg.sizing.layout import UP
from sparsmith_parts.strut_leg.sizing.socket import Socket
from sparsmith_parts.strut_leg.sizing.trunnion import Journal, Trunnion
from sparsmith_parts.strut_leg.spec import StrutLeg

_ORIGIN, _X, _Y, _Z = (0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def _stub(metal: Metal, tube: TubeSize, heading: Array, length: float, load: Load) -> Stub:
    own = metal.in_thickness(tube.wall)
    metals = Material.of(own), Material.of(own, welded=True)
    return Stub(vector(heading), *tube, round(length, 3), *metals, load.force, load.moment)


def _neck(trunnion: Trunnion) -> Joint:
    """The neck on the trunnion's tube, which its plugs hold round."""
    unit, braced, axis, cap = (
        trunnion.unit,
        trunnion.braced,
        trunnion.folding.axis,
        trunnion.folding.layout.cap,
    )
    own = (mode for mode in braced.cylinder_modes() if mode.item == "neck")
    worst, stubs = Governing.of(unit.loads.cases, [*trunnion.tube_modes(), *own]), []
    for end, way in (("journal A", axis), ("journal B", -axis)):
        force = trunnion.reactions[end]
        load = worst.load(force, np.cross(trunnion.span / 2 * way, force))
        stubs.append(_stub(unit.metal, trunnion.tube, way, trunnion.length / 2, load))
    stubs.append(_stub(unit.metal, trunnion.neck, -UP, cap, worst.load(*braced.at(-cap))))
    return worst.joint("trunnion", "tube joint", TubeCluster(stubs, paired=True))


def _branch(trunnion: Trunnion) -> Joint:
    """The stub on the cylinder, without the pressure inside."""
    unit, braced, folding = trunnion.unit, trunnion.braced, trunnion.folding
    cases, above = unit.loads.cases, braced.section("above the stub", braced.depth - 0.1)
    worst = Governing.of(
        cases, [*trunnion.stub_modes(), *section_modes("cylinder", cases, unit.cylinder, unit.metal, above)]
    )
    below = np.array(braced.at(braced.depth))
    brace = np.array([braced.brace_force, np.cross(folding.joint - folding.root, braced.brace_force)])
    stubs = [
        _stub(unit.metal, unit.cylinder, UP, braced.depth, worst.load(*(-below - brace))),
        _stub(unit.metal, unit.cylinder, -UP, unit.collar_top - braced.depth, worst.load(*below)),
        _stub(unit.metal, trunnion.stub, folding.stub_axis, trunnion.stub_length, worst.load(*brace)),
    ]
    return worst.joint("stub", "tube joint", TubeCluster(stubs, paired=True))


def _end(name: str, unit: Telescope, journal: Journal, tube: TubeSize, across: Array, thrust: Array) -> Joint:
    """Half a journal and its plug, on half a diameter of tube. The shoulder's radius is left out."""
    cases, metal = unit.loads.cases, unit.metal
    worst = Governing.of(
        cases,
        [
            *journal.pin_modes(name, cases, metal, across),
            *journal.plug_modes(name, cases, metal, tube, across, thrust),
        ],
    )
    turned = journal.turned(name, tube, metal)
    weld, cut = -turned.length, -turned.length - tube.od / 2
    stub = rod(tube.od, (0, 0, cut), _Z, tube.od / 2).cut(rod(tube.bore, (0, 0, cut), _Z, tube.od / 2))
    rims = [cq.Edge.makeCircle(tube.od / 2, (0, 0, z)) for z in np.linspace(weld, cut, 5)]
    near = Zone(along(rims, tube.od / 8), tube.od / 5, Material.of(metal.in_thickness(), welded=True))
    root = Fine(
        along([cq.Edge.makeCircle(journal.diameter / 2, (0, 0, -journal.length))], 2), journal.diameter / 4
    )
    solid = near_side(turned_solid(turned).fuse(stub).clean())
    piece = Piece.of(solid, Material.of(metal.in_thickness()), min(journal.plug, tube.od / 5), [near], [root])
    force = worst.pick(np.stack([across, 0 * across, -thrust], axis=-1)) / 2
    seat = Round(vector([0, 0, -journal.length / 2]), _Z, journal.diameter, journal.length / 2)
    cuts: list[Cut | Press] = [
        Cut(0, [Flat(vector([0, 0, cut]), _Z)]),
        Press(0, [seat], Load(seat.point, vector(force))),
    ]
    return worst.joint(name, "journal on a plug", Solids([piece], cuts, halved=True))


def _knee(brace: Brace) -> Joint:
    """The lower link in the upper one's fork, without its tail."""
    worst = Governing.of(brace.cases, (mode for mode in brace.hinge_modes() if "lower" not in mode.item))
    pin, width, metal = brace.pin.diameter, brace.width, Material.of(brace.metal)
    inner, cheek = (
        Plate(lug(pin, thickness, width, width / 2, 2 * width), metal, pin, width, width / 3)
        for thickness in (brace.thickness, brace.cheek)
    )
    pull = round(float(worst.pick(brace.pull[..., None])[0]), 6)
    steel = pin_metal_of(brace.pin, brace.pin_stock)
    body = lug_in_fork(inner, cheek, pin=pin, metal=steel, gap=PLAY, along=pull, across=0.0)
    return worst.joint("brace", "lug, fork and pin", body)


def _folding(trunnion: Trunnion) -> Iterator[Joint]:
    unit, pull = trunnion.unit, np.abs(trunnion.brace.pull)
    yield from (_neck(trunnion), _branch(trunnion), _knee(trunnion.brace))
    yield _end("trunnion end", unit, trunnion.journal, trunnion.tube, *trunnion.on_a_journal)
    yield _end("stub end", unit, trunnion.stub_journal, trunnion.stub, pull, 0 * pull)


def _torque_link(unit: Telescope) -> Joint:
    """Half a link on its pin, with the boss in line with it, and the knee's force along its bolt."""
    links, cases = unit.links, unit.loads.cases
    force, t, d = links.force(unit.torque, unit.loads.strokes), links.thickness, links.pin.diameter
    modes = [*links.nose_modes(cases, force), *links.hinge_modes(cases, force)]
    worst = Governing.of(cases, (mode for mode in modes if "boss" not in mode.item))
    # The force has taken up the play beside one ear.
    link = link_part(links).solid.translate(cq.Vector(0, LINK_PLAY, 0))
    boss = link_boss(links, 1.0).translate(cq.Vector(-links.hinge, 0, t / 2))
    pieces = [
        Piece.of(near_side(link, [2]), Material.of(links.metal.in_thickness(t)), t / 2),
        Piece.of(
            boss.intersect(cq.Solid.makeBox(2 * t, 4 * links.width, t, (-t, -2 * links.width, 0))),
            Material.of(links.boss_metal),
            t,
        ),
    ]
    knee = Round(vector([links.length, 2 * LINK_PLAY + links.nose / 2, 0]), _Y, links.bolt.diameter)
    pull = worst.pick(np.asarray(force.values)[..., None] * np.array(_Y)) / 2
    face, half = links.boss / 2, links.width / 2
    thrust = Touch(0, 1, Flat(vector([0, -face, 0]), _Y))
    cuts: list[Cut | Press] = [
        Cut(1, [Flat(vector([-t, 0, 0]), _X)]),
        Press(0, [knee], Load(knee.point, vector(pull))),
    ]
    pin = Pin(d, Material.of(pin_metal_of(links.pin, links.pin_metal)), -half - d / 5, half + d / 5)
    holes = [Hole(0, d, LINK_PLAY - half, LINK_PLAY + half), Hole(1, d, -face, face)]
    body = with_pin(Solids(pieces, cuts, [thrust], mirrors=(2,)), pin, holes)
    return worst.joint("torque link", "link on its pin", body)


def _fork(fork: Fork) -> Joint:
    """It is held in the bolts' holes. Each eye is loaded by itself, so the axle braces nothing."""
    modes = [*fork.crown_modes(), *(mode for mode in fork.blade_modes() if "eye" not in mode.item)]
    worst, loads, span = Governing.of(fork.cases, modes), fork.unit.loads, fork.gap + fork.blade
    force, moment = worst.pick(loads.force), worst.pick(loads.moment)
    holes = [Round(vector([x, y, 0]), _Z, fork.bolt.diameter) for x, y in fork.holes]
    cuts: list[Cut | Press] = [Cut(0, holes)]
    for side in (-1, 1):
        eye = Round(vector([0, side * span / 2, 0]), _Y, fork.seat, fork.blade / 2)
        share = force / 2 + side * np.cross(moment, _Y) / span
        cuts.append(Press(0, [eye], Load(eye.point, vector(share))))
    piece = Piece.of(fork_solid(fork), Material.of(fork.metal), min(1.5 * fork.blade, fork.width / 3))
    return worst.joint("fork", "wheel's fork", Solids([piece], cuts))


def _socket(socket: Socket) -> Joint:
    """The shank prises the block open. The cross bolt, its holes and its loads are left out."""
    axle, width, length, layout = socket.axle, socket.width, socket.length, socket.layout
    modes = [*socket.wall_modes(), *socket.shank_modes(), *axle.root_modes()]
    worst = Governing.of(axle.factors, (mode for mode in modes if "cross" not in mode.name))
    # In the wheel's axes: aft, inboard and up.
    forces = np.array([case.force for case in axle.cases]) * [1, 0, 1]
    moments = np.array([case.moment(axle.lever) for case in axle.cases]) * [1, 0, 1]
    top = layout.foot / math.sqrt(1 - layout.outboard[2] ** 2)
    start, inboard = (0, -socket.flange, 0), socket.flange + length / 2
    bore = rod(axle.shoulder, start, _Y, inboard)
    block = cq.Solid.makeBox(width, length, top + width / 2, (-width / 2, -length / 2, -width / 2)).cut(bore)
    pieces = [
        Piece.of(block, Material.of(layout.metal.in_thickness()), width / 5),
        Piece.of(bore.cut(rod(axle.bore, start, _Y, inboard)), Material.of(axle.metal), axle.shoulder / 3),
    ]
    load = worst.load(forces, moments, [0, -socket.flange - axle.reach, 0])
    cuts: list[Cut | Press] = [
        Cut(0, [Flat(vector([0, 0, top]), _Z)]),
        Press(1, [Flat(vector(start), _Y)], load),
    ]
    body = LoadedPin(pieces, cuts, [Touch(0, 1, Round(_ORIGIN, _Y, axle.shoulder))])
    return worst.joint("axle socket", "shank in a block", body)


def declare(design: StrutLeg, analysis: Analysis[Sized]) -> Declaration:
    """A joint is named after its part."""
    leg = analysis.sized
    joints = [_socket(leg.foot) if isinstance(leg.foot, Socket) else _fork(leg.foot)]
    if np.any(leg.unit.torque):
        joints.append(_torque_link(leg.unit))
    left = [
        "the absorber's cap, collar, plug, bearings and spring",
        "the wheel's axle, with its nut and flange"
        if isinstance(leg.foot, Socket)
        else "the axle and the fork's flange",
        "bolts",
        "the brace's stop and outer eyes" if leg.trunnion else "the arm and the thrust rings",
    ]
    return Declaration([*joints, *(_folding(leg.trunnion) if leg.trunnion else ())], left)
