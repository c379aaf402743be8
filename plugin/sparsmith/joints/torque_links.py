"""Torque links: two like plates, each hinged on a boss, that lie side by side on one bolt at their knee.

The torque puts a force along the knee's bolt. Each link carries it as a cantilever in its own plane.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from sparsmith.catalog.bolts import Thread, bolt_grade, usual_bolts
from sparsmith.catalog.metals import Metal, find_metal
from sparsmith.catalog.pins import FittedPin, Pin, standard_pins
from sparsmith.catalog.telescope import round_sizes
from sparsmith.design.units import round_up
from sparsmith.formula import Values
from sparsmith.joints.bearing import bearing_mode
from sparsmith.joints.bolt import bolt_modes
from sparsmith.joints.lug import lug_modes, lug_strength
from sparsmith.joints.pin import pin_modes
from sparsmith.sizing.cases import Cases, strengths
from sparsmith.sizing.modes import Mode, usage
from sparsmith.sizing.stock import grid, lightest
from sparsmith.sizing.terms import Operand, Term, derive, evaluate, known
from sparsmith.strength import sleeves
from sparsmith.strength.beams import VON_MISES

ITEM = "torque link"
BOLT_GRADE = "10.9"
PLAY = 0.1
"""Beside each ear, and on each side of the knee's middle plane."""
_STRAIGHTEST = math.radians(62)
"""Of a link from the square to the leg, extended. The knee then stays open by 56°, and cannot lock."""


def hinge_pins() -> tuple[Pin, ...]:
    """The pins of the design's units, from 6 mm."""
    return tuple(pin for pin in standard_pins() if pin.diameter >= 6)


def pin_metal_of(pin: Pin, metal: Metal) -> Metal:
    """A pin is turned from `metal`, unless it is a bought bolt."""
    return find_metal(pin.material) if pin.is_bolt else metal.as_bar(pin.diameter)


