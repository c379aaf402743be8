"""The leg at the peak of the limit drop, for clearances in the airframe's own CAD model."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import cadquery as cq
import numpy as np

from sparsmith.cad.basics import located
from sparsmith.cad.model import Model, Part, Placed, about
from sparsmith.cad.pins import place_set
from sparsmith.cad.step import write_assembly
from sparsmith_parts.spring_leg import shapes
from sparsmith_parts.spring_leg.sizing.layout import AFT
from sparsmith_parts.spring_leg.sizing.response import lifted
from sparsmith_parts.spring_leg.sizing.results import Sized


def compressed(sized: Sized, foot: Sequence[Placed]) -> list[Placed]:
    """The bent leg from its root on, without holes, and the `foot`, which is given in the wheel's axes."""
    layout, stations = sized.layout, sized.layout.stations
    shape = lifted(layout, sized.tests.rig, np.array([sized.tests.limit.peak_force]))
    points, turns = shape.points[0], shape.turns[0]
    # Where two pieces meet, the later one's section stands for both.
    numbers = list({node: number for number, node in enumerate(stations.node)}.values())
    sizes, axes = layout.sizes(stations)[numbers], turns @ stations.axes[numbers]
    wheel = turns[-1] @ layout.wheel_axes
    centres = np.vstack([points[:-1], points[-1] - sized.foot.below * wheel[:, 2]])
    if layout.is_leaf:
        sizes[-2:] = sized.foot.width
        across, through = sizes[:, None] * (turns @ AFT), layout.thickness * axes[..., 2]
    else:
        across, through = sizes[:, None] * axes[..., 1], axes[..., 2]
    sections = zip(centres, across, through, strict=True)
    solid = cq.Solid.makeLoft([shapes.section(*each, round_=not layout.is_leaf) for each in sections], True)
    material, volume = layout.material, about(solid.Volume())
    leg = Part(f"{layout.leg.shape}, bent", solid, material.name, material.density, volume)
    place = located(points[-1], wheel[:, 0], wheel[:, 2])
    return [Placed(leg), *place_set(foot, place)]


def as_step(placed: Sequence[Placed], name: str) -> bytes:
    """It is a file and no pose of the model, whose parts would all be drawn and billed."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "assembly.step"
        write_assembly(Model(placed), placed, name, path)
        return path.read_bytes()
