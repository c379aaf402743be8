"""Gaps without the CAD kernel: points on one part's surface, against cylinders that enclose the other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from sparsmith.catalog.tyres import Tyre
from sparsmith.extend import Mode, known
from sparsmith.joints.telescope import Telescope
from sparsmith.joints.telescope_parts import VALVE_REACH, port_depth
from sparsmith.joints.telescope_tubes import Array
from sparsmith_parts.strut_leg.sizing.layout import AFT, RIGHT, UP, Layout
from sparsmith_parts.strut_leg.sizing.trunnion import SHOULDER, Trunnion

_SHOULDER = 0.25
"""The radius of the tyre's shoulder, as `cad.wheels` has it."""
_STATIONS, _TURN = np.linspace(0, 1, 25)[:, None], np.linspace(0, 2 * np.pi, 72, endpoint=False)[:, None]


@dataclass(frozen=True, eq=False)
class Drum:
    """A solid cylinder, whose edges may be `rounded`."""

    start: Array
    end: Array
    radius: float
    rounded: float = 0.0

    @cached_property
    def axes(self) -> Array:
        """Rows: along it, one way or the other, and across it."""
        return np.asarray(np.linalg.svd((self.end - self.start)[None])[2])

    def distance(self, points: Array) -> Array:
        """Negative inside."""
        middle = self.axes @ (self.start + self.end) / 2
        heights, x, y = self.axes @ points.reshape(-1, 3).T - middle[:, None]
        along = np.abs(heights) - (math.dist(self.start, self.end) / 2 - self.rounded)
        across = np.sqrt(x**2 + y**2) - (self.radius - self.rounded)
        outside = np.sqrt(np.maximum(along, 0) ** 2 + np.maximum(across, 0) ** 2)
        distances = outside + np.minimum(np.maximum(along, across), 0) - self.rounded
        return np.asarray(distances.reshape(points.shape[:-1]))

    @property
    def surface(self) -> Array:
        """Points on its side."""
        axis, (_, first, second) = self.end - self.start, self.axes
        ring = self.radius * (first * np.cos(_TURN) + second * np.sin(_TURN))
        return np.asarray(((self.start + _STATIONS * axis)[:, None] + ring).reshape(-1, 3))


@dataclass(frozen=True)
class Gap:
    """The least distance between two parts, and where along the stroke or the travel it is."""

    first: str
    second: str
    distance: float
    where: str

    def mode(self, needed: float) -> Mode:
        """What is missing counts against a length of 100, so that a collision has a margin too."""
        missing = known("l", max(100 + needed - self.distance, 1e-3), "mm", "100, and what the gap lacks")
        return Mode(
            "clearance", f"{self.first} to {self.second}", [self.where], missing, known("l_a", 100.0), ""
        )


def tyre_drum(layout: Layout, tyre: Tyre, stroke: float = 0.0) -> Drum:
    centre, half = layout.wheel + stroke * UP, tyre.width / 2 * layout.outboard
    return Drum(
        centre - half,
        centre + half,
        tyre.radius,
        _SHOULDER * min(tyre.width, tyre.radius - tyre.rim_diameter / 2),
    )


def leg_drums(layout: Layout, unit: Telescope, stroke: float = 0.0) -> list[tuple[str, Drum]]:
    """The links' pins have their heads outboard."""
    links, outboard = unit.links, RIGHT * np.sign(layout.outboard[1])
    foot = (stroke - unit.length) * UP
    drums = [
        ("cylinder", Drum(layout.top, -unit.collar_top * UP, unit.cylinder.od / 2)),
        ("collar", Drum(-unit.collar_top * UP, -unit.mouth * UP, unit.collar_diameter / 2)),
        ("piston", Drum(-(unit.mouth - 1) * UP, foot, unit.foot_diameter / 2)),
    ]
    top, spread = links.hinge * AFT - (unit.collar_top + links.thickness / 2) * UP, links.spread(stroke)
    knee = links.knee(stroke) * AFT + (top[2] - spread / 2) * UP
    head, tip = links.width / 2 + links.pin.head_height, links.fitted.length - links.width / 2
    nut = links.nose + 2.5 * links.bolt.diameter
    for hinge in (top, top - spread * UP):
        drums.append(
            ("torque links", Drum(hinge - tip * outboard, hinge + head * outboard, links.thickness / 2))
        )
        for share in np.linspace(0.15, 1, 7):
            middle, half = hinge + share * (knee - hinge), max(links.width / 2 * (share < 0.8), nut)
            drums.append(
                ("torque links", Drum(middle - half * RIGHT, middle + half * RIGHT, 0.6 * links.thickness))
            )
    if unit.gas:
        port = -port_depth(unit) * UP
        drums.append(("valve", Drum(port, port + (unit.cylinder.od / 2 + 9 + VALVE_REACH) * AFT, 11.0)))
    return drums


