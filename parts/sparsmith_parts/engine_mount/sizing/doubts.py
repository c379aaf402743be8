"""What a mount's pass leaves open, and what to do about a mount that fails."""

from collections.abc import Iterator, Sequence

import numpy as np

from sparsmith.catalog.rules import Rule
from sparsmith.extend import Check, OpenPoint, shown
from sparsmith_parts.engine_mount.sizing.cups import FOR_THE_RUBBER
from sparsmith_parts.engine_mount.sizing.isolators import STOPS
from sparsmith_parts.engine_mount.sizing.misfit import SUFFIX
from sparsmith_parts.engine_mount.sizing.pads import FOR_THE_NUTS, UNDER_THE_ISOLATOR
from sparsmith_parts.engine_mount.sizing.results import Mount
from sparsmith_parts.engine_mount.sizing.sections import BEFORE_THE_FIREWALL
from sparsmith_parts.engine_mount.spec import EngineMount
from sparsmith_parts.engine_mount.spec.engine import Engine

_FASTEST_PROPELLER = 3500
"""rpm. An engine that turns faster nearly always has a reduction gear."""


def open_points(design: EngineMount, mount: Mount) -> Iterator[OpenPoint]:
    """Cases that the inputs do not allow, and defaults that may understate a load."""
    engine, rules = design.engine, mount.loads.rules
    yield from _gyroscopic(engine, rules)
    yield from _emergency(engine, rules)
    if not (design.wing or design.envelope):
        yield OpenPoint("The rules ask for gusts, but there is neither a wing nor an envelope.", "wing")
    if engine.type == "electric" and not engine.torque_factor:
        doubt = (
            "The rules give no torque factor for an electric motor, so that of five cylinders is taken. A "
            "short circuit can give several times the rated torque: ask the maker."
        )
        yield OpenPoint(doubt, "engine.torque_factor")
    if "reduction" not in engine.model_fields_set and engine.takeoff.speed > _FASTEST_PROPELLER:
        doubt = (
            f"The torque is that of the crankshaft at {engine.takeoff.speed:.0f} rpm. A reduction gear on "
            "the engine multiplies it; a direct drive has a ratio of 1."
        )
        yield OpenPoint(doubt, "engine.reduction")

    travel = np.linalg.norm(mount.suspension.travel, axis=2).max(axis=0)
    unknown = [
        index
        for index, each in enumerate(design.isolators)
        if not each.stop and travel[index] > STOPS["stop"]
    ]
    if unknown:
        names = ", ".join(f'"{design.isolators[index].name}"' for index in unknown)
        doubt = (
            f"As linear springs, the isolators {names} would travel up to "
            f"{shown(travel[unknown].max()):.0f}. "
            f"They are also checked on stops, which are assumed at {shown(STOPS['stop'])}."
        )
        yield OpenPoint(doubt, f"isolators[{unknown[0] + 1}].stop")
    yield from _spacers(design, mount)
    yield from _near_the_engine(design, mount)
    if bare := [n for n in mount.bare if design.attachment_of(n).hardware]:
        doubt = (
            f"No fitting is designed or checked at {', '.join(bare)}, as rod ends and bushings "
            "serve only a pinned "
            "support. Pin it, or switch its hardware off and design the fitting yourself."
        )
        yield OpenPoint(doubt, f"attachments.{bare[0]}.hardware")


def _spacers(design: EngineMount, mount: Mount) -> Iterator[OpenPoint]:
    for key, what in (("seat", "length"), ("spacer_diameter", "diameter")):
        if cups := [each.name for each in mount.cups if getattr(design.pad_of(each.name), key) == "auto"]:
            names = ", ".join(f'"{name}"' for name in cups)
            doubt = f"The bolts of the cups {names} are pried by spacers whose {what} is assumed."
            yield OpenPoint(doubt, f"pad.{key}")


def _near_the_engine(design: EngineMount, mount: Mount) -> Iterator[OpenPoint]:
    """The design lacks the shape of the engine's lugs. Whoever gives the rim's lengths has seen it."""
    names, at_limit = [each.name for each in design.isolators], np.asarray(mount.loads.factored.is_limit)
    entering = {}
    for cup in (each for each in mount.cups if not design.pad_of(each.name).rim_lengths):
        towards = -mount.suspension.travel[:, names.index(cup.name)] @ cup.axes[2] * at_limit
        if (depth := cup.forward + max(float(towards.max()), 0) - cup.seat) > 0:
            entering[f'"{cup.name}"'] = depth
    if entering:
        doubt = (
            f"At limit load the engine's lugs come {shown(max(entering.values())):.2g} into the rims of "
            f"the cups {', '.join(entering)}. See that they fit the bore, or have a longer seat."
        )
        yield OpenPoint(doubt, "pad.rim_lengths")


