"""Large deflection of a slender cantilever in three dimensions: Kirchhoff's rod, solved by shooting.

The rod bends about two axes and twists. It neither stretches nor shears. A force of fixed direction acts on a
point that moves with the tip. Once that point's place is known, so is the moment everywhere, and the shape
follows by marching from the root. Newton's method finds the place, for all loads at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

_LOAD_STEPS = 3
_MOST_ITERATIONS = 12
_ON_THE_WAY, _SETTLED, _NUDGE, _LONGEST_STEP = 3e-2, 5e-4, 1e-6, 0.25
"""Shares of the rod's length. The first two are misses; Newton's last step leaves about their squares."""
_CROSS = np.cross(np.eye(3)[:, None], np.eye(3)).transpose(2, 1, 0)
"""This times a vector is the matrix of its cross product."""


def _euler_rodrigues() -> Array:
    """(9, 16): a rotation's matrix is linear in the products of its quaternion's parts, the scalar last."""
    one, table = np.eye(3), np.zeros((3, 3, 4, 4))
    table[..., :3, :3] = 2 * np.einsum("ik,jl->ijkl", one, one) - np.einsum("ij,kl->ijkl", one, one)
    table[..., :3, 3], table[..., 3, 3] = 2 * _CROSS, one
    return table.reshape(9, 16)


_EULER_RODRIGUES = _euler_rodrigues()


@dataclass(frozen=True, eq=False)
class Cantilever:
    """An unloaded rod of n straight segments between n + 1 `points`, held at the first. In mm and N.

    The columns of a segment's `axes` are its tangent and its section's two principal axes. `stiffness` holds
    GJ and the two EI about them. `root_compliance` is the root's rotation per moment, about the first
    segment's axes.
    """

    points: Array
    axes: Array
    stiffness: Array
    root_compliance: ArrayLike = (0.0, 0.0, 0.0)

    @cached_property
    def chords(self) -> Array:
        return np.diff(self.points, axis=0)

    @cached_property
    def lengths(self) -> Array:
        return np.asarray(np.linalg.norm(self.chords, axis=1))

    @cached_property
    def compliances(self) -> Array:
        """The rotation per moment of the root and then of each segment, as matrices in the unloaded axes."""
        principal = np.vstack([self.root_compliance, self.lengths[:, None] / self.stiffness])
        axes = np.concatenate([self.axes[:1], self.axes])
        return np.asarray(axes * principal[:, None] @ axes.transpose(0, 2, 1))

    @cached_property
    def to_middles(self) -> Array:
        """(n, 3, 6): from force and moment at each segment's start to the moment at its middle."""
        turning = np.inner(self.chords / -2, _CROSS)
        return np.concatenate([turning, np.broadcast_to(np.eye(3), turning.shape)], axis=2)


@dataclass(frozen=True, eq=False)
class Deflected:
    """The rod under each load, along the first axis. `turns` rotate each point's section from its unloaded
    attitude. `moments` are about the points, in the fixed axes. `stable` is false where the rod buckles on
    the way to the load, or where no equilibrium was found: the other values then mean nothing."""

    points: Array
    turns: Array
    moments: Array
    load_point: Array
    energy: Array
    stable: NDArray[np.bool_]


def _matrices(vectors: Array) -> Array:
    """(3, 3, n) from rotation vectors (3, n)."""
    angle = np.sqrt(np.vecdot(vectors.T, vectors.T) + 1e-30)
    half = angle / 2
    parts = np.concatenate([vectors * (np.sin(half) / angle), np.cos(half)[None]])
    return np.asarray(_EULER_RODRIGUES.dot((parts[:, None] * parts).reshape(16, -1)).reshape(3, 3, -1))


def rotations(vectors: Array) -> Array:
    """The matrices of rotation vectors in radians."""
    return _matrices(vectors.reshape(-1, 3).T).transpose(2, 0, 1).reshape(*vectors.shape, 3)


def _times(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("ijn,jkn->ikn", first, second))


def _march(rod: Cantilever, force: Array, moment: Array) -> tuple[Array, Array, Array]:
    """Points, turns and strain energy under this force and moment at the root, by the midpoint rule.

    The loads lie along the last axis of every array, which makes numpy's loops long and few. Force and moment
    are the rows of `load`, so that its product with a turn takes them back to the unloaded axes.
    """
    crossing, load = _CROSS @ force, np.stack([force, moment])
    moments, angles = [moment], [rod.compliances[0] @ moment]
    steps, turns = [np.broadcast_to(rod.points[0, :, None], force.shape)], [_matrices(angles[0])]
    for chord, to_middle, compliance in zip(rod.chords, rod.to_middles, rod.compliances[1:], strict=True):
        # A first estimate of the segment's bending gives its attitude half way, which gives the true one.
        estimate = compliance.dot(to_middle.dot(_times(load, turns[-1]).reshape(6, -1)))
        halfway = _times(turns[-1], _matrices(estimate / 2))
        moments.append(to_middle.dot(_times(load, halfway).reshape(6, -1)))
        angles.append(compliance.dot(moments[-1]))
        turns.append(_times(turns[-1], _matrices(angles[-1])))
        steps.append(chord @ halfway)
        load[1] += np.einsum("ijn,jn->in", crossing, steps[-1])
    return np.cumsum(steps, axis=0), np.array(turns), np.einsum("sin,sin->n", moments, angles) / 2


