"""The sized leg, and what is reported of it."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sparsmith.extend import Metal, Mode, Verification, bare
from sparsmith.loads.landing import DropTests
from sparsmith_parts.spring_leg.sizing.clamp import LeafClamp
from sparsmith_parts.spring_leg.sizing.foot import Foot
from sparsmith_parts.spring_leg.sizing.layout import Layout
from sparsmith_parts.spring_leg.sizing.response import Response, Stance, lifted, stances
from sparsmith_parts.spring_leg.sizing.socket import RodSocket


@dataclass(frozen=True, eq=False)
class Sized:
    """`hardware` is the metal of the strap, the block and the backing plates."""

    response: Response
    root: LeafClamp | RodSocket
    foot: Foot
    hardware: Metal

    @property
    def layout(self) -> Layout:
        return self.response.layout

    @property
    def tests(self) -> DropTests:
        return self.response.tests

    @property
    def joint_modes(self) -> list[Mode]:
        return [*self.root.modes, *self.foot.modes, *self.foot.axle.modes]

    @property
    def volume(self) -> float:
        """Of the leaf or the rod."""
        return float(self.layout.volumes().sum()) + self.root.volume + self.foot.volume

    @property
    def masses(self) -> dict[str, float]:
        return {
            self.layout.leg.shape: self.volume * self.layout.material.density * 1e-9,
            "root": self.root.mass,
            "axle": self.foot.mass + self.foot.axle.mass,
        }

    @cached_property
    def stances(self) -> dict[str, Stance]:
        rig = self.tests.rig
        forces = {"unloaded": 0.0, "rest": rig.static_load, "limit": self.tests.limit.peak_force}
        return dict(zip(forces, stances(self.layout, rig, list(forces.values())), strict=True))

    @property
    def sizes(self) -> dict[str, str]:
        layout, root, foot = self.layout, self.root, self.foot
        taper = f"{bare(layout.root)} to {bare(layout.tip)}"
        if isinstance(root, LeafClamp):
            heel, strap = root.heel, root.strap
            sizes = {
                "leaf": f"{bare(layout.thickness)} thick, {taper} wide, {layout.material.name}",
                "heel": f"{heel.count} × {heel.thread.name}, {bare(layout.span)} inboard of the root",
                "strap": f"{bare(strap.width)} × {bare(strap.base)}, 2 × {strap.thread.name}, "
                f"{strap.metal.name}",
            }
        else:
            socket = root.socket
            sizes = {
                "rod": f"Ø{taper}, {layout.material.name}",
                "socket": f"Ø{bare(socket.outside)} × {bare(socket.wall)}, {bare(socket.length)} long, "
                f"{socket.thread.name} across, {socket.metal.name}",
            }
        if block := foot.block:
            outside = " × ".join(
                f"{bare(size)}" for size in (foot.width, block.outside, foot.above + foot.below)
            )
            sizes["axle block"] = f"{outside}, {block.thread.name} across, {block.metal.name}"
        return sizes | {"axle": foot.axle.size}

    @property
    def values(self) -> dict[str, Any]:
        layout, spring = self.layout, self.tests.spring
        sizes = {"root_diameter": layout.root, "tip_diameter": layout.tip}
        if layout.is_leaf:
            sizes = {"thickness": layout.thickness, "root_width": layout.root, "tip_width": layout.tip}
        return {
            "load_factor": self.response.ground.hardest.load_factor.value,
            "leg": sizes | {"span": layout.span, "masses": self.masses},
            "spring": {"force": spring.force, "travel": spring.travel},
            "drop": self.tests.values,
            "alignment": {name: asdict(stance) for name, stance in self.stances.items()},
        }

    def verify(self) -> list[Verification]:
        """The work at the wheel comes from the shapes alone, and the strain energy from the moments alone."""
        forces = np.linspace(0, self.tests.limit.peak_force, 21)
        shapes = lifted(self.layout, self.tests.rig, forces)
        height = shapes.load_point[:, 2]
        # Simpson's rule.
        to_go = height[-1] - height
        work = float(forces[1] / 3 * (to_go[:-1:2] + 4 * to_go[1::2] + to_go[2::2]).sum())
        method = "the work of the force at the wheel, against the energy of bending and torsion"
        stored = Verification.relative(
            "Energy in the leg", work / 1e3, shapes.energy[-1] / 1e3, 0.01, "J", method
        )
        return [stored, *self.tests.verifications]
