"""A mount on more supports than statics needs is strained by any support that is not quite in its place.

One support at a time is moved either way, in the direction in which the frame is stiffest there. What that
locks in is added to every case, and takes the case's factors.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from sparsmith.extend import Cases, Check, Index, Mode, governing, shown, worst_checks
from sparsmith.solvers.frame import Frame, Sections, Solution
from sparsmith_parts.engine_mount.sizing.geometry import Array
from sparsmith_parts.engine_mount.sizing.offsets import Levers, held_at_feet
from sparsmith_parts.tube_frame import Forces, Joints, Layout, SizedFrame, tube_modes

SUFFIX = ", with misfit"
_RIGID = 1e6
"""The stiffness of a support, over that of the stiffest tube."""


@dataclass(frozen=True)
class Misfit:
    """`frame` and `cases` hold the `plain` number of cases as they are, and then each with every misfit.

    `as_built` has the plain cases, but the joints of `frame`. `locked_in` is the force in N that its own
    misfit puts on each support. `checks` has the worst of each tube, and `reserves` the factor that a tube
    which fails it must keep in hand.
    """

    frame: SizedFrame
    as_built: SizedFrame
    cases: Cases
    plain: int
    locked_in: Mapping[str, float]
    checks: Sequence[Check] = ()
    reserves: Mapping[str, float] = field(default_factory=dict)

    @property
    def joint_usage(self) -> float:
        return joint_usage(self.frame)

    def checks_of(self, modes: Iterable[Mode]) -> list[Check]:
        """Every mode's check without misfit, and each item's worst with it."""
        strained = np.arange(len(self.cases.names)) >= self.plain
        plain, worst = [], dict[str, Mode]()
        for mode in modes:
            if len(mode.cases) <= self.plain:
                plain.append(mode)
                continue
            plain.append(replace(mode, where=mode.where & ~strained))
            own = replace(mode, name=mode.name + SUFFIX, where=mode.where & strained)
            worst[mode.item] = max(worst.get(mode.item, own), own, key=lambda each: each.usage.max())
        return list(governing(worst_checks([*plain, *worst.values()])))


@dataclass(frozen=True)
class _Reinforced(SizedFrame):
    """A frame whose joints are reinforced and checked for the forces of another."""

    strained: SizedFrame

    @cached_property
    def joints(self) -> list[Joints]:
        return self.strained.joints


def with_misfit(tubes: SizedFrame, cases: Cases, misfit: float, levers: Levers) -> Misfit:
    """For a `misfit` in mm. `cases` are those of `tubes`, with the factors of a fitting."""
    layout, plain = tubes.layout, len(cases.names)
    # A fitting's loads must stay in balance, so all of them grow with sway as the tubes' moments do.
    cases = replace(cases, fitting=cases.fitting * tubes.amplification)
    supports = [node for node in layout.design.supports if layout.frame.held[layout.numbers[node], :3].all()]
    if not (misfit and supports):
        # The moments at bushings have changed since the tubes were chosen, so even then one may fall short.
        short = {
            name: 1.0
            for name, (check, _) in zip(layout.tubes, _in_tubes(tubes, 0), strict=True)
            if not check.passed
        }
        return Misfit(
            tubes, tubes, cases, plain, dict.fromkeys(supports, 0.0), reserves=short if levers else {}
        )
    numbers = [layout.numbers[node] for node in supports]
    locked = _moved(tubes, numbers, misfit)
    if levers:
        locked, _ = held_at_feet(layout, tubes.sections, locked, levers)
    forces = np.linalg.norm(locked.reactions[range(len(numbers)), numbers, :3], axis=1)

    def added(loaded: Array, alone: Array) -> Array:
        patterns = np.concatenate([np.zeros_like(alone[:1]), alone, -alone])
        return np.asarray(patterns[:, None] + loaded).reshape(-1, *loaded.shape[1:])

    solution = Solution(
        added(tubes.solution.displacements, locked.displacements),
        added(tubes.solution.reactions, locked.reactions),
        added(tubes.solution.end_forces, locked.end_forces),
    )
    labels = ["", *(f"; {node} out by {shown(sign * misfit):+g}" for sign in (1, -1) for node in supports)]
    repeated = [replace(case, name=case.name + label) for label in labels for case in layout.load_cases]
    strained = Layout(layout.as_given, repeated, fitted=layout.fitted, offsets=layout.offsets)
    ends = solution.end_forces.swapaxes(0, 1)
    in_tubes = Forces(
        axial=ends[..., 0, 0],
        shear=np.linalg.norm(ends[..., 0, 1:3], axis=-1),
        torque=np.abs(ends[..., 0, 3]),
        moment=np.linalg.norm(ends[..., 4:], axis=-1).max(axis=-1),
        sway=np.tile(tubes.forces.sway, len(labels)),
        cases=strained.cases,
    )
    if lean := tubes.forces.lean:
        in_tubes = in_tubes.leaning(lean.repeated(in_tubes.axial))
    frame = SizedFrame(strained, tubes.selection, solution, in_tubes)
    worst = list(_in_tubes(frame, plain))
    return Misfit(
        frame=frame,
        as_built=_Reinforced(layout, tubes.selection, tubes.solution, tubes.forces, frame),
        cases=replace(strained.cases, fitting=cases.fitting),
        plain=plain,
        locked_in=dict(zip(supports, forces.tolist(), strict=True)),
        checks=governing(check for check, _ in worst),
        reserves={
            tube: ratio for tube, (check, ratio) in zip(layout.tubes, worst, strict=True) if not check.passed
        },
    )


def joint_usage(frame: SizedFrame) -> float:
    """Of the worst joint of tubes on one another."""
    return max((float(joints.usage.max()) for joints in frame.joints), default=0.0)


def _moved(tubes: SizedFrame, supports: Sequence[int], misfit: float) -> Solution:
    """A case for each support, which is moved alone.

    The solver takes no movements, so each support becomes three stiff bars to the ground, and is loaded.
    """
    frame, count, bars = tubes.layout.frame, len(supports), 3 * len(supports)
    nodes, members, length = len(frame.points), len(frame.members), float(frame.lengths.mean())
    held = np.r_[frame.held, np.ones((bars, 6), bool)]
    held[supports, :3] = False
    propped = Frame(
        np.r_[frame.points, (frame.points[supports, None] + length * np.eye(3)).reshape(-1, 3)],
        np.r_[frame.members, np.c_[np.repeat(supports, 3), nodes + np.arange(bars)]],
        held,
        released=np.r_[frame.released, np.ones((bars, 2, 3), bool)],
        offsets=np.r_[frame.offsets, np.zeros((bars, 2, 3))],
    )
    own = Sections(*np.broadcast_arrays(*tubes.sections))
    sections = Sections(*(np.pad(each, (0, bars), "maximum") for each in own))
    area, modulus = np.array(sections.area), np.asarray(sections.modulus)
    area[members:] *= _RIGID
    loads = np.zeros((count, 3, nodes + bars, 6))
    loads[range(count), :, supports, :3] = misfit * modulus[-1] * area[-1] / length * np.eye(3)
    solved = propped.solve(sections._replace(area=area), loads.reshape(bars, -1, 6))

    # A bar's force is nearly all of its load, so the reactions are taken from the tubes.
    end_forces = solved.end_forces[:, :members]
    on_tubes = (end_forces * [[-1.0], [1.0]]).reshape(bars, members, 4, 3) @ frame.axes
    reactions = np.zeros((bars, nodes, 6))
    np.add.at(reactions.swapaxes(0, 1), frame.members, np.moveaxis(on_tubes.reshape(end_forces.shape), 0, 2))
    stiffness = reactions.reshape(count, 3, nodes, 6)[range(count), :, supports, :3]
    stiffest = np.linalg.eigh(stiffness)[1][..., -1]
    stiffest *= np.sign(stiffest[range(count), np.abs(stiffest).argmax(axis=1)])[:, None]
    return Solution(
        *(
            np.einsum("sa,sa...->s...", stiffest, each.reshape(count, 3, *each.shape[1:]))
            for each in (solved.displacements[:, :nodes], reactions * frame.held, end_forces)
        )
    )


def _in_tubes(frame: SizedFrame, plain: int) -> Iterator[tuple[Check, float]]:
    """Each tube's worst check with misfit, and its usage over the worst without."""
    modes = [
        mode for mode in tube_modes(frame.layout, frame.tubing, frame.forces) if mode.name != "slenderness"
    ]
    usages = np.array([mode.usage for mode in modes])
    for number, name in enumerate(frame.layout.wholes):
        without, strained = usages[:, number, :plain], usages[:, number, plain:]
        worst, case = map(int, np.unravel_index(strained.argmax(), strained.shape))
        mode = replace(modes[worst], item=name, name=modes[worst].name + SUFFIX)
        ratio = float(np.clip(strained.max() / without.max(initial=1e-9 if plain else np.inf), 1, 1e3))
        yield mode.check(Index((number, plain + case))), ratio
