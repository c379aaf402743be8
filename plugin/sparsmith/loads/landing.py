"""The drop tests that the rules ask of one leg, and the ground loads that follow from them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from sparsmith.catalog.ground_rules import GroundRule, RuleValues, find_ground_rule
from sparsmith.catalog.tyres import Tyre, dynamic_rating
from sparsmith.checks import Verification
from sparsmith.design.units import GRAVITY
from sparsmith.errors import DesignError
from sparsmith.formula import Step, calc, given
from sparsmith.loads.aircraft import Aircraft, Wheel
from sparsmith.loads.ground import (
    RESERVE,
    GroundCase,
    GroundLoads,
    Landing,
    Position,
    at_least_the_rule,
    descent,
    loads_of,
    main_reactions,
    nose_loadings,
    nose_reaction,
    on_three_wheels,
)
from sparsmith.loads.spin_up import spin_up, spin_up_doubts, wheel_mass
from sparsmith.open_points import OpenPoint
from sparsmith.sizing.modes import Mode
from sparsmith.solvers.drop import History, Spring, simulate_drop

_DROP_FORWARD, _BRAKING_FORWARD = 0.33, 0.31
"""The forward g that load a nose leg in its drop test (FAR 23.725), and its tyre (23.733)."""
_SIMULATED = "simulated drop"


@dataclass(frozen=True, eq=False)
class DropTest:
    """`mass` in kg falls through `height` in mm. It stands for `weight` in N, less `lift` of it."""

    height: float
    mass: float
    weight: float
    lift: float
    unsprung: float
    spring: Spring
    history: History

    @property
    def peak_force(self) -> float:
        """On the ground."""
        return float(self.history.ground_force.max())

    @property
    def travel(self) -> float:
        """Of leg and tyre together."""
        return float((self.history.stroke + self.history.deflection).max())

    @property
    def stroke(self) -> float:
        """The leg's own travel, measured vertically."""
        return min(float(self.history.stroke.max()), self.spring.stroke)

    @property
    def tyre_deflection(self) -> float:
        return float(self.history.deflection.max())

    @property
    def load_factor(self) -> float:
        return self.peak_force / self.weight + self.lift

    @property
    def bottomed(self) -> bool:
        """Whether the leg reaches its stop."""
        return self.stroke >= self.spring.stroke

    @property
    def stroke_needed(self) -> float:
        """The stroke; if the leg bottoms, with what would take up the rest at the force it had then."""
        if not self.bottomed:
            return self.stroke
        history = self.history
        before = int(np.argmax(history.stroke >= self.spring.stroke)) - 1
        return self.stroke + float(500 * self.mass * history.speed[before] ** 2 / history.leg_force[before])

    @property
    def efficiency(self) -> float:
        """The leg's work, over its peak force times its stroke."""
        work = float(np.trapezoid(self.history.leg_force, self.history.stroke))
        return work / (float(self.history.leg_force.max()) * self.stroke) if self.stroke else 0.0

    @property
    def values(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("height", "mass", "peak_force", "travel", "load_factor")}

    def verify(self, name: str, tyre: Tyre) -> Verification:
        """The height lost, against the areas under the curves of leg and tyre. Time enters neither."""
        history, unsprung = self.history, self.unsprung if self.spring.damping else 0.0
        stroke, deflection = history.stroke[-1], history.deflection[-1]
        lost = GRAVITY * (self.mass * (self.height + stroke + deflection) - unsprung * stroke)
        squashed = np.linspace(0, deflection, 200)
        work = np.trapezoid(history.leg_force, history.stroke)
        work += np.trapezoid(np.interp(squashed, *tyre.curve), squashed)
        work += 500 * unsprung * (history.speed[-1] - history.stroke_rate[-1]) ** 2
        work += 500 * (self.mass - unsprung) * history.speed[-1] ** 2
        method = "the work on leg and tyre, against the height that the mass has lost"
        return Verification.relative(name, float(work) / 1000, float(lost) / 1000, 0.01, "J", method)

    def verify_impulse(self, name: str) -> Verification:
        """Without a damper the swing is itself found by energy, so momentum is the second route."""
        history = self.history
        braking = float(np.trapezoid(history.ground_force / self.mass - GRAVITY, history.time))
        lost = math.sqrt(GRAVITY * self.height / 500) - float(history.speed[-1])
        method = "the ground's impulse over the mass, against the speed that it has lost"
        return Verification.relative(name, braking, lost, 0.01, "m/s", method)


