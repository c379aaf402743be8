"""The hardware at the isolators and at the supports, for a frame whose tubes are sized."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from sparsmith.extend import (
    DesignError,
    Metal,
    Mode,
    OpenPoint,
    find_metal,
    find_rod_end,
    rod_ends,
    round_up,
    shown,
)
from sparsmith.sizing.alike import ALLOWANCE
from sparsmith_parts.engine_mount.sizing.aims import cup_axis
from sparsmith_parts.engine_mount.sizing.alike import Part, Table, as_before, made_alike
from sparsmith_parts.engine_mount.sizing.attachments import Attachment, size_attachment
from sparsmith_parts.engine_mount.sizing.bushings import Bushing, size_bushing
from sparsmith_parts.engine_mount.sizing.cups import Cup, CupLoads, size_cup
from sparsmith_parts.engine_mount.sizing.geometry import Array, cone_axis, unit
from sparsmith_parts.engine_mount.sizing.inserts import Insert
from sparsmith_parts.engine_mount.sizing.isolators import Suspension
from sparsmith_parts.engine_mount.sizing.loads import Loads
from sparsmith_parts.engine_mount.sizing.misfit import Misfit
from sparsmith_parts.engine_mount.sizing.nodes import node_of
from sparsmith_parts.engine_mount.sizing.pad_layout import Pad
from sparsmith_parts.engine_mount.sizing.pads import size_pad
from sparsmith_parts.engine_mount.spec import EngineMount
from sparsmith_parts.engine_mount.spec.hardware import AttachmentSpec, PadSpec, key_of
from sparsmith_parts.tube_frame import Layout

_TRIFLE = 0.1
"""kg that are always spent on equal bushings."""
_STANDOFF = 19.0
"""mm from the airframe to a bushing's node, unless the design says: room for a tube of 25 mm along it."""


@dataclass(frozen=True)
class Fittings:
    """All of `metal`. `attachments` are the rod ends with their brackets."""

    metal: Metal
    pads: Sequence[Pad]
    cups: Sequence[Cup]
    attachments: Sequence[Attachment]
    bushings: Sequence[Bushing]
    modes: Sequence[Mode]
    doubts: Sequence[OpenPoint]

    @property
    def all(self) -> list[Pad | Cup | Attachment | Bushing]:
        return [*self.pads, *self.cups, *self.attachments, *self.bushings]

    def seats(
        self, design: EngineMount
    ) -> Iterator[tuple[Pad | Cup | Insert | Bushing, PadSpec | AttachmentSpec]]:
        """What the tubes end on, each with its table."""
        pads: list[Pad | Cup] = [*self.pads, *self.cups]
        seats: list[Insert | Bushing] = [*(each.insert for each in self.attachments), *self.bushings]
        for pad in pads:
            yield pad, design.pad_of(pad.name)
        for seat in seats:
            yield seat, design.attachment_of(seat.node.name)


def attached(design: EngineMount) -> dict[str, AttachmentSpec]:
    """The supports that get a fitting."""
    specs = {node: design.attachment_of(node) for node in design.supports}
    return {node: spec for node, spec in specs.items() if spec.hardware and design.is_pinned(node)}


def _on_firewall(design: EngineMount, node: str, spec: AttachmentSpec) -> Array | None:
    """From a support to its foot on the firewall, unless it has a face of its own."""
    if not design.firewall or spec.face:
        return None
    normal = unit(design.firewall.normal)
    distance = float(np.subtract(design.nodes[node], design.firewall.point) @ normal)
    if distance < 1:
        problem = (
            f"lies {shown(-distance + 0.0):.3g} behind the firewall"
            if distance < -0.01
            else "lies on the firewall"
        )
        remedy = (
            "A support is where its tubes' axes meet: move it in front of the firewall, whose normal must "
            f"point to the mount. Try {shown(round_up(_STANDOFF * (1 if spec.type == 'bushing' else 2)))}."
        )
        raise DesignError(f"nodes.{node}", problem, remedy)
    return -distance * normal


def bushing_levers(design: EngineMount, layout: Layout) -> dict[str, Array]:
    """From each bushing's node to its foot. Without a face, it stands square to the nearest aircraft axis."""
    levers, frame = {}, layout.frame
    for node, spec in attached(design).items():
        if spec.type != "bushing":
            continue
        tubes, ends = np.nonzero(frame.members == layout.numbers[node])
        middle = cone_axis((1 - 2 * ends[:, None]) * frame.axes[tubes, 0])
        face = unit(spec.face) if spec.face else np.copysign(np.eye(3)[np.abs(middle).argmax()], middle) + 0.0
        lever = _on_firewall(design, node, spec)
        levers[node] = -(spec.standoff or round_up(_STANDOFF)) * face if lever is None else lever
    return levers