@dataclass(frozen=True)
class TorqueLinks:
    """`boss` is the width between the ears, and `nose` that at the knee.

    `radius` is the collar's and `collar` the depth from its top to the mouth.
    Compressed, the hinges lie so far apart.
    """

    stroke: float
    radius: float
    collar: float
    boss: float
    metal: Metal
    boss_metal: Metal
    pin_metal: Metal
    pin: Pin
    bolt: Thread
    ear: float = 5.0
    nose: float = 6.0

    @property
    def thickness(self) -> float:
        return round_up(2 * max(self.pin.diameter, self.bolt.diameter))

    @property
    def hinge(self) -> float:
        """From the leg's axis to each hinge."""
        return round_up(self.radius + self.thickness / 2 + 2)

    @property
    def length(self) -> float:
        return round_up(max(float(self.spread(0)) / (2 * math.sin(_STRAIGHTEST)), 4 * self.thickness))

    @property
    def width(self) -> float:
        return self.boss + 2 * (self.ear + PLAY)

    @property
    def crotch(self) -> float:
        """From the hinge to the floor between the ears."""
        return round_up(self.thickness / 2 + 1.5)

    @property
    def shoulder(self) -> float:
        """From the hinge to where the taper starts."""
        return self.crotch + round_up(self.thickness / 2)

    @property
    def neck(self) -> float:
        """From the knee to where the taper starts; nearer, the folded links would meet."""
        return round_up(self.thickness / 2 / math.tan(self.angle(self.stroke)) + 2)

    @property
    def fitted(self) -> FittedPin:
        return self.pin.fitted(self.width)

    @property
    def outline(self) -> list[tuple[float, float]]:
        """Along the link from its hinge, and along the hinge's pin."""
        end, half, gap = self.thickness / 2, self.width / 2, self.boss / 2 + PLAY
        start, tip, side = self.length - self.neck, self.length + end, PLAY + self.nose
        lower = [(-end, -gap), (-end, -half), (self.shoulder, -half), (start, PLAY), (tip, PLAY)]
        upper = [(tip, side), (start, side), (self.shoulder, half), (-end, half), (-end, gap)]
        return [*lower, *upper, (self.crotch, gap), (self.crotch, -gap)]

    @property
    def volume(self) -> float:
        x, y = np.array(self.outline).T
        area = abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
        corners = (0.5 - math.pi / 8) * self.thickness**2 * (2 * self.ear + self.nose)
        holes = math.pi / 4 * (2 * self.ear * self.pin.diameter**2 + self.nose * self.bolt.diameter**2)
        return float(area * self.thickness - corners - holes)

    def boss_volume(self, radius: float) -> float:
        """Of a boss, outside the round of that radius on which it stands."""
        half, t = self.boss / 2, self.thickness
        covered = half * math.sqrt(radius**2 - half**2) + radius**2 * math.asin(half / radius)
        rounded = math.pi / 8 * (t**2 - 2 * self.pin.diameter**2)
        return (self.hinge * self.boss - covered) * t + rounded * self.boss

    @property
    def mass(self) -> float:
        """Of both links, with pins and bolt."""
        bolt = self.bolt.bolt_volume(2 * self.nose + 2 * self.bolt.diameter) + self.bolt.nut_volume
        steel = 2 * self.fitted.volume + bolt + 2 * self.bolt.washer_volume
        return (2 * self.volume * self.metal.density + steel * self.pin_metal.density) * 1e-9

    def spread(self, stroke: Values) -> Values:
        """Between the two hinges."""
        return self.collar + self.stroke - stroke

    def angle(self, stroke: float) -> float:
        return math.asin(self.spread(stroke) / (2 * self.length))

    def knee(self, stroke: Values) -> Values:
        """From the leg's axis to the knee."""
        return self.hinge + np.sqrt(self.length**2 - (self.spread(stroke) / 2) ** 2)

    def force(self, torque: Values, stroke: Values) -> Term:
        twist = known("T", np.abs(torque), "N·mm", "Torque about the leg")
        return derive("F = T / r", "N", "Force at the knee", T=twist, r=self.knee(stroke))

    def _bending(self, cases: Cases, name: str, force: Term, arm: float, width: float) -> list[Mode]:
        sizes: dict[str, Operand] = {"F": force, "a": arm, "t": self.thickness, "b": width}
        stress = evaluate(
            VON_MISES,
            sigma=derive("sigma = 6 * F * a / (t * b**2)", "MPa", "Bending stress", **sizes),
            tau=derive("tau = F / (t * b)", "MPa", "Shear stress", **sizes),
        )
        allowed = strengths(self.metal.in_thickness(self.thickness))
        return cases.strength(ITEM, name, stress, allowed, "beam theory")

    def nose_modes(self, cases: Cases, force: Term) -> list[Mode]:
        return self._bending(cases, "nose", force, self.neck, self.nose)

    def bolt_modes(self, cases: Cases, force: Term) -> list[Mode]:
        area = self.bolt.stress_area
        return bolt_modes(
            "knee bolt", cases, stress_area=area, grade=bolt_grade(self.bolt, BOLT_GRADE), tension=force
        )

    def _on_each_ear(self, force: Term) -> Term:
        span = self.width - self.ear
        return derive("F_e = F * L / s", "N", "Force on each ear", F=force, L=self.length, s=span)

    def ear_modes(self, cases: Cases, force: Term) -> Iterator[Mode]:
        """The ears take the moment as a couple, and one of them alone the force along the pin."""
        t, d, metal = self.thickness, self.pin.diameter, self.metal.in_thickness(self.thickness)
        ear = self._on_each_ear(force)
        lug = lug_strength(hole=d, thickness=self.ear, width=t, edge=t / 2, metal=metal)
        yield from lug_modes(f"{ITEM} ear", cases, ear, 0.0, lug)
        # An ear bears on the boss with its whole face, so its lever runs only from the boss's rim.
        root = derive(
            "sigma = F_e / (t * b) + 6 * F * a / (t * b**2)",
            "MPa",
            "Tension and bending at the ear's root",
            F_e=ear,
            F=force,
            a=self.crotch - d / 2,
            t=t,
            b=self.ear,
        )
        yield from cases.strength(f"{ITEM} ear", "root", root, strengths(metal), "beam theory")
        yield bearing_mode(
            f"{ITEM} ear", cases, ear, diameter=d, thickness=self.ear, edge=t / 2, metal=metal, free=True
        )

    def hinge_modes(self, cases: Cases, force: Term) -> Iterator[Mode]:
        t, d, ear = self.thickness, self.pin.diameter, self._on_each_ear(force)
        both = derive("F_p = 2 * F_e", "N", "As a pin in double shear", F_e=ear)
        # The boss bears only near its two faces, and is checked as two lugs that thin.
        pin_metal, borne = pin_metal_of(self.pin, self.pin_metal), min(self.boss, 1.2 * d)
        yield from self.ear_modes(cases, force)
        yield from self._bending(cases, "back", force, self.length - self.crotch, self.width)
        yield from pin_modes(
            f"{ITEM} pin", cases, both, diameter=d, inner=borne, cheek=self.ear, metal=pin_metal, gap=PLAY
        )
        boss_lug = lug_strength(hole=d, thickness=borne / 2, width=t, edge=t / 2, metal=self.boss_metal)
        yield from lug_modes(f"{ITEM} boss", cases, ear, 0.0, boss_lug)
        yield from lug_modes(f"{ITEM} boss, across", cases, ear, 90.0, boss_lug)
        yield from self._boss_root(cases, force)

    def _boss_root(self, cases: Cases, force: Term) -> list[Mode]:
        size = {"b": self.boss, "t": self.thickness}
        twist = derive("T = F * h", "N·mm", "Twist of the boss", F=force, h=self.spread(0.0) / 2)
        turn = derive("M = F * r", "N·mm", "Moment on the boss", F=force, r=self.knee(self.stroke))
        stress = evaluate(
            VON_MISES,
            sigma=derive("sigma = 6 * M / (t * b**2)", "MPa", "Bending stress", M=turn, **size),
            tau=evaluate(sleeves.PLATE_TORSION, T=twist, b=max(size.values()), t=min(size.values())),
        )
        return cases.strength(
            f"{ITEM} boss", "root", stress, strengths(self.boss_metal, welded=True), "beam theory"
        )

    def modes(self, cases: Cases, torque: Values, stroke: Values) -> list[Mode]:
        force = self.force(torque, stroke)
        return [
            *self.nose_modes(cases, force),
            *self.bolt_modes(cases, force),
            *self.hinge_modes(cases, force),
        ]