def _least(gaps: list[Gap]) -> list[Gap]:
    least: dict[tuple[str, str], Gap] = {}
    for gap in sorted(gaps, key=lambda gap: gap.distance):
        least.setdefault((gap.first, gap.second), gap)
    return list(least.values())


def tyre_gaps(layout: Layout, unit: Telescope, tyre: Tyre, trunnion: Trunnion | None = None) -> list[Gap]:
    """Between the tyre and its own leg, along the stroke."""
    pairs, bounds = [], []
    for share in (0.0, 0.5, 1.0):
        stroke = share * unit.stroke
        drum = tyre_drum(layout, tyre, stroke)
        others = [*leg_drums(layout, unit, stroke), *(_top_drums(trunnion) if trunnion else ())]
        pairs += [(name, other, drum, f"{share:.0%} of the stroke") for name, other in others]
        starts, ends = np.array([(other.start, other.end) for _, other in others]).swapaxes(0, 1)[:, :, None]
        to_axes = drum.distance(starts + _STATIONS * (ends - starts)).min(axis=1)
        bounds += (to_axes - [other.radius for _, other in others]).tolist()
    # No surface is nearer than its axis less its radius, which spares most of them.
    gaps, least = {}, dict.fromkeys((name for name, *_ in pairs), np.inf)
    for number in np.argsort(bounds).tolist():
        name, other, drum, where = pairs[number]
        if bounds[number] <= least[name] + 1e-6:
            gaps[number] = Gap("tyre", name, float(drum.distance(other.surface).min()), where)
            least[name] = min(least[name], gaps[number].distance)
    return _least([gaps[number] for number in sorted(gaps)])


def _top_drums(trunnion: Trunnion) -> list[tuple[str, Drum]]:
    folding = trunnion.folding
    top, half = folding.layout.top, (trunnion.length / 2 + trunnion.journal.plug) * folding.axis
    plug = folding.root + (trunnion.stub_length + trunnion.stub_journal.plug) * folding.stub_axis
    ends = (trunnion.span + trunnion.journal.length) / 2 * folding.axis
    return [
        ("trunnion", Drum(top - half, top + half, trunnion.tube.od / 2)),
        ("trunnion", Drum(top - ends, top + ends, trunnion.journal.diameter)),
        ("stub", Drum(folding.root, plug, trunnion.stub.od / 2)),
    ]


def _bar(
    start: Array, end: Array, axis: Array, lengths: tuple[float, float], width: float, thickness: float
) -> Array:
    """(positions, points, 3) on a bar that lies from `start` towards `end`, between two `lengths`."""
    along = (end - start) / np.linalg.norm(end - start, axis=1, keepdims=True)
    ways = np.stack([along, np.cross(axis, along), np.broadcast_to(axis, along.shape)], axis=1)
    count = int((lengths[1] - lengths[0]) / 8) + 2
    own = product(np.linspace(*lengths, count), (-width / 2, 0, width / 2), (-thickness / 2, thickness / 2))
    return np.asarray(start[:, None] + np.array(list(own)) @ ways)


def _brace_points(trunnion: Trunnion) -> Iterator[tuple[str, Array]]:
    folding, brace = trunnion.folding, trunnion.brace
    joints, knees, axis, half = folding.carried(folding.joint), folding.knees, folding.axis, brace.width / 2
    anchors = np.broadcast_to(folding.anchor, knees.shape)
    yield (
        "lower link",
        _bar(joints, knees, axis, (-half, folding.link + brace.tail), brace.width, brace.thickness),
    )
    # The pins' heads face the leg.
    pinned = brace.grip + 2 * brace.pin.head_height
    yield "upper link", _bar(knees, anchors, axis, (-half, brace.bridge), brace.width, pinned)
    yield "upper link", _bar(knees, anchors, axis, (0, folding.link), brace.width, brace.thickness)
    yield "anchor", _bar(anchors, knees, axis, (-half, half), brace.width, pinned)


def travel_gaps(trunnion: Trunnion, tyre: Tyre) -> list[Gap]:
    """Between the brace and the extended leg along the travel, and the compressed leg when it is down."""
    folding, unit, layout = trunnion.folding, trunnion.unit, trunnion.folding.layout
    gaps = []
    for name, points in _brace_points(trunnion):
        own = layout.top + (points - layout.top) @ folding.turns
        for stroke, cloud in ((0.0, own), (unit.stroke / 2, own[:1]), (unit.stroke, own[:1])):
            drums = [
                ("tyre", tyre_drum(layout, tyre, stroke)),
                *leg_drums(layout, unit, stroke),
                *_top_drums(trunnion),
            ]
            for other, drum in drums:
                distances = drum.distance(cloud).min(axis=1)
                # The links lie beside the stub's plug by design, at the shoulder's distance.
                if not (other == "stub" and distances.min() >= SHOULDER - 1e-6):
                    where = "compressed" if stroke else f"{folding.angles[distances.argmin()]:.0f}°"
                    gaps.append(Gap(f"brace's {name}", other, float(distances.min()), where))
    return _least(gaps)
