"""Tubes welded at a node, with beads, a sleeve, gussets and a cap. The node is the origin."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sparsmith.solid_fe.mesh import Floats, Material, Vector

NEGLIGIBLE = 0.005
"""Of the greatest load."""


class Stub(NamedTuple):
    """A tube that leaves the node. `force` and `moment` are what it puts on the node at limit load.

    A brace's axis may pass beside the node, through `origin`, which lies square to it. Its loads act there.
    """

    heading: Vector
    od: float
    wall: float
    length: float
    parent: Material
    welded: Material
    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)
    origin: Vector = (0.0, 0.0, 0.0)


class Sleeve(NamedTuple):
    """`lengths` are along the first tube, and the other way. It is welded to the chord at both ends."""

    wall: float
    lengths: tuple[float, float]
    material: Material


class Gusset(NamedTuple):
    """A triangle in the crotch of two tubes, by their numbers, with its corner clipped."""

    first: int
    second: int
    leg: float
    clip: float
    thickness: float
    material: Material


class Cap(NamedTuple):
    thickness: float
    material: Material


class Diaphragm(NamedTuple):
    """A plate with a hole across the first tube, which makes that the rim of a cup about the z axis.

    The tubes' loads go out through the plate, up to the diameter `loaded`. `lengths` run to the rim's ends,
    first along z and then the other way. Each of its `tongues` has an angle from x in degrees, the z of its
    tip, and a width that tapers to half.
    """

    thickness: float
    hole: float
    loaded: float
    lengths: tuple[float, float]
    material: Material
    tongues: Sequence[tuple[float, float, float]] = ()


@dataclass(frozen=True)
class WeldedTubes:
    """`stubs` are in the order of fitting. The first is mitred to the second, or else runs `overhang` on.

    `bead` is the leg of each fillet, in walls of the tube that ends there. `layers` are through a wall.
    """

    stubs: Sequence[Stub]
    paired: bool
    overhang: float = 0.0
    sleeve: Sleeve | None = None
    gussets: Sequence[Gusset] = ()
    cap: Cap | None = None
    diaphragm: Diaphragm | None = None
    bead: float = 1.5
    layers: int = 1

    @property
    def unbalanced(self) -> Floats | None:
        """The force and moment of a load or support at the node itself, if there is one."""
        loads = np.array([(s.force, np.cross(s.origin, s.force) + s.moment) for s in self.stubs])
        sizes = loads / [[1], [self.stubs[0].od]]
        return (
            -loads.sum(axis=0) if np.abs(sizes.sum(axis=0)).max() > NEGLIGIBLE * np.abs(sizes).max() else None
        )
