"""Tubes welded at a node as a body for solid FE: half of it where that will do, and a mesh that holds."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from sparsmith.solid_fe.mesh import Floats, Mesh, RunError, vector
from sparsmith.solid_fe.tube_mesher import Mesher, square_to, unit
from sparsmith.solid_fe.tube_parts import NEGLIGIBLE, WeldedTubes

_AROUND = 10
"""Bricks round a tube in the coarsest mesh."""
_TRIALS = ((1, 0), (0.85, 0), (0.7, 0), (1, 1), (0.85, 1), (0.5, 1), (1, 2), (0.7, 2), (0.5, 2), (0, 2))
"""In turn, until one meshes: the share of each bead's leg, and the bricks that a tube may lose."""


@dataclass(frozen=True)
class TubeCluster(WeldedTubes):
    """As the body of a joint."""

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
        if np.abs(headings @ y).max() > 1e-5 or lost > NEGLIGIBLE * np.abs([forces, moments]).max():
            return None
        return np.array([x, y, np.cross(x, y)])
