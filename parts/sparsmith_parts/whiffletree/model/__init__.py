"""The rig in aircraft axes: x aft, the span along y, the clamps' pins on z = 0, the hook above or below."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import cadquery as cq

from sparsmith.cad.mass import mass_of, weigh
from sparsmith.cad.model import Model, Part, Placed
from sparsmith.cad.pins import place_set
from sparsmith.design.units import GRAVITY
from sparsmith.extend import Analysis, Verification
from sparsmith_parts.whiffletree.model.parts import Parts
from sparsmith_parts.whiffletree.sizing.backwards import Weighed, clamp_verification
from sparsmith_parts.whiffletree.sizing.kit import Kit, needed
from sparsmith_parts.whiffletree.sizing.rig import Lever
from sparsmith_parts.whiffletree.spec import Whiffletree


def _put(
    group: Sequence[Placed], lever: Lever, at: float, level: float, towards_hook: bool = True
) -> list[Placed]:
    """A group with its x axis along a lever, and its z axis towards the hook or the wing."""
    sense, point, heading = lever.loading.sense, lever.course.point(at), lever.course.heading
    origin, along = (point.real, point.imag, sense * level), (heading.real, heading.imag, 0)
    frame = cq.Location(cq.Plane(origin, along, (0, 0, sense if towards_hook else -sense)))
    return place_set(group, frame)


def _lever(parts: Parts, lever: Lever) -> list[Placed]:
    """A lever with its three trolleys."""
    placed = _put([Placed(parts.lever(lever.beam))], lever, lever.start, lever.axis)
    for rated, at, _ in lever.trolleys():
        name = f"Trolley {parts.kit.mark(rated.trolley)}"
        pieces = [replace(each, label=f"{name}, {each.part.name}") for each in parts.trolley(rated.trolley)]
        placed += _put(pieces, lever, at, lever.axis, towards_hook=at == lever.at)
    return placed


def _hangers(parts: Parts, top: Lever) -> Iterator[Placed]:
    """Each end is turned in its thread until its pin lies square to the lever that it holds."""
    for lever in top.levers():
        for branch in (lever.left, lever.right):
            near, *rest = parts.hanger(branch.hanger)
            if isinstance(branch.below, Lever):
                angle = math.degrees(cmath.phase(branch.below.course.heading / lever.course.heading))
                turn = cq.Location((0, 0, 0), (0, 0, 1), lever.loading.sense * angle)
                near = Placed(near.part, turn * near.location)
            yield from _put([near, *rest], lever, branch.at, branch.below.level)
    yield from _put(parts.hanger(top.hook_hanger()), top, top.at, top.level)


def _needs(parts: Parts, top: Lever) -> Iterator[Part]:
    for lever in top.levers():
        yield parts.lever(lever.beam)
        yield from (item.part for rated, _, _ in lever.trolleys() for item in parts.trolley(rated.trolley))
    yield from (item.part for hanger, _, _, _ in top.hangers() for item in parts.hanger(hanger))


def _solved_from_solids(parts: Parts, top: Lever, groups: Sequence[Sequence[Placed]]) -> Verification:
    weighed = []
    for lever, group in zip(top.levers(), groups, strict=True):
        body = weigh(group)
        left, right = (
            sum(mass_of(item.part) for item in parts.hanger(end.hanger)) for end in (lever.left, lever.right)
        )
        weighed.append(Weighed(body.mass, lever.course.place(complex(*body.cg[:2])), (left, right)))
    method = "the rig solved backwards with the masses and CGs of its solids; the clamp that is furthest out"
    name = "Solids" if len(parts.kit.assembled) == 1 else f"Solids of {top.loading.name}"
    return clamp_verification(name, top, weighed, 2e-3, method)


def _chordwise_balance(top: Lever, placed: Sequence[Placed]) -> Verification:
    """Where the wing gets its load, from the whole rig as one free body."""
    body, hook = weigh(placed), top.hook_hanger().far_pull
    weight, (_, asked) = top.loading.sense * GRAVITY * body.mass, top.ideal
    found = (hook * top.point.real - weight * float(body.cg[0])) / (hook - weight)
    name = f"Solids of {top.loading.name}: x of the load on the wing"
    method = "the hook's force less the solids' weight, against the stations' forces at their centres"
    return Verification(name, found, asked.real, 0.5, "mm", method)


def build(design: Whiffletree, analysis: Analysis[Kit]) -> Model:
    """The rigs that hang together, or else the one with the most levers. The rest is among the spares."""
    kit = analysis.sized
    parts = Parts(kit)
    whole = Counter({parts.lever(beam): quantity for beam, quantity in kit.beams.items()})
    whole |= needed(kit.stock, kit.rigs, lambda top: _needs(parts, top))

    placed, verifications = [], []
    for top in kit.assembled:
        groups = [_lever(parts, lever) for lever in top.levers()]
        own = [*(item for group in groups for item in group), *_hangers(parts, top)]
        placed += own
        verifications.append(_solved_from_solids(parts, top, groups))
        if top.loading.chords:
            verifications.append(_chordwise_balance(top, own))
    # Item numbers follow the order of the parts, so the levers come by their marks.
    order = {part: number for number, part in enumerate(whole)}
    placed.sort(key=lambda item: order[item.part])
    spares = whole - Counter(item.part for item in placed)
    return Model(placed, spares=dict(spares), verifications=verifications)
