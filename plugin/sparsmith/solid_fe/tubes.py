"""Tubes welded at a node, with beads, a sleeve, gussets and a cap. The node is the origin."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from sparsmith.solid_fe.mesh import Floats, Material, Mesh, RunError, Vector, vector
from sparsmith.solid_fe.tube_mesher import Mesher, square_to, unit

_AROUND = 10
"""Bricks round a tube in the coarsest mesh."""
_TRIALS = ((1, 0), (0.85, 0), (0.7, 0), (1, 1), (0.85, 1), (0.5, 1), (1, 2), (0.7, 2), (0.5, 2), (0, 2))
"""In turn, until one meshes: the share of each bead's leg, and the bricks that a tube may lose."""
_NEGLIGIBLE = 0.005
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
class TubeCluster:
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
    needs_mesher: ClassVar[bool] = False

    def mesh(self, fineness: float) -> Mesh:
        """A bead's bricks can fold where it steps from wall to wall. Every remedy weakens the joint."""
        around = 2 * round(_AROUND * fineness / 2)
        for share, lost in _TRIALS:
            with suppress(RunError):
                return replace(self, bead=share * self.bead)._meshed(around, lost)
        return replace(self, bead=self.bead / 2)._meshed(around - 2, lost=2)

    def _meshed(self, around: int, lost: int) -> Mesh:
        axes = self._mirror()
        if axes is None:
            return Mesher(self, around, lost, halved=False).mesh()
        turned = [
            stub._replace(
                heading=vector(axes @ stub.heading * [1, 0, 1]),
                force=vector(axes @ stub.force * [0.5, 0, 0.5]),
                moment=vector(axes @ stub.moment * [0, 0.5, 0]),
            )
            for stub in self.stubs
        ]
        return Mesher(replace(self, stubs=turned), around, lost, halved=True).mesh()

    @property
    def unbalanced(self) -> Floats | None:
        """The force and moment of a load or support at the node itself, if there is one."""
        loads = np.array([(s.force, np.cross(s.origin, s.force) + s.moment) for s in self.stubs])
        sizes = loads / [[1], [self.stubs[0].od]]
        return (
            -loads.sum(axis=0)
            if np.abs(sizes.sum(axis=0)).max() > _NEGLIGIBLE * np.abs(sizes).max()
            else None
        )

    def _mirror(self) -> Floats | None:
        """Axes whose y is square to a plane of symmetry, if half the joint will do. A gusset may buckle."""
        if self.gussets or self.diaphragm or self.unbalanced is not None:
            return None
        headings, forces, moments = np.array([(s.heading, s.force, s.moment) for s in self.stubs]).swapaxes(
            0, 1
        )
        x, moments = unit(headings[0]), moments / self.stubs[0].od
        # The plane is that of the tubes, or of the bending where they are all in line.
        others = np.cross(
            x, np.vstack([headings, 1e-3 * np.cross(x, moments) / (np.abs(moments).max() or 1)])
        )
        y = square_to(x, np.cross(others[np.linalg.norm(others, axis=1).argmax()], x))
        lost = np.abs(np.c_[forces @ y, np.cross(moments, y)]).max()
        if np.abs(headings @ y).max() > 1e-5 or lost > _NEGLIGIBLE * np.abs([forces, moments]).max():
            return None
        return np.array([x, y, np.cross(x, y)])