def choose_links(start: TorqueLinks, cases: Cases, torque: Values, stroke: Values) -> TorqueLinks:
    """The thinnest bolt and pin that pass, with the ears and the nose that they need."""
    force = start.force(torque, stroke)
    bolts = (replace(start, bolt=bolt) for bolt in usual_bolts(6))
    start = lightest(bolts, lambda each: each.bolt_modes(cases, force))

    def hinge(links: TorqueLinks) -> Iterator[Mode]:
        return links.hinge_modes(cases, links.force(torque, stroke))

    def with_ears(pin: Pin) -> TorqueLinks:
        ears = round_sizes(5, 2 * pin.diameter)
        trials = replace(start, pin=pin, ear=grid(ears, axes=2)[0])  # type: ignore[arg-type]
        # A thicker ear lengthens the pin's lever, so the ear is chosen by its own modes alone.
        usages = usage(trials.ear_modes(cases, trials.force(torque, stroke)), axes=2)
        return replace(trials, ear=next(compress(ears, usages <= 1), ears[-1]))

    links = lightest(map(with_ears, hinge_pins()), hinge)
    noses = (replace(links, nose=nose) for nose in round_sizes(6, 60))
    return lightest(noses, lambda each: each.nose_modes(cases, each.force(torque, stroke)))