def size_fittings(
    design: EngineMount,
    loads: Loads,
    suspension: Suspension,
    misfit: Misfit,
    levers: Mapping[str, Array],
    metal: Metal,
    before: Fittings | None = None,
) -> Fittings:
    """Each by itself first. Then those of a kind are made equal, as far as that costs little.

    The fittings at the firewall hardly feel the tubes' sizes, so those from `before` are kept if they pass.
    """
    tubes, stock = misfit.frame, rod_ends(design.rod_ends)
    numbers = {isolator.name: number for number, isolator in enumerate(design.isolators)}
    doubts: dict[str, list[OpenPoint]] = {}

    def pad(name: str, spec: PadSpec) -> tuple[Pad, list[Mode]]:
        number = numbers[name]
        isolator, forces, shifts = design.isolators[number], suspension.forces, suspension.shifts
        node, key = node_of(tubes, isolator.node), _key("pad", name, design.pads)
        sized, modes, doubts[name] = size_pad(
            isolator, node, forces[:, number], shifts[:, number], spec, key, loads.factored, metal
        )
        return sized, modes

    def cup(name: str, spec: PadSpec) -> tuple[Cup, list[Mode]]:
        number, repeats = numbers[name], (len(misfit.cases.names) // misfit.plain, 1)
        isolator = design.isolators[number]
        node, key = node_of(tubes, isolator.node), _key("pad", name, design.pads)
        forces, stopped, shifts = (
            np.tile(each[:, number], repeats)
            for each in (suspension.forces, suspension.on_stops, suspension.shifts)
        )
        on_plate = CupLoads(
            forces, stopped, isolator.centre - node.point, shifts, np.tile(suspension.turns, repeats)
        )
        return size_cup(name, node, on_plate, cup_axis(design, isolator), spec, key, misfit.cases, metal)

    def reactions(node: str) -> Array:
        return tubes.solution.reactions[:, tubes.layout.numbers[node], :3]

    def rod_end(node: str, spec: AttachmentSpec) -> tuple[Attachment, list[Mode]]:
        key = _key("attachment", node, design.attachments)
        ends = (
            stock if spec.rod_end == "auto" else [find_rod_end(spec.rod_end, design.rod_ends, key("rod_end"))]
        )
        metals = metal, find_metal(spec.pin_material, design.materials, key("pin_material"))
        lever = _on_firewall(design, node, spec)
        return size_attachment(
            node_of(tubes, node), reactions(node), ends, lever, spec, key, misfit.cases, metals
        )

    def bushing(node: str, spec: AttachmentSpec) -> tuple[Bushing, list[Mode]]:
        key = _key("attachment", node, design.attachments)
        return size_bushing(
            node_of(tubes, node), reactions(node), levers[node], spec, key, misfit.cases, metal
        )

    modes: list[Mode] = []
    tube_mass = float(tubes.layout.masses(tubes.tubing).sum())

    def of_kind(
        kind: str,
        tables: Mapping[str, Table],
        size: Callable[[str, Table], tuple[Part, list[Mode]]],
        kept: Mapping[str, Part],
    ) -> list[Part]:
        specs = {name: spec for name, spec in tables.items() if spec.type == kind}
        alone = as_before(kept, specs, size) if kept else {}
        alone = alone or {name: size(name, spec) for name, spec in specs.items()}
        mass = tube_mass + sum(part.lump(metal)[0] for part, _ in alone.values())
        # A weak cup in a strong one's place would not show, so more is spent on making those equal.
        allowance = ALLOWANCE * mass * (3 if kind == "cup" else 1)
        found = made_alike(alone, specs, size, metal, max(allowance, _TRIFLE * (kind == "bushing")))
        modes.extend(mode for _, own in found for mode in own)
        return [part for part, _ in found]

    pads, supports = {name: design.pad_of(name) for name in numbers}, attached(design)
    before = before or Fittings(metal, (), (), (), (), (), ())
    return Fittings(
        metal,
        of_kind("post", pads, pad, {}),
        of_kind("cup", pads, cup, {}),
        of_kind("rod-end", supports, rod_end, {each.node.name: each for each in before.attachments}),
        of_kind("bushing", supports, bushing, {each.node.name: each for each in before.bushings}),
        modes,
        [doubt for each in doubts.values() for doubt in each],
    )


def _key(table: str, name: str, own: Mapping[str, PadSpec | AttachmentSpec]) -> Callable[[str], str]:
    return partial(key_of, table=table, name=name, own=own.get(name))
