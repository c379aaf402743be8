"""The rod along x, from one pin at the origin to the other. Both pins lie along z."""

from dataclasses import replace

import cadquery as cq

from sparsmith.cad.bolts import bolted
from sparsmith.cad.model import Model, Part, Placed, about
from sparsmith.cad.pins import place_set
from sparsmith.cad.rivets import rivet_part
from sparsmith.cad.rod_ends import lock_nut_part, rod_end_part
from sparsmith.catalog.rivets import Rivet
from sparsmith.extend import Analysis, bare, round_up
from sparsmith_parts.push_rod.shapes import bonded_insert, rod_tube
from sparsmith_parts.push_rod.sizing.bonded import BondedInsert
from sparsmith_parts.push_rod.sizing.column import TUBE
from sparsmith_parts.push_rod.sizing.fastened import FastenedInsert
from sparsmith_parts.push_rod.sizing.inserts import Insert
from sparsmith_parts.push_rod.sizing.noses import INSERT
from sparsmith_parts.push_rod.sizing.results import Sized, tube_size
from sparsmith_parts.push_rod.sizing.rod import Rod
from sparsmith_parts.push_rod.spec import PushRod

BOND_LINE = "Bond line"
_WOUND, _ADHESIVE = (0.24, 0.26, 0.29), (0.90, 0.78, 0.40)
_TURNING_ALLOWANCE = 1.0


def _drilled(solid: cq.Solid, insert: Insert, mouth: cq.Location) -> cq.Solid:
    """With the holes of one end, where the tube's `mouth` lies in the solid's axes."""
    if not isinstance(insert, FastenedInsert):
        return solid
    reach = float(insert.collar_diameter)
    drill = cq.Solid.makeCylinder(float(insert.hole) / 2, 2 * reach, (0, 0, -reach))
    return solid.cut(*(drill.moved(mouth * place) for place in _stations(insert))).Solids()[0]


def _stations(insert: FastenedInsert) -> list[cq.Location]:
    """From the tube's end, with z along each fastener."""
    return [cq.Location((x, 0, 0), (1, 0, 0), 90 * (number % 2)) for number, x in enumerate(insert.stations)]


def tube_part(rod: Rod) -> Part:
    walls, length = rod.column.walls, rod.insert.dimensions.tube_length
    area = float(walls.ply_area.sum())
    solid = rod_tube(float(walls.bore), float(walls.wall), length)
    for mouth in (cq.Location(), cq.Location((length, 0, 0), (0, 0, 1), 180)):
        solid = _drilled(solid, rod.insert, mouth)
    holes = 2 * float(rod.insert.tube_holes) if isinstance(rod.insert, FastenedInsert) else 0.0
    return Part(
        TUBE,
        solid,
        " + ".join(dict.fromkeys(material.name for material in walls.stack)),
        float(walls.mass) / area * 1e6,
        about(area * length - holes),
        stock=f"Tube {tube_size(rod)}" if walls.metal else f"Wound on a Ø{bare(float(walls.bore))} mandrel",
        cut_length=length,
        colour=None if walls.metal else _WOUND,
    )


def insert_part(rod: Rod) -> Part:
    insert, nose, metal = rod.insert.dimensions, rod.column.nose, rod.column.criteria.insert
    solid = bonded_insert(
        nose.rod_end.thread.diameter,
        insert.spigot,
        insert.spigot_length,
        insert.collar_diameter,
        spigot_wall=insert.wall,
        collar_thickness=insert.collar,
        nose_diameter=nose.diameter,
        nose_length=nose.length,
        flats=nose.flats,
        witness_depth=nose.engagement,
        witness_diameter=nose.witness_hole,
        blind_depth=rod.insert.pocket if isinstance(rod.insert, FastenedInsert) else None,
    )
    solid = _drilled(solid, rod.insert, cq.Location((nose.length + insert.collar, 0, 0)))
    bar = round_up(insert.collar_diameter + _TURNING_ALLOWANCE, 5)
    length = nose.length + insert.collar + insert.spigot_length
    return Part(
        INSERT, solid, metal.name, metal.density, about(float(rod.insert.volume)), f"Bar Ø{bare(bar)}", length
    )


def _fixing(insert: Insert) -> list[Placed]:
    """The bond line or the fasteners, from the tube's end. A weld's bead is not modelled."""
    if isinstance(insert, BondedInsert):
        adhesive = insert.column.criteria.design.adhesive
        solid = rod_tube(float(insert.spigot), adhesive.thickness, float(insert.spigot_length))
        bounds = about(float(insert.adhesive_volume))
        name = adhesive.name
        return [
            Placed(Part(BOND_LINE, solid, name, adhesive.density, bounds, name, made=False, colour=_ADHESIVE))
        ]
    if not isinstance(insert, FastenedInsert):
        return []
    fastener, grip = insert.fastener, float(insert.column.walls.diameter)
    heads = [station * cq.Location((0, 0, grip / 2)) for station in _stations(insert)]
    if isinstance(fastener, Rivet):
        part = rivet_part(fastener, grip)
        return [Placed(part, head) for head in heads]
    return [each for head in heads for each in bolted(fastener, grip, head)]


def _left_handed(part: Part) -> Part:
    return replace(
        part, name=f"{part.name} LH", stock=part.stock if part.made else f"{part.stock}, left-hand thread"
    )


def build(design: PushRod, analysis: Analysis[Sized]) -> Model:
    rod = analysis.sized.rod
    nose, mouth = rod.column.nose, cq.Location((rod.insert.dimensions.mouth, 0, 0))
    nut_seat = cq.Location((nose.face - nose.rod_end.nut_height, 0, 0), (0, 1, 0), 90)
    threaded = [
        Placed(insert_part(rod), cq.Location((nose.face, 0, 0))),
        Placed(rod_end_part(nose.rod_end)),
        Placed(lock_nut_part(nose.rod_end), nut_seat),
    ]
    fixing = place_set(_fixing(rod.insert), mouth)
    second = (
        [Placed(_left_handed(each.part), each.location) for each in threaded]
        if design.ends.left_hand
        else threaded
    )
    turned = cq.Location((design.length, 0, 0), (0, 0, 1), 180)
    far_end = place_set((*second, *fixing), turned)
    return Model([Placed(tube_part(rod), mouth), *threaded, *fixing, *far_end])