@dataclass(frozen=True, eq=False)
class Undercarriage:
    """One leg's share of the aircraft, and its wheel: all of a drop test but the spring."""

    aircraft: Aircraft
    wheel: Wheel
    tyre: Tyre
    rules: Sequence[GroundRule]
    position: Position = "main"

    @classmethod
    def of(
        cls,
        aircraft: Aircraft,
        wheel: Wheel,
        rules: Sequence[str],
        rule_values: RuleValues | None = None,
        position: Position = "main",
    ) -> Self:
        if not (tyre := wheel.fitted_tyre()):
            remedy = 'Name one, such as "5.00-5", or give its force and deflection.'
            raise DesignError("wheel.tyre", "is missing", remedy)
        return cls(aircraft, wheel, tyre, [find_ground_rule(name, rule_values) for name in rules], position)

    def _on_the_nose(self, forward: float) -> list[float]:
        """For each loading, in N, under 1 g down and `forward` g."""
        return [nose_reaction(loading, forward) for loading in nose_loadings(self.aircraft)]

    @cached_property
    def static_loads(self) -> list[float]:
        """On the wheel at rest, in N, for each loading."""
        return main_reactions(self.aircraft) if self.position == "main" else self._on_the_nose(0.0)

    @property
    def static_load(self) -> float:
        return max(self.static_loads)

    @cached_property
    def weight(self) -> float:
        """The weight that the drop test stands for, in N."""
        if self.position == "nose":
            return max(self._on_the_nose(_DROP_FORWARD))
        return self.aircraft.mass * GRAVITY / 2

    @cached_property
    def rule(self) -> GroundRule:
        """The one with the highest drop. It is the only one that is simulated, and so covers the others."""
        return max(self.rules, key=lambda rule: descent(self.aircraft, rule)[1].value)

    @cached_property
    def height(self) -> float:
        """Of the limit drop, in mm."""
        return 1000 * descent(self.aircraft, self.rule)[1].value

    @property
    def lift(self) -> float:
        return self.rule.lift

    @property
    def wheel_mass(self) -> float:
        return wheel_mass(self.wheel, 2 * self.tyre.mean_radius)

    @property
    def lever(self) -> float:
        """From the axle to the ground, under the least static load: that of side and braking loads."""
        return max(
            self.tyre.mean_radius - self.tyre.deflection_at(min(self.static_loads)), self.tyre.flat_radius
        )

    def tyre_modes(self, peaks: Mapping[str, Step]) -> Iterator[Mode]:
        """The tyre's rating, and its bottoming under the peak force of each landing."""
        tyre, cite = self.tyre, self.rule.paragraphs["tyre"]
        rated = given("F_rated", tyre.rated_load, "N", "Rated load, at its pressure", tyre.source)
        static = given("F_s", self.static_load, "N", "Greatest load at rest")
        yield Mode("tyre", "rating", ["at rest"], static, rated, cite)
        if self.position == "nose":
            braking = given(
                "F_b", max(self._on_the_nose(_BRAKING_FORWARD)), "N", "Load under 0.31 g of braking"
            )
            ratio = given("k", dynamic_rating(), "", "Dynamic over static rating", "assumed")
            dynamic = calc("F_dyn = k * F_rated", "N", "Dynamic rating", k=ratio, F_rated=rated)
            yield Mode("tyre", "dynamic rating", ["braking"], braking, dynamic, cite)
        bottoming = given("F_bot", tyre.bottoming_load, "N", "Bottoming load", tyre.source)
        for name, peak in peaks.items():
            yield Mode(
                "tyre", f"bottoming, {name}", [name], peak, bottoming, "the rim must stay off the ground"
            )

    def force_at(self, load_factor: float) -> float:
        """The ground's force that gives this load factor."""
        return (load_factor - self.lift) * self.weight

    def drop(self, spring: Spring, unsprung: float = 0.0, reserve: bool = False) -> DropTest:
        """The limit drop, or that for reserve energy. `unsprung` is the mass that moves with the wheel's.

        A lighter mass stands in for the wing's lift. It depends on the travel, so the drop is repeated.
        """
        height, lift = (RESERVE * self.height, 1.0) if reserve else (self.height, self.lift)
        speed, unsprung = math.sqrt(GRAVITY * height / 500), unsprung + self.wheel_mass
        guess, tried = 0.8 * (spring.stroke + float(self.tyre.deflections[-1])), None
        for _ in range(12):
            mass = self.weight / GRAVITY * (height + (1 - lift) * guess) / (height + guess)
            history = simulate_drop(spring, self.tyre.curve, mass, unsprung, speed)
            test = DropTest(height, mass, self.weight, lift, min(unsprung, mass / 2), spring, history)
            error = test.travel - guess
            if abs(error) < 5e-4 * test.travel:
                break
            # The secant rule. More travel means less mass, so the slope is never above -1.
            slope = min((error - tried[1]) / (guess - tried[0]), -1.0) if tried else -1.15
            guess, tried = guess - error / slope, (guess, error)
        return test

    def test(self, spring: Spring, unsprung: float = 0.0) -> "DropTests":
        """Both drops, and all that follows from them."""
        return DropTests(self, self.drop(spring, unsprung), self.drop(spring, unsprung, reserve=True))