def _gyroscopic(engine: Engine, rules: Sequence[Rule]) -> Iterator[OpenPoint]:
    rule = next((rule for rule in rules if rule.aerobatic), None)
    if rule and engine.rotor and not engine.rotor.yaw_rate:
        doubt = (
            f"{rule.name} asks for the aeroplane's own greatest rates of yaw and pitch. The aerobatic cases "
            "use those of the ordinary gyroscopic case, which a snap roll can exceed."
        )
        yield OpenPoint(doubt, "engine.rotor.yaw_rate")
    if not (rule := rule or next((rule for rule in rules if rule.gyroscopic), None)):
        return
    if not engine.rotor:
        doubt = f"{rule.name} asks for the gyroscopic case, which needs the propeller's inertia."
        yield OpenPoint(doubt, "engine.rotor")
    if not engine.continuous.thrust:
        doubt = f"{rule.name} asks for thrust with the gyroscopic case, and none is given."
        yield OpenPoint(doubt, "engine.continuous.thrust")


def _emergency(engine: Engine, rules: Sequence[Rule]) -> Iterator[OpenPoint]:
    behind = max(rule.rear_emergency.forward for rule in rules)
    doubted = max(rules, key=lambda rule: rule.rear_forward_doubt)
    most = max(behind, doubted.rear_forward_doubt)
    if "behind_cabin" not in engine.model_fields_set and most > max(rule.emergency.forward for rule in rules):
        doubt = f"The engine is taken to lie ahead of the cabin. Behind it, expect {most:g} g forward."
        yield OpenPoint(doubt, "engine.behind_cabin")
    if engine.behind_cabin and most > behind:
        doubt = (
            f"The mount is sized for {behind:g} g forward. Codes related to {doubted.name} are recalled to "
            f"ask {most:g} g for an engine behind the cabin: look it up in your edition."
        )
        yield OpenPoint(doubt, f"rule_data.{doubted.name}.rear_emergency")


def remedies(fittings: Sequence[Check], mount: Mount) -> Iterator[str]:
    """A warning for each kind of failure among the fittings' checks and those with misfit."""
    failing = [check for check in (*fittings, *mount.misfit.checks) if not check.passed]
    for mode, remedy in (
        (UNDER_THE_ISOLATOR, "Move the node away from the isolator's position."),
        (FOR_THE_RUBBER, "Give its real seat, and the isolator's stop."),
        (FOR_THE_NUTS, "Change its bolts, bolt_circle, bolt_angle or height."),
    ):
        if cramped := [check.item for check in failing if check.mode == mode]:
            yield f"There is no {mode} at {', '.join(cramped)}. {remedy}"
    if near := [check for check in failing if check.mode == BEFORE_THE_FIREWALL]:
        needs = ", ".join(f"{check.item} needs {shown(check.applied.value):.0f}" for check in near)
        yield f"Move the nodes further from the firewall: {needs}."
    weak = [check for check in fittings if not check.passed and check.case != "assembly"]
    if weak:
        items = ", ".join(dict.fromkeys(check.item for check in weak))
        walls = {(mode.item, mode.name) for each in mount.tube_welds.values() for mode in each.walls}
        worst = min(weak, key=lambda check: check.margin)
        remedy = (
            "Give those tubes thicker walls, or open the angle between them."
            if (worst.item, worst.mode.removesuffix(SUFFIX)) in walls
            else "Its spacer pries it. Give a larger hole and spacer_diameter, the isolator's stop, or a "
            "larger bolt."
            if worst.item.startswith("cup ") and worst.mode.startswith("bolt")
            else "Free the given sizes, or spread the load over more of them."
            if worst.item.startswith(("bushing ", "cup "))
            else "Free the given sizes, list stronger rod ends under [rod_ends], or spread the load over "
            "more supports."
        )
        yield (
            f"No size that is given or in stock suffices for {items}; "
            f'the worst is "{worst.mode}" of {worst.item} in case "{worst.case}". {remedy}'
        )
    anyway = {c.item for c in (*failing, *mount.frame.checks) if not c.passed and not c.mode.endswith(SUFFIX)}
    if strained := [check.item for check in failing if check.item not in anyway]:
        yield (
            f"The load that a misfit locks in is too much for {', '.join(strained)}. Give larger sizes, or "
            "shim more closely and lower misfit."
        )