def _linear_shift(rod: Cantilever, force: Array, couple: Array, place: Array) -> Array:
    """How far each load moves its place, by small-deflection theory."""
    levers = place - np.vstack([rod.points[0], rod.points[1:] - rod.chords / 2])[:, None]
    angles = (np.cross(levers, force) + couple) @ rod.compliances
    return np.asarray(np.cross(angles, levers).sum(axis=0))


def deflect(
    rod: Cantilever,
    forces: ArrayLike,
    arms: ArrayLike = (0, 0, 0),
    couples: ArrayLike = (0, 0, 0),
    near: Deflected | None = None,
) -> Deflected:
    """The rod under each of `forces`, with its couple. `arms` run from the unloaded tip to where they act.

    The loads are applied in steps, unless `near` is the answer for nearly the same ones.
    """
    force, arm, couple = np.broadcast_arrays(*(np.atleast_2d(each) * 1.0 for each in (forces, arms, couples)))
    count, length = len(force), float(rod.lengths.sum())
    nudges = np.vstack([np.zeros(3), np.eye(3) * _NUDGE * length])
    each_force, each_arm, each_couple = (np.repeat(each.T, 4, axis=1) for each in (force, arm, couple))
    start = target = before = near.load_point if near else rod.points[-1] + arm
    linear = np.zeros_like(start) if near else _linear_shift(rod, force, couple, start)
    is_stiff = np.linalg.norm(linear, axis=1, keepdims=True) < _LOAD_STEPS * _LONGEST_STEP * length
    stable = near.stable.copy() if near else np.ones(count, bool)
    for step in range(_LOAD_STEPS if near else 1, _LOAD_STEPS + 1):
        share = step / _LOAD_STEPS
        # The path is guessed to be a parabola. Under a soft rod that would overshoot, onto another branch.
        beyond = (target - start - linear * (step - 1) / _LOAD_STEPS) * (step / max(step - 1, 1)) ** 2
        target, before = np.where(is_stiff, start + share * linear + beyond, 2 * target - before), target
        # On the way it is enough to stay on the right branch.
        tolerance = length * (_SETTLED if step == _LOAD_STEPS else _ON_THE_WAY)
        for _ in range(_MOST_ITERATIONS):
            trials = (target[:, None] + nudges).reshape(-1, 3)
            moment = np.einsum("ijk,jn,nk->in", _CROSS, each_force, trials - rod.points[0]) + each_couple
            points, turns, energy = _march(rod, share * each_force, share * moment)
            reached = points[-1] + np.einsum("ijn,jn->in", turns[-1], each_arm)
            misses = (trials - reached.T).reshape(count, 4, 3)
            slope = (misses[:, 1:] - misses[:, :1]).transpose(0, 2, 1) / (_NUDGE * length)
            change = np.linalg.solve(slope, misses[:, 0, :, None])[:, :, 0]
            settled = np.abs(misses[:, 0]).max(axis=1) < tolerance
            size = np.linalg.norm(change, axis=1, keepdims=True) / (_LONGEST_STEP * length)
            change /= np.maximum(size, 1)
            target = target - change
            if (settled | ~stable).all():
                break
        # Unloaded, the slope is the unit matrix. An eigenvalue passes zero at each buckling load.
        roots = np.linalg.eigvals(slope)
        stable &= settled & ~((roots.real <= 0) & (np.abs(roots.imag) < 1e-3)).any(axis=1)

    def at_the_target(values: Array) -> Array:
        """The nudged marches tell what Newton's last step does to the shape, which spares another."""
        fours = values.reshape(*values.shape[:-1], count, 4)
        moved = np.vecdot(fours[..., 1:] - fours[..., :1], change / (_NUDGE * length))
        return np.asarray(np.moveaxis(fours[..., 0] - moved, -1, 0))

    points, turns, energy = map(at_the_target, (points, turns, energy))
    moments = np.cross(target[:, None] - points, force[:, None]) + couple[:, None]
    return Deflected(points, turns, moments, target, energy, stable)
