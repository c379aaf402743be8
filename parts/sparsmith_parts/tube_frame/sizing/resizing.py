"""Where the search starts: each group resized for its present forces, until tubes and joints pass."""

import numpy as np

from sparsmith.extend import Cases
from sparsmith.solvers.frame import Solution
from sparsmith.solvers.frame_matrices import Floats, Integers
from sparsmith_parts.tube_frame.sizing import members
from sparsmith_parts.tube_frame.sizing.layout import Forces, Tubing
from sparsmith_parts.tube_frame.sizing.screening import RESERVE, Problem, Usage

_RESIZINGS = 12
"""Resizing mostly settles in three or four rounds; one that has not by now goes round in a circle."""
_NEARLY_UNSTABLE = 0.9
_FEW_CASES = 8


def unreinforced(problem: Problem, options: Integers) -> Integers | None:
    """The same choice with thicker tubes in place of its sleeves and gussets, if it has any."""
    if not (problem.may_reinforce and problem.watched):
        return None
    problem.may_reinforce = False
    bare = _thickened(problem, options, problem.in_full(options))
    problem.may_reinforce = True
    return bare if (bare != options).any() else None


def start(problem: Problem) -> Integers:
    """Resize until nothing changes; if that goes round in a circle, from then on only upwards."""
    options = np.full(len(problem.weights), len(problem.area) // 4)
    for upwards in (False, True):
        seen: set[bytes] = set()
        while options.tobytes() not in seen and len(seen) < _RESIZINGS:
            seen.add(options.tobytes())
            options = _resized(problem, options, upwards)
    options = problem.tied(options)
    usage = problem.in_full(options)
    if usage.tubes.max() > 1:
        return options
    if usage.frame.max() > 1:
        options = problem.tied(_raised(problem, options))
        usage = problem.in_full(options)
    return _thickened(problem, options, usage)


def _thickened(problem: Problem, options: Integers, usage: Usage) -> Integers:
    """Thicken the walls at joints that no reinforcement mends, so that the search starts from a pass.

    If that does not lead to one, nothing is spent on it.
    """
    trial, walls = options, problem.stock.wall
    for _ in range(_RESIZINGS):
        if usage.stands and usage.joints.max() <= 1:
            return trial
        weak = problem.by_group(np.maximum, usage.joints[0, : len(problem.settled)].max(axis=-1)) > 1
        # No thicker tube may be more slender; where stock has none, any stronger one will do.
        stiff = problem.inertia >= problem.inertia[trial, None]
        thicker = stiff & (walls > walls[trial, None])
        larger = np.where(
            thicker.any(axis=1, keepdims=True), thicker, stiff & (problem.area > problem.area[trial, None])
        )
        before, trial = trial, np.where(weak & larger.any(axis=1), larger.argmax(axis=1), trial)
        trial = np.maximum(trial, _resized(problem, trial, upwards=True)) if not usage.stands else trial
        trial = problem.tied(trial)
        if (trial == before).all():
            break
        usage = problem.in_full(trial)
    return trial if usage.stands and usage.joints.max() <= 1 else options


def _raised(problem: Problem, options: Integers) -> Integers:
    """Where only the frame as a whole fails, no one tube is to blame.

    So bisect for the least stiffness that every group needs, among sizes stiffer than all lighter ones.
    """
    useful = problem.inertia[: problem.inertia.argmax() + 1]
    ladder = np.flatnonzero(useful >= np.maximum.accumulate(useful))
    raised = np.where(problem.inertia[options] < problem.inertia[ladder, None], ladder[:, None], options)
    low, high = -1, len(ladder) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if problem.in_full(raised[middle]).stands else (middle, high)
    return np.asarray(raised[high])


def _resized(problem: Problem, options: Integers, upwards: bool) -> Integers:
    """For each group the lightest size that carries its present forces, or else the strongest."""
    layout, tubing = problem.layout, problem.tubing_of(options)
    # The first rounds start far from the answer, where sway says nothing about the final frame.
    solution, forces = layout.solve(tubing, sway=upwards)
    if upwards and forces.ultimate_sway > _NEARLY_UNSTABLE:
        # An unstable frame's forces are amplified without bound, so a group takes one step at a time.
        stiffer = problem.inertia >= np.minimum(1.5 * problem.inertia[options, None], problem.inertia.max())
        return np.asarray(stiffer.argmax(axis=1))
    governing, usage = _governing(problem, tubing, forces), np.zeros(problem.weights.shape)
    # The heavier stock counts as passing, and is rated only once some of it is chosen.
    for part in np.array_split(np.arange(len(problem.area)), min(3, len(problem.area))):
        ratios = members.tube_usage(layout, problem.stock.pick(part[:, None]), governing)
        usage[:, part] = RESERVE * problem.by_group(np.maximum, ratios.max(axis=-1)).T
        cost = _cost(problem, usage, options * upwards)
        if limit := layout.design.deflection_limit:
            chosen = _stiffened(problem, options, cost, solution, forces, limit)
        else:
            chosen = cost.argmin(axis=1)
        if chosen.max() <= part[-1]:
            break
    return chosen


def _cost(problem: Problem, usage: Floats, least: Integers) -> Floats:
    """The weights, infinite for a size that fails, breaks a tie, or is needlessly below `least`."""
    allowed = usage <= np.maximum(usage.min(axis=1, keepdims=True), 1)
    no_lighter = allowed & (np.arange(len(problem.area)) >= least[:, None])
    allowed = np.where(no_lighter.any(axis=1, keepdims=True), no_lighter, allowed)
    return problem.ties.narrowed(np.where(allowed, problem.weights, np.inf))


def _governing(problem: Problem, tubing: Tubing, forces: Forces) -> Forces:
    """All stock in many cases would be slow, so each tube keeps only the case that governs each mode."""
    if len(forces.cases.names) <= _FEW_CASES:
        return forces
    kept = np.stack([each.argmax(axis=-1) for each in members.mode_usages(problem.layout, tubing, forces)], 1)
    safety, is_limit = problem.layout.factors[kept], problem.layout.is_limit[kept]
    own = Cases([""] * kept.shape[1], safety, is_limit=is_limit)
    return forces.mapped(lambda each: np.take_along_axis(each, kept, axis=-1))._replace(cases=own)


def _stiffened(
    problem: Problem, options: Integers, cost: Floats, solution: Solution, forces: Forces, limit: float
) -> Integers:
    """Spend weight where, by virtual work, it takes most off the largest deflection.

    With the forces frozen, the deflection is a sum over the groups, each a constant over its area plus
    one over its inertia. So at a given price for deflection each group can choose alone, and the lowest
    price that meets the limit is found by bisection, here of its exponent.
    """
    layout = problem.layout
    travel = members.deflections(layout, forces).values * np.asarray(forces.cases.is_limit)
    node, case = divmod(int(travel.argmax()), travel.shape[1])
    # A unit load along the node's travel, scaled up as sway amplifies that travel.
    unit = np.zeros((1, len(layout.nodes), 6))
    unit[0, node, :3] = solution.displacements[case, node, :3]
    unit *= travel[node, case] / max(float((unit**2).sum()), 1e-200)
    (virtual,) = layout.frame.solve(layout.sections(problem.tubing_of(options)), unit).end_forces
    real, metal, lengths = solution.end_forces[case], layout.metal, layout.frame.lengths
    stretch = real[:, 0, 0] * virtual[:, 0, 0] / metal.modulus
    # The integral of two moments that are both linear along the tube.
    bend = np.einsum("mia,ij,mja->m", real[..., 4:], [[2, 1], [1, 2]], virtual[..., 4:]) / 6
    bend = bend / metal.modulus + real[:, 0, 3] * virtual[:, 0, 3] / (2 * metal.shear_modulus)
    of_area, of_inertia = (np.maximum(problem.by_group(np.add, e * lengths), 0) for e in (stretch, bend))
    shares = of_area[:, None] / problem.area + of_inertia[:, None] / problem.inertia
    groups = np.arange(len(options))
    room = limit / RESERVE - travel[node, case] + shares[groups, options].sum()
    low, high = -30.0, 30.0
    for _ in range(30):
        price = (low + high) / 2
        fits = shares[groups, (cost + 10**price * shares).argmin(axis=1)].sum() <= room
        low, high = (low, price) if fits else (price, high)
    return np.asarray((cost + 10**high * shares).argmin(axis=1))
