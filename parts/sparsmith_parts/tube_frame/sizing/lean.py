"""The loads in a frame that is not quite true: each strut leans, whichever way is worst for each tube.

They matter where the struts are steadied by bending, or by a slender brace. That then gives way well below
the frame's buckling load.
"""

from typing import NamedTuple

import numpy as np

from sparsmith.solvers.frame import Frame, Sections, Solution
from sparsmith.solvers.frame_matrices import Flags, Floats

LEAN = 1 / 400
NOTABLE_SWAY = 0.02
"""Below this ratio at ultimate load, sway adds under 2 % to the moments, and a lean bends next to nothing."""
_NOTABLE_PUSH = 0.1
"""The share of a tube's Euler load from which the lean of the struts at its ends counts without sway."""
_AT_ONCE = 64


class Lean(NamedTuple):
    """To the `upright` axial forces it adds `axial`, in either sense. Both are (..., tubes, cases).

    The `moments` at both ends, with torque, are (..., tubes, 2, cases), and are not yet amplified by sway.
    """

    upright: Floats
    axial: Floats
    moments: Floats

    def repeated(self, upright: Floats) -> "Lean":
        """For other forces, whose cases are these several times over."""
        times = upright.shape[-1] // self.axial.shape[-1]
        return Lean(upright, np.tile(self.axial, times), np.tile(self.moments, times))


def _may_buckle_a_brace(frame: Frame, sections: Sections, thrust: Floats) -> Flags:
    """(..., cases). A brace can be stiff enough to leave no sway, and yet too slender to take a push."""
    meeting = (frame.members[:, None, :, None] == frame.members[:, None]).any(axis=(2, 3))
    euler = np.pi**2 * np.asarray(sections.modulus) * sections.inertia_y / frame.lengths**2
    return np.asarray((LEAN * thrust @ meeting > _NOTABLE_PUSH * euler[..., None, :]).any(axis=-1))


def _by_drift(frame: Frame, sections: Sections, solution: Solution) -> Floats:
    """(..., cases, tubes): the axial forces that come of each tube's own force, as the loads tilt it."""
    moved = solution.displacements[..., :3]
    tilt = (moved[..., frame.members[:, 1], :] - moved[..., frame.members[:, 0], :]) / frame.lengths[:, None]
    across = tilt - (tilt * frame.axes[:, 0]).sum(axis=-1, keepdims=True) * frame.axes[:, 0]
    ends = np.eye(len(frame.points))[frame.members]
    loads = np.zeros(solution.displacements.shape)
    loads[..., :3] = (ends[:, 0] - ends[:, 1]).T @ (solution.axial[..., None] * across)
    return np.abs(frame.solve(sections, loads).axial)


def _by_lean(frame: Frame, sections: Sections, thrust: Floats) -> tuple[Floats, Floats]:
    """Axial forces like `thrust`, and the moments at both ends. A lean is a pair of forces across a strut."""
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
    return axial, moments.reshape(*thrust.shape, 2)


def lean_of(
    frame: Frame, sections: Sections, solution: Solution, factors: Floats, sway: Floats
) -> Lean | None:
    """Nothing, if it counts in no case. `factors` lead to ultimate load, and `sway` is the ratio there."""
    thrust = np.maximum(-solution.axial, 0)
    counts = (sway > NOTABLE_SWAY) | _may_buckle_a_brace(frame, sections, thrust * factors[:, None])
    if not counts.any():
        return None
    axial, moments = _by_lean(frame, sections, thrust * counts[..., None])
    axial += _by_drift(frame, sections, solution) * (counts * factors)[..., None]
    axial /= np.maximum(1 - sway, 0.01)[..., None]
    return Lean(solution.axial.swapaxes(-1, -2), axial.swapaxes(-1, -2), np.moveaxis(moments, -3, -1))
