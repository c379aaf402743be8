"""The solids of the dummy engine, where it stands on the isolators."""

from collections.abc import Sequence
from dataclasses import dataclass

import cadquery as cq
import numpy as np

from sparsmith.cad.basics import located
from sparsmith.cad.mass import weigh
from sparsmith.cad.model import Model, Part, Placed, about
from sparsmith.cad.pins import bush_part, place_set
from sparsmith.cad.profiles import profile_bar
from sparsmith.extend import Analysis, bare
from sparsmith_parts.engine_mount.model.parts import plate_part
from sparsmith_parts.engine_mount.sizing.fixture import StaticTest
from sparsmith_parts.engine_mount.sizing.fixture.layout import Beam, Dummy
from sparsmith_parts.engine_mount.sizing.fixture.substitutes import verify
from sparsmith_parts.engine_mount.spec import Fixture


@dataclass(frozen=True, eq=False, kw_only=True)
class FixtureModel(Model):
    """`upright` is the weldment in its own axes. `beams` and `feet` are in the order of the dummy's."""

    upright: Sequence[Placed]
    beams: Sequence[Part]
    feet: Sequence[Part]
    disc: Part
    eye: Part


def build(design: Fixture, analysis: Analysis[StaticTest]) -> FixtureModel:
    """The substitute loads are verified once more, with the weight of these solids."""
    test, dummy = analysis.sized, analysis.sized.dummy
    disc, eye = (
        plate_part("Hub disc", dummy.disc_plate, dummy.metal),
        plate_part("Eye", dummy.eye.plate, dummy.metal),
    )
    beams = [_beam(dummy, beam) for beam in dummy.beams]
    feet = {
        length: bush_part(
            f"Foot {bare(length)}", dummy.foot, dummy.stud.clearance_hole, length, dummy.metal, dummy.foot
        )
        for length in dict.fromkeys(dummy.foot_lengths)
    }
    upright = []
    for beam, part in zip(dummy.beams, beams, strict=True):
        upright.append(Placed(part, located(beam.start * beam.axes[0], beam.axes[0], beam.axes[2])))
    for beam, name, length in zip(dummy.beams, dummy.site.names, dummy.foot_lengths, strict=False):
        seat = (beam.foot_at or 0) * beam.axes[0] + (0, 0, dummy.foot_top - length)
        upright.append(Placed(feet[length], cq.Location(tuple(seat)), f"Foot {name}"))
    along, across, up = dummy.eye_axes
    for side, name in ((1, "outer"), (-1, "inner")):
        upright.append(Placed(disc, cq.Location((0, 0, side * (dummy.profile.height + dummy.disc) / 2))))
        upright.append(
            Placed(eye, located(side * dummy.eye_height * up, along, -side * across), f"Eye, {name}")
        )

    place = located(dummy.origin, dummy.site.axes[0], dummy.site.axes[2])
    placed = place_set(upright, place)
    weighed = weigh(placed)
    verification = verify(
        test.table, (weighed.mass, np.asarray(weighed.cg)), test.programme, "weight of the solids"
    )
    return FixtureModel(
        placed,
        verifications=[verification],
        upright=upright,
        beams=beams,
        feet=[feet[length] for length in dummy.foot_lengths],
        disc=disc,
        eye=eye,
    )


def _beam(dummy: Dummy, beam: Beam) -> Part:
    length, size = beam.end - beam.start, dummy.profile.height + dummy.profile.width
    drills = [
        cq.Solid.makeCylinder(hole / 2, 2 * size, cq.Vector(at - beam.start, 0, 0) - axis * size, axis)
        for at, hole, axis in (
            (beam.foot_at, dummy.foot, cq.Vector(0, 0, 1)),
            (beam.bolt_at, dummy.bolt.clearance_hole, cq.Vector(0, 1, 0)),
        )
        if at is not None
    ]
    solid = profile_bar(dummy.profile, length).cut(*drills)
    volume = about(sum(volume for volume, _ in dummy.beam_volumes(beam)))
    name = beam.name[0].upper() + beam.name[1:]
    return Part(name, solid, dummy.metal.name, dummy.metal.density, volume, dummy.profile.name, length)
