"""The loads in a frame that is not quite true: each strut leans, whichever way is worst for each tube.

They matter where the struts are steadied by bending, or by a slender brace. That then gives way well below
the frame's buckling load.
"""

from typing import NamedTuple

import numpy as np

from sparsmith.solvers.frame import Frame, Sections
from sparsmith.solvers.frame_matrices import Floats

LEAN = 1 / 400
NOTABLE_SWAY = 0.02
"""Below this ratio at ultimate load, sway adds under 2 % to the moments, and a lean is held with ease."""
_AT_ONCE = 64


class Lean(NamedTuple):
    """What it adds, in either sense. The `moments` at both ends, with torque, are (..., tubes, 2, cases)."""

    axial: Floats
    moments: Floats

    def repeated(self, times: int) -> "Lean":
        """For a list of cases that holds these so many times over."""
        return Lean(np.tile(self.axial, times), np.tile(self.moments, times))


def lean_of(frame: Frame, sections: Sections, thrust: Floats) -> Lean:
    """To first order. `thrust` is (..., cases, tubes), and a lean is a pair of forces across its strut."""
    count = len(frame.members)
    axial, moments = np.zeros(thrust.shape), np.zeros((*thrust.shape[:-1], 2 * count))
    struts = np.flatnonzero(thrust.reshape(-1, count).any(axis=0))
    for start in range(0, len(struts), _AT_ONCE):
        some = struts[start : start + _AT_ONCE]
        pairs = np.zeros((len(some), 2, len(frame.points), 6))
        for nodes, sign in zip(frame.members[some].T, (-1, 1), strict=True):
            pairs[np.arange(len(some)), :, nodes, :3] = sign * frame.axes[some, 1:]
        caused = frame.solve(sections, pairs.reshape(-1, *pairs.shape[2:])).end_forces
        caused = caused.reshape(*caused.shape[:-4], len(some), 2, 2 * count, 6)
        one, other = caused[..., 0, :, :], caused[..., 1, :, :]
        # The most that any mix of the two directions gives.
        first, second, both = (
            np.einsum("...i,...i", a[..., 3:], b[..., 3:])
            for a, b in ((one, one), (other, other), (one, other))
        )
        across = LEAN * thrust[..., some]
        moments += across @ np.sqrt((first + second) / 2 + np.hypot((first - second) / 2, both))
        axial += across @ np.hypot(one[..., ::2, 0], other[..., ::2, 0])
    return Lean(axial.swapaxes(-1, -2), np.moveaxis(moments.reshape(*thrust.shape, 2), -3, -1))
