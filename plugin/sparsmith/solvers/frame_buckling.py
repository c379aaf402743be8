"""Flexural buckling of a whole frame, under the axial forces of a linear solution.

`buckling_factor` uses the stability functions, which are what subdividing each member converges to.
`subdivided_buckling_factor` is the usual eigenvalue analysis, as a second route. Twisting and
lateral-torsional buckling of open sections are not covered.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from sparsmith.solvers.frame import C_BENDS, DRIFTS, S_BENDS, Frame, Sections
from sparsmith.solvers.frame_matrices import Floats, Integers
from sparsmith.strength.columns import TANGENT_RATIO

# PL²/EI at which a member buckles between nodes that stand still, with no, one and both ends released.
_OWN_BUCKLING = np.array([4 * math.pi**2, 4.493409457909064**2, math.pi**2])
_PRECISION = 1e-8


def _flexibility(square: Floats) -> Floats:
    """(1 - h cot h) / h² from h², which is negative in tension."""
    root = np.sqrt(np.maximum(np.abs(square), 1e-4))
    closed = np.where(square > 0, 1 - root / np.tan(root), root / np.tanh(root) - 1) / root**2
    return np.where(np.abs(square) < 1e-4, 1 / 3 + square / 45, closed)


def _is_stable(frame: Frame, elastic: Floats, axial: Floats, squash: ArrayLike | None) -> bool:
    bending = elastic[:, C_BENDS]
    if squash is not None:
        bending = bending * TANGENT_RATIO(r=-axial / np.asarray(squash))[:, None]
    releases = frame.released[:, :, 1:].sum(axis=1)
    thrust = (-axial * frame.lengths)[:, None]
    if (thrust >= _OWN_BUCKLING[releases] * bending).any():
        return False
    square = np.where(releases == 0, 0.25, 1) * thrust / bending
    flexibility = _flexibility(square)
    stiffness = elastic.copy()
    stiffness[:, S_BENDS] = bending / flexibility
    stiffness[:, C_BENDS] = bending * (1 - square * flexibility) * (releases == 0) + bending * (releases > 0)
    stiffness[:, DRIFTS] = (axial / frame.lengths)[:, None]
    return frame.compatibility.is_positive_definite(frame.by_row(stiffness))


def is_stable(frame: Frame, sections: Sections, axial: Floats, squash: ArrayLike | None = None) -> bool:
    """Whether the frame stands under `axial`, of one case or of each of several; see `buckling_factor`."""
    elastic = frame.stiffnesses(sections)

    def stands(cases: Floats) -> bool:
        # More thrust in a member never steadies a frame, so their envelope answers for all of the cases.
        if _is_stable(frame, elastic, cases.min(axis=0), squash):
            return True
        return len(cases) > 1 and all(map(stands, np.array_split(cases, 2)))

    return stands(np.atleast_2d(axial))


def buckling_factor(
    frame: Frame, sections: Sections, axial: Floats, squash: ArrayLike | None = None
) -> tuple[float, int]:
    """The lowest factor on `axial` (cases, members) at which the frame buckles, and the case that has it.

    It is infinite if nothing is in compression. With `squash`, each member's area times its yield strength,
    highly stressed members soften as on the Johnson parabola; without it the frame stays elastic.
    """
    elastic = frame.stiffnesses(sections)
    own = _OWN_BUCKLING[frame.released[:, :, 1:].sum(axis=1)] * elastic[:, C_BENDS]
    # Round-off leaves traces of compression in members that carry none.
    thrust = np.where(-axial > 1e-9 * np.abs(axial).max(axis=1, keepdims=True), -axial, 0)
    nearness = (thrust * frame.lengths / own.min(axis=1)).max(axis=1)
    if nearness.max() < 1e-100:
        return math.inf, 0
    lowest, governing = float(1 / nearness.max()), int(nearness.argmax())
    for case in np.argsort(-nearness, kind="stable"):
        if not nearness[case] or _is_stable(frame, elastic, lowest * (1 - _PRECISION) * axial[case], squash):
            continue
        stands, falls = 0.0, lowest
        while falls - stands > _PRECISION * falls and falls > 1e-30:
            middle = (stands + falls) / 2
            if _is_stable(frame, elastic, middle * axial[case], squash):
                stands = middle
            else:
                falls = middle
        lowest, governing = stands, int(case)
    return lowest, governing


def sway_ratios(frame: Frame, sections: Sections, axial: Floats) -> Floats:
    """For each case, the load over that at which the nodes would sway, members bowing between them apart.

    It is near zero in a triangulated frame. 1 / (1 - ratio) amplifies the bending of a frame that sways.
    """
    elastic = frame.stiffnesses(sections)
    # A member that is joined at an end bows as it drifts: 12/π² makes a flagpole and a portal leg exact.
    bowing = np.where(frame.released[:, :, 1:].all(axis=(1, 2)), 1, 12 / math.pi**2)
    softening = np.zeros((*axial.shape, elastic.shape[-1]))
    softening[..., DRIFTS] = (-axial * np.where(axial < 0, bowing, 1) / frame.lengths)[..., None]
    return frame.compatibility.largest_ratios(frame.by_row(elastic), frame.by_row(softening, spring=0))


def pieces_needed(frame: Frame, sections: Sections, axial: Floats) -> Integers:
    """For each member under `axial`, a cubic element to each quarter of a wave, and four at most."""
    stiffness = frame.stiffnesses(sections)[:, C_BENDS].min(axis=1)
    quarters = np.sqrt(np.abs(axial) * frame.lengths / stiffness) / (math.pi / 2)
    # A strut that buckles by itself lies exactly on a limit, and gets the greater number.
    return np.asarray(np.minimum(1.01 * quarters + 1, 4), dtype=np.intp)


def subdivided_buckling_factor(
    frame: Frame, sections: Sections, axial: Floats, pieces: int | Integers = 4
) -> float:
    """The elastic factor for one case's `axial` forces, with each member cut into cubic elements.

    `pieces` is one number, or one for each member. It errs high: by 0.8 % with four to a whole wave.
    """
    counts = np.broadcast_to(pieces, len(frame.members))
    owners = np.repeat(np.arange(len(counts)), counts)
    places = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
    is_outer = np.column_stack([places == 0, places == counts[owners] - 1])
    start, end = frame.ends[owners].swapaxes(0, 1)
    inner = (start + (end - start) * (places / counts[owners])[:, None])[places > 0]
    numbers = len(frame.points) + (np.cumsum(places > 0) - 1)[:, None] + [0, 1]
    released = frame.released[owners] & is_outer[..., None]
    released[..., 0] = frame.released[owners, :, 0].any(axis=1, keepdims=True)
    fine = Frame(
        np.vstack([frame.points, inner]),
        np.where(is_outer, frame.members[owners], numbers),
        np.vstack([frame.held, np.zeros((len(inner), 6), bool)]),
        released=released,
        up=frame.axes[owners, 2],
        offsets=frame.offsets[owners] * is_outer[..., None],
        dense_up_to=600,
    )
    elastic = fine.stiffnesses(Sections(*(np.broadcast_to(each, len(counts))[owners] for each in sections)))
    thrust, lengths = -axial[owners, None], fine.lengths[:, None]
    softening = np.zeros_like(elastic)
    softening[:, S_BENDS] = thrust * lengths / np.where(fine.released[:, :, 1:].any(axis=1), 5, 20)
    softening[:, C_BENDS] = thrust * lengths / 12
    softening[:, DRIFTS] = thrust / lengths
    (ratio,) = fine.compatibility.largest_ratios(fine.by_row(elastic), fine.by_row(softening[None], spring=0))
    return float(1 / ratio) if ratio > 0 else math.inf