@dataclass(frozen=True, eq=False)
class DropTests:
    rig: Undercarriage
    limit: DropTest
    reserve: DropTest

    @property
    def spring(self) -> Spring:
        return self.limit.spring

    @property
    def values(self) -> dict[str, Any]:
        return {**self.limit.values, "reserve": self.reserve.values}

    @property
    def verifications(self) -> list[Verification]:
        tests = {"the limit drop": self.limit, "the reserve drop": self.reserve}
        undamped = {name: test for name, test in tests.items() if not test.spring.damping}
        return [
            *(test.verify(f"Energy of {name}", self.rig.tyre) for name, test in tests.items()),
            *(test.verify_impulse(f"Momentum of {name}") for name, test in undamped.items()),
        ]

    @property
    def open_points(self) -> list[OpenPoint]:
        rig = self.rig
        points = list(spin_up_doubts(rig.aircraft, rig.wheel, 2 * rig.tyre.mean_radius))
        if rig.position == "nose" and not rig.aircraft.load_factor:
            factor = self.ground.hardest.load_factor.value
            doubt = f"The main gear's load factor is taken to be this leg's, {factor:.2f}."
            points.append(OpenPoint(doubt, "aircraft.load_factor"))
        return points

    @cached_property
    def _wheel_factor(self) -> Step:
        peak = given("F_d", self.limit.peak_force, "N", "Peak force on the ground", _SIMULATED)
        weight = given("W", self.rig.weight, "N", "Weight on the leg")
        return calc("n_k = F_d / W", "", "Wheel factor", F_d=peak, W=weight)

    def _landing(self, rule: GroundRule) -> Landing:
        rig, limit = self.rig, self.limit
        wheel = at_least_the_rule(self._wheel_factor, rule)
        if rig.position == "main" and (stated := rig.aircraft.load_factor or 0.0) - rule.lift > wheel.value:
            wheel = calc("n_k = n_t - L", "", "Wheel factor, from the design's own", n_t=stated, L=rule.lift)
        peak = calc("F = n_k * W", "N", "Design force on the leg", n_k=wheel, W=rig.weight)
        radius = max(rig.tyre.mean_radius - limit.tyre_deflection, rig.tyre.flat_radius)
        greatest = peak.value
        if rig.position == "nose":
            # The wheel spins up in the level landing too, which a hard main gear makes the harder one.
            greatest = max(greatest, *on_three_wheels(rig.aircraft, rule, wheel.value + rule.lift)[0])
        rise = limit.history.time, limit.history.ground_force * greatest / limit.peak_force
        fall = {"m_e": limit.mass, "g": GRAVITY, "h": limit.height / 1000, "y": limit.travel / 1000}
        return Landing(
            rule,
            *descent(rig.aircraft, rule),
            wheel_factor=wheel,
            load_factor=calc("n = n_k + L", "", "Load factor at the CG", n_k=wheel, L=rule.lift),
            peak_force=peak,
            energy=calc("U = m_e * g * (h + y)", "J", "Energy into the leg", **fall),
            spring_rate=calc(
                "c = F_d / y", "N/mm", "Mean spring rate, tyre included", F_d=limit.peak_force, y=limit.travel
            ),
            spin_up=spin_up(rig.aircraft, rig.wheel, 2 * rig.tyre.mean_radius, radius, *rise),
            reserve_force=given(
                "F_r", self.reserve.peak_force, "N", "Peak force, reserve energy", _SIMULATED
            ),
        )

    @cached_property
    def _landings(self) -> list[Landing]:
        return [self._landing(rule) for rule in self.rig.rules]

    def _travel(self, case: GroundCase) -> tuple[float, float]:
        """Appendix C: a spring is as deflected as its load makes it; an oleo anywhere from a quarter on."""
        spring = self.spring
        # Friction holds the leg out, by as much as it carries.
        free, held = (spring.travel_at(case.vertical * (1 - share)) for share in (0, spring.friction.max()))
        if case.rolling:
            return min(spring.travel_at(min(self.rig.static_loads)), held), free
        if not spring.damping:
            return held, free
        least, history = spring.stroke / 4, self.limit.history
        if case.early:
            # Spin-up may be over sooner. Its load may have been raised above the drop's.
            raised = max(each.spin_up.peak for each in self._landings if each.spin_up)
            force = case.vertical * self.limit.peak_force / raised
            least = min(least, float(history.stroke[np.argmax(history.ground_force >= force * (1 - 1e-9))]))
        return least, spring.stroke

    @cached_property
    def ground(self) -> GroundLoads:
        rig = self.rig
        loads = loads_of(rig.aircraft, self._landings, rig.lever, rig.position)
        return replace(loads, cases=[replace(case, travel=self._travel(case)) for case in loads.cases])

    def modes(self, max_load_factor: float) -> list[Mode]:
        """Whether leg and tyre absorb the landing, and whether the tyre is rated for the aircraft."""
        rig, cases = self.rig, ["limit drop"]
        factor = calc("n = n_k + L", "", "Load factor", n_k=self._wheel_factor, L=rig.lift)
        allowed = given("n_max", max_load_factor, "", "Greatest load factor", "design file")
        needed = given("s", self.limit.stroke_needed, "mm", "Vertical travel that the leg needs", _SIMULATED)
        stroke = given("s_max", self.spring.stroke, "mm", "Vertical travel to its stop")
        drops = {"limit drop": self.limit, "reserve energy": self.reserve}
        method = f"{_SIMULATED}, {rig.rule.paragraphs['factor']}"
        return [
            Mode("suspension", "load factor", cases, factor, allowed, method),
            Mode("suspension", "travel", cases, needed, stroke, method),
            *rig.tyre_modes(
                {
                    name: given("F_d", test.peak_force, "N", "Peak force on the ground", _SIMULATED)
                    for name, test in drops.items()
                }
            ),
        ]
