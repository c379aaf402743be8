"""Bodies whose collapse loads are known in closed form. The metal does not harden."""

import math
from dataclasses import dataclass

import numpy as np

from sparsmith.solid_fe.joint import Joint
from sparsmith.solid_fe.mesh import Grip, Load, Material, Mesh
from sparsmith.solid_fe.solids import Cut, Fine, Flat, Piece, Round, Solids, Touch
from sparsmith.solid_fe.tube_parts import Stub
from sparsmith.solid_fe.tubes import TubeCluster
from sparsmith.solid_fe.walls import fill, graded, grid, thicken, thinning

YIELD = 300.0
STEEL = Material(200e3, 0.3, YIELD, YIELD, 0.5)
X, Y, Z = (1.0, 0, 0), (0, 1.0, 0), (0, 0, 1.0)
OD, WALL, WIDTH = 30.0, 2.0, 2.0
PLASTIC_MOMENT = YIELD * (OD**3 - (OD - 2 * WALL) ** 3) / 6
RING_LOAD = YIELD * WIDTH * WALL**2 / ((OD - WALL) / 2)
"""Four hinges, each of the moment b t² / 4 times the yield strength, give P = 4 M / R."""


def tube_in_bending():
    """Under its plastic moment, so that it collapses at a factor of 1."""
    moment = (0, PLASTIC_MOMENT, 0), (0, -PLASTIC_MOMENT, 0)
    stubs = [
        Stub((way, 0, 0), OD, WALL, 2 * OD, STEEL, STEEL, moment=each)
        for way, each in zip((1, -1), moment, strict=True)
    ]
    return TubeCluster(stubs, paired=True)


@dataclass(frozen=True)
class RingOfBricks:
    """Half a ring, squeezed along two lines as flat plates do, under its collapse load."""

    needs_mesher = False

    def mesh(self, fineness):
        def place(turn, along, through):
            radius = (OD - WALL) / 2 + through * thinning(1) * WALL / 2
            return np.c_[along, radius * np.sin(turn), radius * np.cos(turn)]

        mesh, hinges = Mesh(halved=True), np.array([[0, 1], [0.5, 8], [1, 1]]) * [math.pi, 0.02 / fineness]
        turns = graded(0, math.pi, hinges, 0.3)
        ring = thicken(mesh, *grid(turns, np.array([0, WIDTH])), place, 1)
        fill(mesh, ring.bricks, STEEL, 1)
        top, bottom = (ring.nodes[np.isclose(ring.flat[:, 0], turn)] for turn in (0, math.pi))
        mesh.grips += [
            Grip(bottom, None),
            Grip(top, Load((0, 0, OD / 2), (0, 0, -RING_LOAD / 2)), guided=True),
        ]
        return mesh


def ring_between_plates(at_hinges=WALL / 5):
    """An eighth of the same in tetrahedra, with contact. They have the size `at_hinges` there."""
    import cadquery as cq

    top, touching = (0, 0, OD / 2 + 2), (0, 0, OD / 2)
    outer, bore = (cq.Solid.makeCylinder(each, WIDTH / 2, (0, 0, 0), X) for each in (OD / 2, OD / 2 - WALL))
    through = [(x, r) for x in (0, WIDTH / 2) for r in np.linspace(OD / 2 - WALL, OD / 2, 5).tolist()]
    hinges = Fine([point for x, r in through for point in ((x, 0, r), (x, r, 0))], at_hinges)
    pieces = [
        Piece.of(
            outer.cut(bore).intersect(cq.Solid.makeBox(WIDTH, OD, OD)), STEEL, 0.75 * WALL, fine=[hinges]
        ),
        Piece.of(
            cq.Solid.makeBox(WIDTH, 5, 2, touching),
            STEEL._replace(yield_strength=1e4, ultimate_strength=1e4),
            6,
        ),
    ]
    plate = Cut(1, [Flat(top, Z)], Load(top, (0, 0, -RING_LOAD / 4)), guided=True)
    touch = Touch(0, 1, Round((0, 0, 0), X, OD), Flat(touching, Z))
    return Solids(pieces, [plate], [touch], halved=True, mirrors=(0, 2))


def solid_tube_in_bending():
    import cadquery as cq

    outer, bore = (cq.Solid.makeCylinder(radius, OD, (0, 0, 0), X) for radius in (OD / 2, OD / 2 - WALL))
    half = outer.cut(bore).intersect(cq.Solid.makeBox(OD, OD, 2 * OD, (0, 0, -OD)))
    cuts = [
        Cut(0, [Flat((0, 0, 0), X)]),
        Cut(0, [Flat((OD, 0, 0), X)], Load((0, 0, 0), moment=(0, PLASTIC_MOMENT / 2, 0))),
    ]
    return Solids([Piece.of(half, STEEL, 8)], cuts, halved=True)


def joints():
    bodies = {
        "tube in bending, bricks": tube_in_bending(),
        "ring, bricks": RingOfBricks(),
        "tube in bending, tetrahedra": solid_tube_in_bending(),
        "ring between plates, tetrahedra": ring_between_plates(),
        "ring between plates, tetrahedra as large as the wall": ring_between_plates(WALL),
    }
    return [Joint(name, "closed form", "theory", body, 1.0, 0.0) for name, body in bodies.items()]
