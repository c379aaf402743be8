"""What a leg of given sizes does: its spring curve, its drop tests, and its shape and forces in each case."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sparsmith.extend import Cases, Index, Term, known, shown
from sparsmith.loads.ground import GroundCase, GroundLoads, decisive
from sparsmith.loads.landing import DropTests, Undercarriage
from sparsmith.solvers.drop import Spring
from sparsmith.solvers.elastica import Array, Deflected, deflect
from sparsmith_parts.spring_leg.sizing.layout import UP, Layout
from sparsmith_parts.spring_leg.sizing.sections import SectionForces

SOURCE = "large-deflection analysis"
_CURVE_POINTS = 41
_CURVE_REACH = 1.6
"""The curve is first taken to this many times the greatest force that is allowed."""


@dataclass(frozen=True)
class _Leaning(GroundCase):
    """A case in the axes of the wheel as it leans, with its moment about the wheel's centre."""

    couple: tuple[float, float, float] = (0.0, 0.0, 0.0)

    def moment(self, lever: float) -> tuple[float, float, float]:
        return self.couple


def wheel_arm(layout: Layout, rig: Undercarriage) -> Array:
    """From the leg's end to the wheel's centre."""
    return -rig.wheel.offset * layout.wheel_axes[:, 1]


def lifted(layout: Layout, rig: Undercarriage, forces: Array) -> Deflected:
    """Under vertical forces at the wheel's centre, which is free to slide."""
    return deflect(layout.cantilever, forces[:, None] * UP, wheel_arm(layout, rig))


def drop_tests(layout: Layout, rig: Undercarriage) -> DropTests | None:
    """None if the leg buckles, or folds up, before it has stopped the aircraft."""
    top, tests = _CURVE_REACH * rig.force_at(layout.leg.max_load_factor), None
    for _ in range(4):
        forces = np.linspace(0, top, _CURVE_POINTS)
        shapes = lifted(layout, rig, forces)
        travel = shapes.load_point[:, 2] - shapes.load_point[0, 2]
        sound = int(np.cumprod(shapes.stable & (np.diff(travel, prepend=-1) > 0)).sum())
        if sound < _CURVE_POINTS / 2:
            top *= (sound + 1) / _CURVE_POINTS
            continue
        tests = rig.test(Spring(travel[:sound], forces[:sound]))
        if not (tests.limit.bottomed or tests.reserve.bottomed):
            return tests
        if sound < _CURVE_POINTS:
            break
        top *= 2.5
    return None


