"""The torque about the trunnion that moves the leg."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sparsmith.catalog.gear_practice import PRACTICE
from sparsmith.design.units import GRAVITY
from sparsmith.extend import Verification
from sparsmith.joints.telescope_tubes import Array
from sparsmith.loads.landing import Undercarriage
from sparsmith_parts.strut_leg.sizing.layout import AFT, UP, Lump
from sparsmith_parts.strut_leg.sizing.trunnion import Trunnion

_DENSITY, _SPEED = 1.225, 1.6
"""kg/m³, and the speed at which the gear moves in stall speeds (FAR 23.729)."""


@dataclass(frozen=True, eq=False)
class Actuation:
    """In N·mm along the travel, positive where the actuator must pull the leg up.

    `work` is what lifting the masses takes, from their heights alone. `lock` holds the knee on its stop.
    """

    angles: Array
    weight: Array
    air: Array
    friction: Array
    work: float
    lock: float

    @property
    def torque(self) -> Array:
        return self.weight + self.air + self.friction

    @property
    def greatest(self) -> float:
        """Raising or lowering."""
        return float((np.abs(self.weight + self.air) + self.friction).max())

    @property
    def verification(self) -> Verification:
        done = float(np.trapezoid(self.weight, np.radians(np.abs(self.angles)))) / 1000
        method = "the area under the torque, against the height that each mass gains"
        return Verification(
            "Work of retracting", done, self.work / 1000, 0.002 * abs(done) + 0.05, "J", method
        )


def actuation_of(trunnion: Trunnion, rig: Undercarriage, lumps: Sequence[Lump]) -> Actuation:
    """The brace's mass counts as a whole at the leg's stub, which is more than the leg lifts of it."""
    folding, layout, unit = trunnion.folding, trunnion.folding.layout, trunnion.unit
    axis = folding.axis * np.sign(folding.keys.angle)
    up, aft, gravity = layout.axes @ UP, layout.axes @ AFT, GRAVITY * PRACTICE.retracting_load_factor
    masses = [(each.mass, folding.joint if each.name == "brace" else each.at) for each in lumps]
    masses.append((rig.wheel_mass, layout.wheel))
    weights = np.array([gravity * mass for mass, _ in masses])
    arms = np.array([folding.carried(at) for _, at in masses]) - layout.top
    weight_moment = np.tensordot(weights, np.cross(arms, up), 1)

    # Each body drags with a coefficient of 1 on what it shows to the air.
    pressure = _DENSITY / 2 * (_SPEED * (rig.aircraft.stall_speed or 0.0)) ** 2 * 1e-6
    facing, leaning = (np.abs(folding.turns @ way @ aft) for way in (layout.outboard, UP))
    tyre = rig.tyre.radius * (
        np.pi * rig.tyre.radius * facing + 2 * rig.tyre.width * np.sqrt(np.maximum(1 - facing**2, 0))
    )
    leg = layout.length * unit.cylinder.od * np.sqrt(np.maximum(1 - leaning**2, 0))
    bodies = (tyre, layout.wheel), (leg, (layout.top + layout.axle) / 2)
    air_moment = sum(
        -pressure * area[:, None] * np.cross(folding.carried(at) - layout.top, aft) for area, at in bodies
    )

    couple = np.linalg.norm(np.cross(weight_moment + air_moment, axis), axis=1) / trunnion.span
    pressed = weights.sum() + pressure * (tyre + leg) + 2 * couple
    return Actuation(
        folding.angles,
        weight_moment @ axis,
        np.asarray(air_moment @ axis),
        PRACTICE.hinge_friction * pressed * trunnion.journal.diameter / 2,
        float(weights @ ((arms[:, -1] - arms[:, 0]) @ up)),
        # A beam's greatest moment under its own weight at the landing's 6 g, and twice that.
        2 * 6 * GRAVITY * trunnion.brace.mass * folding.span / 6,
    )
