"""Cups and bushes, with the tubes that end on them."""

from collections.abc import Sequence

import numpy as np

from sparsmith.extend import Check, Metal
from sparsmith.solid_fe.joint import Declaration, Joint
from sparsmith.solid_fe.mesh import Material, vector
from sparsmith.solid_fe.tube_parts import Diaphragm, Stub
from sparsmith.solid_fe.tubes import TubeCluster
from sparsmith_parts.engine_mount.model.solid_fe.welded import Worst
from sparsmith_parts.engine_mount.sizing.bushings import Bushing
from sparsmith_parts.engine_mount.sizing.cups import Cup
from sparsmith_parts.engine_mount.sizing.geometry import Array
from sparsmith_parts.engine_mount.sizing.nodes import TubeEnd
from sparsmith_parts.engine_mount.sizing.results import Mount

_NOT_IN_THE_BODY = ("bolt", "washer", "bearing", "end of the bush", "weld")
"""Words of the modes that a fitting's body cannot show."""


def stub(tube: TubeEnd, axes: Array, loads: Array, length: float, metal: Metal) -> Stub:
    """In a fitting's `axes`, under one force and moment."""
    force, moment = map(vector, loads.reshape(2, 3) @ axes.T)
    sizes = tube.diameter, round(tube.wall, 6), round(length, 3)
    metals = Material.of(metal), Material.of(metal, welded=True)
    return Stub(vector(axes @ tube.direction), *sizes, *metals, force, moment, vector(axes @ tube.offset))


def _tubes(mount: Mount, fitting: Cup | Bushing, found: Worst) -> list[Stub]:
    """In the order of fitting, at limit load."""
    layout, case, scale = mount.frame.sized.frame.layout, found.case, found.scale
    lengths = dict(zip(layout.tubes, layout.frame.lengths.tolist(), strict=True))
    stubs = (
        stub(tube, fitting.axes, scale * tube.loads[case], lengths[tube.name], layout.metal_of(tube.wall))
        for tube in fitting.node.tubes
    )
    return sorted(stubs, key=lambda each: (-each.od, -each.wall, -each.length))


def body(fitting: Cup | Bushing, tubes: Sequence[Stub], of: Metal) -> TubeCluster:
    """All of a fitting counts as beside a weld."""
    metal = Material.of(of, welded=True)
    if isinstance(fitting, Cup):
        rim = Stub((0.0, 0.0, 1.0), fitting.rim.diameter, fitting.wall, 0.0, metal, metal)
        sizes = fitting.thickness, fitting.hole, fitting.rubber, fitting.lengths
        return TubeCluster(
            [rim, *tubes], paired=False, diaphragm=Diaphragm(*sizes, metal, fitting.rim.tongues)
        )
    # The bush is held where it meets its washer.
    force, moment = map(vector, -np.sum([(each.force, each.moment) for each in tubes], axis=0))
    wall, length = (fitting.diameter - fitting.bore) / 2, fitting.standoff - fitting.washer_thickness
    bush = Stub((0.0, 0.0, -1.0), fitting.diameter, wall, length, metal, metal, force, moment)
    return TubeCluster([bush, *tubes], paired=False, overhang=fitting.grip - fitting.standoff)


def _joint(mount: Mount, fitting: Cup | Bushing, checks: Sequence[Check]) -> Joint:
    """Its hand figure includes the tubes that end on it."""
    items = {
        fitting.item,
        mount.tube_welds[fitting.node.name].item,
        *(tube.name for tube in fitting.node.tubes),
    }
    own = [each for each in checks if each.item in items and each.case in mount.misfit.cases.names]
    left_out = (*_NOT_IN_THE_BODY, "column")
    found = Worst.of(mount, (each for each in own if not any(word in each.mode for word in left_out)))
    tubes = _tubes(mount, fitting, found)
    kind = "cup with its tubes" if isinstance(fitting, Cup) else "bush with its tubes"
    likeness = f"{fitting} {[(each.od, each.wall, round(each.heading[2], 2)) for each in tubes]}"
    return found.joint(fitting.node.name, kind, body(fitting, tubes, mount.metal), likeness)


def declare_bosses(mount: Mount, checks: Sequence[Check]) -> Declaration:
    """Every joint is named after its node."""
    bosses: list[Cup | Bushing] = [*mount.cups, *mount.bushings]
    left = ["the bushings' washers"] if mount.bushings else []
    return Declaration([_joint(mount, each, checks) for each in bosses], left)