@dataclass(frozen=True, eq=False)
class Response:
    """The leg in every case that can govern.

    Its lever grows with the load, so each limit case is solved twice: as it is, and at ultimate load. The
    forces of the second are divided by the factor of safety again, which the checks put back.
    """

    layout: Layout
    tests: DropTests

    @property
    def ground(self) -> GroundLoads:
        return self.tests.ground

    @cached_property
    def _solved_cases(self) -> tuple[list[GroundCase], Array]:
        cases = decisive(self.ground.cases)
        again = [replace(case, name=f"{case.name}, as deflected at ultimate load") for case in cases]
        again = [case for case in again if not case.ultimate]
        return [*cases, *again], np.array([1.0] * len(cases) + [self.ground.safety] * len(again))

    @property
    def cases(self) -> list[GroundCase]:
        return self._solved_cases[0]

    def factors(self, *, fitting: bool = False) -> Cases:
        factors = self.ground.factors(self.cases, fitting)
        return replace(factors, is_limit=factors.is_limit & (self._solved_cases[1] == 1))

    @cached_property
    def forces(self) -> Array:
        return np.array([case.force for case in self.cases])

    @cached_property
    def _solved(self) -> tuple[Deflected, Array]:
        """A leaning tyre meets the ground under its crown, not under its centre, which adds to the lever."""
        rig, scale = self.tests.rig, self._solved_cases[1][:, None]
        upright = np.array([case.moment(self.ground.lever) for case in self.cases])
        pitch = np.radians([case.pitch for case in self.cases])
        up = np.stack([-np.sin(pitch), np.zeros_like(pitch), np.cos(pitch)], axis=1)
        vertical = up * np.array([case.vertical for case in self.cases])[:, None]
        crown = max(rig.tyre.mean_radius - rig.tyre.width / 2, 0.0)
        rod, arm = self.layout.cantilever, wheel_arm(self.layout, rig)
        shapes, couples = deflect(rod, scale * self.forces, arm, scale * upright), upright
        for _ in range(2):
            axle = shapes.turns[:, -1] @ self.layout.wheel_axes[:, 1]
            down = axle * (axle * up).sum(axis=1, keepdims=True) - up
            couples = upright + np.cross(crown * down / np.linalg.norm(down, axis=1, keepdims=True), vertical)
            shapes = deflect(rod, scale * self.forces, arm, scale * couples, near=shapes)
        return shapes, couples

    @property
    def shapes(self) -> Deflected:
        return self._solved[0]

    @cached_property
    def moments(self) -> Array:
        """About each point of the cantilever, by case, in the aircraft's axes."""
        return np.asarray(self.shapes.moments / self._solved_cases[1][:, None, None])

    @cached_property
    def local(self) -> tuple[Array, Array]:
        """Forces and moments, by component, station and case, in the axes of each deflected section."""
        stations = self.layout.stations
        axes = self.shapes.turns[:, stations.node] @ stations.axes
        return (
            np.einsum("ci,csij->jsc", self.forces, axes),
            np.einsum("csi,csij->jsc", self.moments[:, stations.node], axes),
        )

    def section_forces(self, at: Sequence[int] | None = None) -> SectionForces:
        """At every station, or else the greatest of each kind among the stations `at`."""
        stations = self.layout.stations
        force, moment = (each if at is None else each[:, at].max(axis=1) for each in map(np.abs, self.local))

        def term(symbol: str, values: Array, unit: str, title: str) -> Term:
            def worded(index: Index) -> str:
                station = index.axes[-2] if at is None else at[0]
                place = f"{shown(stations.along[station]):.0f} along the leg"
                return f"{title} in the {stations.names[station]}, {place}"

            return known(symbol, values, unit, worded, SOURCE)

        return SectionForces(
            term("N", force[0], "N", "Direct force"),
            term("V", np.hypot(force[1], force[2]), "N", "Shear force"),
            term("T", moment[0], "N·mm", "Torque"),
            term("M_f", moment[1], "N·mm", "Flatwise moment"),
            term("M_e", moment[2], "N·mm", "Edgewise moment"),
        )

    @cached_property
    def on_the_axle(self) -> GroundLoads:
        """The ground's cases, and the same as the leaning wheel feels them."""
        wheel = self.shapes.turns[:, -1] @ self.layout.wheel_axes
        forces, couples = (np.einsum("ci,cij->cj", each, wheel) for each in (self.forces, self._solved[1]))
        leaning = [
            _Leaning(
                f"{case.name}, wheel leaning",
                case.paragraph,
                vertical=up,
                drag=aft,
                inboard=inboard,
                at_tread=case.at_tread,
                ultimate=case.ultimate,
                couple=tuple(couple),
            )
            for case, (aft, inboard, up), couple in zip(
                self.cases, forces.tolist(), couples.tolist(), strict=True
            )
        ]
        return replace(self.ground, cases=[*self.ground.cases, *leaning])


@dataclass(frozen=True)
class Stance:
    """The wheel under a vertical force. Camber is positive with the top outboard, toe with the front inboard,
    and scrub outboard: that of the wheel's centre, and of the tyre's lowest point."""

    force: float
    travel: float
    camber: float
    toe: float
    scrub: float
    tread_scrub: float


def stances(layout: Layout, rig: Undercarriage, forces: Sequence[float]) -> list[Stance]:
    shapes = lifted(layout, rig, np.array([0.0, *forces]))
    axle = shapes.turns[:, -1] @ layout.wheel_axes[:, 1]
    moved = shapes.load_point - shapes.load_point[0]
    camber, toe = np.degrees(np.arcsin(axle[:, 2])), np.degrees(np.arctan2(axle[:, 0], axle[:, 1]))
    tread = -moved[:, 1] - (rig.tyre.mean_radius - rig.tyre.width / 2) * (axle[:, 2] - axle[0, 2])
    rows = np.stack([[0.0, *forces], moved[:, 2], camber, toe, -moved[:, 1], tread], axis=1)
    return [Stance(*row) for row in rows[1:].tolist()]
