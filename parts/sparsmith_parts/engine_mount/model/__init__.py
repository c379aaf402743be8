"""The solids of an engine mount: the frame, with a pad at each isolator and an attachment at each support."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import cadquery as cq

from sparsmith.cad.basics import located
from sparsmith.cad.model import Part, Placed, about
from sparsmith.cad.pins import bush_part, pin_set, place_set
from sparsmith.cad.rod_ends import lock_nut_part, rod_end_part
from sparsmith.extend import Analysis, Metal, bare
from sparsmith_parts.engine_mount.model.parts import plate_part
from sparsmith_parts.engine_mount.shapes import ball_post, cup_rim
from sparsmith_parts.engine_mount.sizing.attachments import Attachment
from sparsmith_parts.engine_mount.sizing.brackets import Bracket
from sparsmith_parts.engine_mount.sizing.bushings import Bushing
from sparsmith_parts.engine_mount.sizing.cups import Cup
from sparsmith_parts.engine_mount.sizing.geometry import Plate
from sparsmith_parts.engine_mount.sizing.pad_layout import Pad
from sparsmith_parts.engine_mount.sizing.results import Mount
from sparsmith_parts.engine_mount.spec import EngineMount
from sparsmith_parts.tube_frame import FrameModel, build_frame

Built = TypeVar("Built")


@dataclass(frozen=True)
class AttachmentSolids:
    """`bracket` is the base and the two ears, and `pin` the pin with what retains it."""

    plate: Placed
    insert: Placed
    rod_end: Placed
    nut: Placed
    bracket: Sequence[Placed]
    pin: Sequence[Placed]

    @property
    def all(self) -> list[Placed]:
        return [self.plate, self.insert, self.rod_end, self.nut, *self.bracket, *self.pin]


@dataclass(frozen=True, eq=False, kw_only=True)
class MountModel(FrameModel):
    """`pads` has each one's post and plate, `cups` its rim and plate, and `bushings` its bush and washer.

    `brackets` has each distinct bracket in its own axes.
    """

    pads: Sequence[tuple[Placed, Placed]]
    cups: Sequence[tuple[Placed, Placed]]
    bushings: Sequence[tuple[Placed, Placed]]
    attachments: Sequence[AttachmentSolids]
    brackets: Mapping[Bracket, Sequence[Placed]]


def build(design: EngineMount, analysis: Analysis[Mount]) -> MountModel:
    """Fittings of equal size are one part."""
    mount, parts = analysis.sized, _Parts(analysis.sized.metal)
    pads = [parts.pad(pad) for pad in mount.pads]
    attachments = [parts.attachment(each) for each in mount.attachments]
    cups, bushings = list(map(parts.cup, mount.cups)), list(map(parts.bushing, mount.bushings))
    welded = [*pads, *cups, *bushings]
    extra = [
        *(item for pair in welded for item in pair),
        *(item for each in attachments for item in each.all),
    ]
    frame = build_frame(design, mount.frame, extra)
    weldments = mount.frame.sized.weldments
    nodes = [
        *(each.node for each in mount.pads),
        *(each.node for each in mount.cups),
        *(each.node for each in mount.bushings),
    ]
    for node, solids in zip(nodes, welded, strict=True):
        frame.weldments[weldments[node.name]] += solids
    for attachment, made in zip(mount.attachments, attachments, strict=True):
        frame.weldments[weldments[attachment.node.name]] += (made.plate, made.insert)
    inherited = {each.name: getattr(frame, each.name) for each in fields(frame)}
    return MountModel(
        **inherited, pads=pads, cups=cups, bushings=bushings, attachments=attachments, brackets=parts.brackets
    )


class _Parts:
    def __init__(self, metal: Metal) -> None:
        self.metal = metal
        self.built: dict[Hashable, Any] = {}
        self.brackets: dict[Bracket, list[Placed]] = {}

    def _once(self, key: Hashable, make: Callable[[], Built]) -> Built:
        if key not in self.built:
            self.built[key] = make()
        built: Built = self.built[key]
        return built

    def _plate(self, kind: str, name: str, plate: Plate) -> Part:
        return self._once((kind, plate), lambda: plate_part(f"{kind} {name}", plate, self.metal))

    def pad(self, pad: Pad) -> tuple[Placed, Placed]:
        def post() -> Part:
            solid, metal = ball_post(pad.ball, pad.stem, pad.height), self.metal
            stock, cut = f"Round bar Ø{bare(pad.ball)}", pad.height + pad.ball / 2
            return Part(
                f"Post {pad.name}", solid, metal.name, metal.density, about(pad.post.lump[0]), stock, cut
            )

        place = located(pad.node.point, pad.axes[0], pad.axes[2])
        middle = place * cq.Location((0, 0, pad.height - pad.thickness / 2))
        return (
            Placed(self._once(pad.post, post), place, f"Post {pad.name}"),
            Placed(self._plate("Pad", pad.name, pad.plate), middle, f"Pad {pad.name}"),
        )

    def _named(self, kind: str, key: Hashable) -> str:
        """The first of a kind goes by that alone, and further ones are numbered."""
        known = self._once(kind, list[Hashable])
        known += [key] * (key not in known)
        return kind if known[0] == key else f"{kind} {known.index(key) + 1}"

    def _disc(self, kind: str, diameter: float, hole: float, thickness: float) -> Part:
        plate = Plate(((0.0, 0.0, diameter / 2),), ((0.0, 0.0, hole),), thickness)
        return self._once((kind, plate), lambda: plate_part(self._named(kind, plate), plate, self.metal))

    def cup(self, cup: Cup) -> tuple[Placed, Placed]:
        rim, metal, place = cup.rim, self.metal, located(cup.node.point, cup.axes[0], cup.axes[2])

        def make() -> Part:
            solid, stock = cup_rim(rim.bore, rim.wall, rim.lengths, rim.tongues), f"Plate {bare(rim.wall)}"
            return Part(
                self._named("Cup rim", rim), solid, metal.name, metal.density, about(rim.lump[0]), stock
            )

        plate = self._disc("Cup plate", rim.bore, cup.hole, cup.thickness)
        return (
            Placed(self._once(rim, make), place, f"Cup rim {cup.name}"),
            Placed(plate, place, f"Cup plate {cup.name}"),
        )

    def bushing(self, bushing: Bushing) -> tuple[Placed, Placed]:
        sizes, thickness = (bushing.diameter, bushing.bore, bushing.length), bushing.washer_thickness
        name, place = self._named("Bush", sizes), located(bushing.seat, bushing.axes[0], bushing.axes[2])
        bush = self._once(sizes, lambda: bush_part(name, *sizes, self.metal, bar=bushing.diameter))
        washer = self._disc("Firewall washer", bushing.washer_diameter, bushing.bore, thickness)
        return (
            Placed(bush, place * cq.Location((0, 0, thickness)), f"Bushing {bushing.node.name}"),
            Placed(washer, place * cq.Location((0, 0, thickness / 2)), f"Bushing washer {bushing.node.name}"),
        )

    def attachment(self, attachment: Attachment) -> AttachmentSolids:
        insert, bracket, axes = attachment.insert, attachment.bracket, attachment.axes
        end, node, point = insert.rod_end, attachment.node.name, attachment.node.point
        sizes = (insert.diameter, end.thread.diameter, insert.length)
        name = f"Insert {end.thread.callout} {bare(insert.diameter)}x{bare(insert.length)}"
        bush = self._once((name, sizes), lambda: bush_part(name, *sizes, self.metal, bar=insert.diameter))

        def on_shank(part: Part, distance: float, label: str) -> Placed:
            place = located(point + distance * insert.axes[2], insert.axes[0], insert.axes[2])
            return Placed(part, place, f"{label} {node}")

        if bracket not in self.brackets:
            self.brackets[bracket] = self._bracket(bracket, node)
        pin_at = located(point - bracket.pin.grip / 2 * axes[1], axes[0], axes[1])
        pin, *retention = place_set(self._pin(bracket), pin_at)
        return AttachmentSolids(
            on_shank(
                self._plate("End plate", node, insert.plate),
                insert.plate_at + insert.thickness / 2,
                "End plate of insert",
            ),
            on_shank(bush, insert.face_at, "Insert"),
            Placed(rod_end_part(end), located(point, insert.axes[2], axes[1]), f"Rod end {node}"),
            on_shank(lock_nut_part(end), insert.face_at - end.nut_height, "Lock nut"),
            [
                replace(item, label=f"{label} {node}")
                for item, label in zip(
                    place_set(self.brackets[bracket], located(point, axes[0], axes[2])),
                    ("Base of bracket", "Ear of bracket", "Ear of bracket"),
                    strict=True,
                )
            ],
            [replace(pin, label=f"Pin {node}"), *retention],
        )

    def _bracket(self, bracket: Bracket, node: str) -> list[Placed]:
        ear, apart = self._plate("Ear", node, bracket.ear.plate), (bracket.gap + bracket.ear.thickness) / 2
        return [
            Placed(
                self._plate("Base", node, bracket.plate), cq.Location((0, 0, bracket.base / 2 - bracket.drop))
            ),
            *(Placed(ear, located((0, side * apart, 0), (1, 0, 0), (0, -1, 0))) for side in (1, -1)),
        ]

    def _pin(self, bracket: Bracket) -> list[Placed]:
        fitted, metal, pin = bracket.pin, bracket.pin_metal, bracket.pin.pin

        def make() -> list[Placed]:
            if bracket.standard_pin:
                return pin_set(fitted, metal)
            turned, washer, split = pin_set(
                fitted, metal, name=f"Pin {bare(pin.diameter)}x{bare(fitted.length)}", made=True
            )
            sizes = f"{bare(pin.diameter)} x {bare(pin.washer_diameter)} x {bare(pin.washer_thickness)}"
            names = f"Washer {sizes}", f"Split pin {bare(pin.split_pin)} for Ø{bare(pin.diameter)}"
            return [
                turned,
                *(
                    replace(item, part=replace(item.part, name=name, stock=name))
                    for item, name in zip((washer, split), names, strict=True)
                ),
            ]

        # Pins of several lengths share their washers and split pins.
        return [
            replace(item, part=self.built.setdefault((item.part.name, item.part.material), item.part))
            for item in self._once((fitted, metal), make)
        ]
